"""Writing a file that another program may be reading."""

import os
import shutil
from pathlib import Path

from termmine.errors import InputError, TermMineError


def replace_file(path: Path, data: bytes) -> None:
    """Readers see the old content or the new, and a full disk leaves the old."""
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"{path} is not a file in an existing folder")
    if path.exists() and not path.is_file():
        # A pipe or a device can be written to, but must not be replaced.
        path.write_bytes(data)
        return
    target = path.resolve()
    draft = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        draft.write_bytes(data)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise TermMineError(f"{path}: {error.strerror}") from error
    finally:
        draft.unlink(missing_ok=True)
