"""What a test needs beyond the repository."""

import os

import pytest


def require(present, what):
    """Skips the test without it, except in CI, where a skipped test would pass unseen."""
    if not present and os.environ.get("CI") == "true":
        pytest.fail(f"needs {what}")
    if not present:
        pytest.skip(f"needs {what}", allow_module_level=True)
