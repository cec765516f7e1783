"""Sources on the web, each as two pure functions, and the reading of their pages."""
