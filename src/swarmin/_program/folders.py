"""What becomes of an evaluation's fresh folder."""

from __future__ import annotations

import contextlib
import os
import shutil

MOST_KEPT = 20


def keep_folder(folder: str, series: str) -> str | None:
    """Give it the first free name of a series, so that the limit holds across processes."""
    for number in range(1, MOST_KEPT + 1):
        kept = os.path.join(os.path.dirname(folder), f"swarmin-failed-{series}-{number}")
        if not os.path.lexists(kept):
            with contextlib.suppress(OSError):  # another worker was quicker
                os.rename(folder, kept)
                return kept
    return None


def remove_folder(folder: str) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    if os.path.exists(folder):  # the program has left something read-only
        for parent, folders, files in os.walk(folder):
            # Only on Windows does a file's own mode prevent its removal.
            for name in [os.curdir, *folders, *(files if os.name == "nt" else ())]:
                if not os.path.islink(path := os.path.join(parent, name)):
                    with contextlib.suppress(OSError):
                        os.chmod(path, 0o700)
        shutil.rmtree(folder, ignore_errors=True)
