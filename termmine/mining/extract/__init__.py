"""From snippets to the spans that may be a form."""
