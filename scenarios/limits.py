"""What the command line and the page say when a run needs much time, or more memory or disk than there is."""

import errno
import tempfile
from collections.abc import Iterator
from pathlib import Path

from simulate.facts.messages import Message
from simulate.facts.refusals import Refusal

# A run that is estimated to take longer says so first.
LONG_RUN_SECONDS = 60
_MINUTE_SECONDS = 60
_HOUR_SECONDS = 3600
_DAY_SECONDS = 86_400
_NO_SPACE = (errno.ENOSPC, errno.EDQUOT)


def duration(seconds: float) -> Message:
    """Return an estimated time as a round number, at least 2, of days, hours, minutes or seconds."""
    if seconds >= 2 * _DAY_SECONDS:
        return Message("limits.days", "{days:,} days", days=round(seconds / _DAY_SECONDS))
    if seconds >= 2 * _HOUR_SECONDS:
        return Message("limits.hours", "{hours} hours", hours=round(seconds / _HOUR_SECONDS))
    if seconds >= 2 * _MINUTE_SECONDS:
        return Message("limits.minutes", "{minutes} minutes", minutes=round(seconds / _MINUTE_SECONDS))
    nearest_five = 5 * round(seconds / 5)
    return Message("limits.seconds", "{seconds} seconds", seconds=max(nearest_five, 5))


def as_refusal(error: Refusal | OSError | MemoryError) -> Refusal:
    """Return an error as a refusal with a place, a cause and a remedy. A lack of memory or disk is named as such."""
    if shortage := _shortage_behind(error):
        return Refusal(shortage)
    if isinstance(error, Refusal):
        return error
    assert isinstance(error, OSError)
    reason = error.strerror or error
    cause = Message("limits.system-error", "{reason}; check the path and its permissions", reason=reason)
    return Refusal(cause, place=str(error.filename or ""))


def _shortage_behind(error: BaseException) -> Message | None:
    """Return what to tell the user if a lack of memory or of disk space led to `error`, and otherwise None."""
    for cause in _with_causes(error):
        if isinstance(cause, MemoryError):
            return Message(
                "limits.out-of-memory",
                "The computer ran out of memory. Close other programs, or use fewer trials, years or workers, or "
                "a shorter record.",
            )
        if isinstance(cause, OSError) and cause.errno in _NO_SPACE:
            return _full_disk(cause)
    return None


def _with_causes(error: BaseException | None) -> Iterator[BaseException]:
    """Yield an error, then the error that was being handled when it was raised, and so on."""
    while error is not None:
        yield error
        error = error.__context__


def _full_disk(error: OSError) -> Message:
    """Name the folder that is full. Only temporary files and redirected output are written without a name."""
    if error.filename:
        return Message(
            "limits.disk-full",
            "The disk that holds {folder} is full. Free some space there, or choose another folder.",
            folder=Path(error.filename).absolute().parent,
        )
    return Message(
        "limits.temporary-disk-full",
        "A disk is full. Free some space in {folder}, which holds temporary files, and where the output goes.",
        folder=tempfile.gettempdir(),
    )
