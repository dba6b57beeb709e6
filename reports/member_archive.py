"""The whole results of an inventory's members, kept on disk so that memory does not grow with their number."""

import shutil
import tempfile
import threading
import weakref
import zipfile
from collections.abc import Callable, Iterable
from io import BytesIO
from typing import IO, Any

from reports.errors import ReportError
from simulate.facts.messages import Message

FILE_NAME = "members.zip"


class MemberArchive:
    """A zip in a temporary file of its own, so that it outlives any change to a results folder."""

    def __init__(self, fill: Callable[[IO[bytes]], object]) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._lock = threading.Lock()
        weakref.finalize(self, self._file.close)
        fill(self._file)

    @classmethod
    def of(cls, members: Iterable[tuple[str, bytes]]) -> "MemberArchive":
        """An archive from pairs of digests and packed results. Members that are alike are stored once."""

        def fill(file: IO[bytes]) -> None:
            with zipfile.ZipFile(file, "w") as archive:
                for digest, data in members:
                    if f"{digest}.npz" not in archive.NameToInfo:
                        archive.writestr(zipfile.ZipInfo(f"{digest}.npz"), data)

        return cls(fill)

    @classmethod
    def copied(cls, source: IO[bytes]) -> "MemberArchive":
        return cls(lambda file: shutil.copyfileobj(source, file))

    def read(self, digest: str | None) -> bytes:
        """The packed result of the member that has this digest."""
        try:
            with self._lock, zipfile.ZipFile(self._file) as archive:
                return archive.read(f"{digest}.npz")
        except (KeyError, OSError, EOFError, zipfile.BadZipFile) as error:
            cause = Message(
                "results.archive-damaged",
                "{file} is damaged, or comes from another run; run the scenario again",
                file=FILE_NAME,
            )
            raise ReportError(cause) from error

    def copy_to(self, target: IO[bytes]) -> None:
        with self._lock:
            self._file.seek(0)
            shutil.copyfileobj(self._file, target)

    def __reduce__(self) -> tuple[Any, ...]:
        content = BytesIO()
        self.copy_to(content)
        content.seek(0)
        return MemberArchive.copied, (content,)
