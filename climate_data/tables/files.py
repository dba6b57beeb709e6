"""Files as bytes: the size limit, the checksum, and gzip and zip archives opened in memory."""

import gzip
import hashlib
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from climate_data.errors import ClimateError
from climate_data.tables.binary import refuse_by_suffix
from simulate.facts.messages import Message

SIZE_LIMIT_MB = 500
SIZE_LIMIT_BYTES = SIZE_LIMIT_MB * 10**6
# For a file that is read block by block: a month of eight gauges at 100 Hz is about 25 GB.
STREAM_LIMIT_GB = 50
BLOCK_BYTES = 1 << 22
_MAX_NESTING = 3
# The first bytes of each kind of file
_GZIP = b"\x1f\x8b"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
# What publishers and operating systems pack beside the data
_NOT_DATA = re.compile(
    r"(^|/)(__MACOSX/|\.[^./]|readme|licen[cs]e|metadat|thumbs\.db|(sources|stations|elements)\.txt$)"
    r"|\.(html?|pdf|md|png|jpe?g|xml|json|docx?)$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Content:
    """A file, or a member of an archive."""

    name: str
    raw: bytes

    @property
    def is_workbook(self) -> bool:
        # A zip's directory is at its end.
        return self.raw.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in self.raw[-(1 << 20) :]


def load_file(path: Path) -> tuple[list[Content], str]:
    """Return what a file holds once unpacked, and the SHA-256 of the file itself."""
    with _opened(path) as stream:
        _check_size(path.name, path.stat().st_size)
        raw = _read_within_limit(stream, path.name)
    contents = _unpack(Content(path.name, raw), depth=0)
    return contents, hashlib.sha256(raw).hexdigest()


def sha256_of(path: Path) -> str:
    """Return a file's SHA-256 in hexadecimal, without holding the file in memory."""
    with _opened(path) as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def stream_file(path: Path) -> Iterator[tuple[bytes, float]]:
    """Yield a long text, plain or alone in an archive, in blocks, each with the share of the file read so far.

    Yields nothing for any other file, which is for `load_file`.
    """
    with _opened(path) as file, ExitStack() as stack:
        if not path.is_file():
            return
        file_bytes = path.stat().st_size
        stream = _unpacked_stream(file, path.name, stack)
        if stream is None:
            return
        block = stream.read(BLOCK_BYTES)
        is_short = len(block) < BLOCK_BYTES
        if is_short or block.startswith((_GZIP, *_ZIP, _OLD_WORKBOOK)):
            return
        unpacked_bytes = 0
        while block:
            unpacked_bytes += len(block)
            if max(file_bytes, unpacked_bytes) > STREAM_LIMIT_GB * 10**9:
                cause = Message(
                    "file.too-long-to-stream",
                    "{name} holds more than the limit of {limit_gb} GB: split it.",
                    name=path.name,
                    limit_gb=STREAM_LIMIT_GB,
                )
                raise ClimateError(cause)
            yield block, file.tell() / file_bytes
            block = stream.read(BLOCK_BYTES)


def _unpacked_stream(file: io.BufferedReader, name: str, stack: ExitStack) -> IO[bytes] | gzip.GzipFile | None:
    """Return a stream of a file's unpacked bytes, which `stack` closes. None for a workbook or a zip of several."""
    first_bytes = file.peek(4)
    if not first_bytes.startswith((_GZIP, *_ZIP)):
        return file
    stack.enter_context(_unpacking(name))
    if first_bytes.startswith(_GZIP):
        return stack.enter_context(gzip.GzipFile(fileobj=file))
    archive = stack.enter_context(zipfile.ZipFile(file))
    members = _data_members(archive)
    if len(members) != 1 or "xl/workbook.xml" in archive.namelist():
        return None
    return stack.enter_context(archive.open(members[0]))


@contextmanager
def _opened(path: Path) -> Iterator[io.BufferedReader]:
    """Open a file to read its bytes, and turn any error of the operating system inside into a refusal."""
    try:
        if path.is_dir():
            raise ClimateError(Message("file.is-a-folder", "{path} is a folder: name the files in it.", path=path))
        with path.open("rb") as stream:
            yield stream
    except FileNotFoundError:
        cause = Message("file.does-not-exist", "{path} does not exist: check the name and the folder.", path=path)
        raise ClimateError(cause) from None
    except OSError as error:
        cause = Message(
            "file.cannot-be-opened",
            "{path} cannot be opened ({reason}): check its name, and close it in other programs.",
            path=path,
            reason=str(error.strerror),
        )
        raise ClimateError(cause) from None


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    """Turn any failure to unpack inside into a refusal of the archive `name`."""
    try:
        yield
    except (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError, UnicodeDecodeError):
        cause = Message(
            "file.damaged-archive",
            "{name} is a damaged or encrypted archive: download it again, or unpack it first.",
            name=name,
        )
        raise ClimateError(cause) from None


def _check_size(name: str, size_bytes: int) -> None:
    """Refuse a file that is too large to hold in memory."""
    if size_bytes > SIZE_LIMIT_BYTES:
        cause = Message(
            "file.over-size-limit",
            "{name} holds more than the limit of {limit_mb} MB: "
            "cut it down to the place, period and columns that you need.",
            name=name,
            limit_mb=SIZE_LIMIT_MB,
        )
        raise ClimateError(cause)


def _read_within_limit(stream: io.BufferedIOBase, name: str) -> bytes:
    """Return all of a stream, and refuse it as soon as it passes the size limit."""
    blocks = []
    size_bytes = 0
    while block := stream.read(1 << 24):
        size_bytes += len(block)
        _check_size(name, size_bytes)
        blocks.append(block)
    return b"".join(blocks)


def _unpack(content: Content, depth: int) -> list[Content]:
    """Return the data files in an archive, or the content itself if it is none. `depth` archives lie around it."""
    name = content.name
    raw = content.raw
    if not raw or raw.isspace():
        raise ClimateError(Message("file.is-empty", "{name} is empty: download or export it again.", name=name))
    if raw.startswith(_OLD_WORKBOOK):
        cause = Message(
            "file.old-workbook", "{name} is an old (.xls) or encrypted workbook: save it as .xlsx or CSV.", name=name
        )
        raise ClimateError(cause)
    if not raw.startswith((_GZIP, *_ZIP)):
        return [content]
    if depth == _MAX_NESTING:
        cause = Message("file.nested-archives", "{name} is an archive within archives: unpack it first.", name=name)
        raise ClimateError(cause)
    with _unpacking(name):
        if raw.startswith(_GZIP):
            with gzip.GzipFile(fileobj=io.BytesIO(raw)) as stream:
                unpacked = _read_within_limit(stream, name)
            return _unpack(Content(name, unpacked), depth + 1)
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            _check_size(name, sum(member.file_size for member in archive.infolist()))
            if content.is_workbook:
                return [content]
            return _unpack_members(archive, name, depth)


def _data_members(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """Return the members of a zip archive that are not empty, and whose names may be those of data."""
    return [member for member in archive.infolist() if member.file_size and not _NOT_DATA.search(member.filename)]


def _unpack_members(archive: zipfile.ZipFile, name: str, depth: int) -> list[Content]:
    """Return the data files in the zip archive `name`, each unpacked in turn. An only one takes the archive's name."""
    if "mimetype" in archive.namelist():
        cause = Message("file.open-document", "{name} is an OpenDocument file: save it as .xlsx or CSV.", name=name)
        raise ClimateError(cause)
    if "xl/workbook.bin" in archive.namelist():
        refuse_by_suffix(name)
    members = _data_members(archive)
    if not members:
        cause = Message(
            "file.archive-without-data",
            "{name} is an archive without a data file: unpack it and name the file to read.",
            name=name,
        )
        raise ClimateError(cause)
    contents: list[Content] = []
    for member in members:
        # A member's name is only a label: nothing is written to disk.
        base_name = member.filename.rpartition("/")[2]
        label = name if len(members) == 1 else f"{name}/{base_name}"
        contents += _unpack(Content(label, archive.read(member)), depth + 1)
        _check_size(name, sum(len(content.raw) for content in contents))
    return contents
