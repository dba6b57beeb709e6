"""What the command line and the page say when a run needs much time, or more memory or disk than there is."""

import errno
import tempfile
from collections.abc import Iterator
from pathlib import Path

# A run that is estimated to take longer says so first.
LONG_RUN_SECONDS = 60
_NO_SPACE = (errno.ENOSPC, errno.EDQUOT)


def duration(seconds: float) -> str:
    """Return an estimated time in round words, such as "3 hours"."""
    for unit, size in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{max(5 * round(seconds / 5), 5)} seconds"


def shortage_behind(error: BaseException) -> str | None:
    """Return one line if a lack of memory or of disk space led to `error`, and otherwise None."""
    for cause in _with_causes(error):
        if isinstance(cause, MemoryError):
            return (
                "The computer ran out of memory. Close other programs, "
                "or use fewer lives, years or workers, or a shorter record."
            )
        if isinstance(cause, OSError) and cause.errno in _NO_SPACE:
            return _full_disk(cause)
    return None


def _with_causes(error: BaseException | None) -> Iterator[BaseException]:
    """Yield an error, then the error that was being handled when it was raised, and so on."""
    while error is not None:
        yield error
        error = error.__context__


def _full_disk(error: OSError) -> str:
    """Name the folder that is full. Only temporary files and redirected output are written without a name."""
    if error.filename:
        folder = Path(error.filename).absolute().parent
        return f"The disk that holds {folder} is full. Free some space there, or choose another folder."
    folder = Path(tempfile.gettempdir())
    return f"A disk is full. Free some space in {folder}, which holds temporary files, and where the output goes."
