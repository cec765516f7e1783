"""The errors that TermMine raises on purpose. Their messages are written for the user."""


class TermMineError(Exception):
    """The work failed. The command line exits with status 1."""


class InputError(TermMineError, ValueError):
    """A name, file or option is wrong. The command line exits with status 2."""
