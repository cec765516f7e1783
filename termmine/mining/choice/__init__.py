"""The one place where an answer is decided: support, options, rules, and the fitted chooser."""
