"""From spans to candidates with probabilities."""
