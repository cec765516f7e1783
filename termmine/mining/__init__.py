"""From a name to ranked Chinese forms. Only the engine is async; the rest is pure."""
