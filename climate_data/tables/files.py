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

SIZE_LIMIT_MB = 500
SIZE_LIMIT_BYTES = SIZE_LIMIT_MB * 10**6
# For a file that is read block by block: a month of eight gauges at 100 Hz is about 25 GB.
STREAM_LIMIT_GB = 50
BLOCK_BYTES = 1 << 22
_MAX_NESTING = 3
_GZIP, _ZIP, _OLD_WORKBOOK = b"\x1f\x8b", (b"PK\x03\x04", b"PK\x05\x06"), b"\xd0\xcf\x11\xe0"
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


@contextmanager
def _opened(path: Path) -> Iterator[io.BufferedReader]:
    try:
        if path.is_dir():
            raise ClimateError(f"{path} is a folder: name the files in it.")
        with path.open("rb") as stream:
            yield stream
    except FileNotFoundError:
        raise ClimateError(f"{path} does not exist: check the name and the folder.") from None
    except OSError as error:
        raise ClimateError(
            f"{path} cannot be opened ({error.strerror}): check its name, and close it in other programs."
        ) from None


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    try:
        yield
    except (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError, UnicodeDecodeError):
        raise ClimateError(
            f"{name} is a damaged or encrypted archive: download it again, or unpack it first."
        ) from None


def load_file(path: Path) -> tuple[list[Content], str]:
    """What a file holds once unpacked, and the SHA-256 of the file itself."""
    with _opened(path) as stream:
        _check_size(path.name, path.stat().st_size)
        raw = _read_within_limit(stream, path.name)
    return _unpack(Content(path.name, raw), 0), hashlib.sha256(raw).hexdigest()


def sha256_of(path: Path) -> str:
    with _opened(path) as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def stream_file(path: Path) -> Iterator[tuple[bytes, float]]:
    """A long text, plain or alone in an archive, in blocks, each with the share of the file read so far.

    Gives nothing for any other file, which is for `load_file`.
    """
    with _opened(path) as file, ExitStack() as stack:
        if not path.is_file():
            return
        size = path.stat().st_size
        stream: IO[bytes] | gzip.GzipFile = file
        if file.peek(4).startswith((_GZIP, *_ZIP)):
            stack.enter_context(_unpacking(path.name))
            if file.peek(4).startswith(_GZIP):
                stream = stack.enter_context(gzip.GzipFile(fileobj=file))
            else:
                archive = stack.enter_context(zipfile.ZipFile(file))
                if len(members := _data_members(archive)) != 1 or "xl/workbook.xml" in archive.namelist():
                    return
                stream = stack.enter_context(archive.open(members[0]))
        block, total = stream.read(BLOCK_BYTES), 0
        if len(block) < BLOCK_BYTES or block.startswith((_GZIP, *_ZIP, _OLD_WORKBOOK)):
            return
        while block:
            total += len(block)
            if max(size, total) > STREAM_LIMIT_GB * 10**9:
                raise ClimateError(f"{path.name} holds more than the limit of {STREAM_LIMIT_GB} GB: split it.")
            yield block, file.tell() / size
            block = stream.read(BLOCK_BYTES)


def _check_size(name: str, size: int) -> None:
    if size > SIZE_LIMIT_BYTES:
        raise ClimateError(
            f"{name} holds more than the limit of {SIZE_LIMIT_MB} MB: "
            "cut it down to the place, period and columns that you need."
        )


def _read_within_limit(stream: io.BufferedIOBase, name: str) -> bytes:
    blocks, size = [], 0
    while block := stream.read(1 << 24):
        size += len(block)
        _check_size(name, size)
        blocks.append(block)
    return b"".join(blocks)


def _unpack(content: Content, depth: int) -> list[Content]:
    name, raw = content.name, content.raw
    if not raw or raw.isspace():
        raise ClimateError(f"{name} is empty: download or export it again.")
    if raw.startswith(_OLD_WORKBOOK):
        raise ClimateError(f"{name} is an old (.xls) or encrypted workbook: save it as .xlsx or CSV.")
    if not raw.startswith((_GZIP, *_ZIP)):
        return [content]
    if depth == _MAX_NESTING:
        raise ClimateError(f"{name} is an archive within archives: unpack it first.")
    with _unpacking(name):
        if raw.startswith(_GZIP):
            with gzip.GzipFile(fileobj=io.BytesIO(raw)) as stream:
                return _unpack(Content(name, _read_within_limit(stream, name)), depth + 1)
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            _check_size(name, sum(member.file_size for member in archive.infolist()))
            return [content] if content.is_workbook else _unpack_members(archive, name, depth)


def _data_members(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    return [member for member in archive.infolist() if member.file_size and not _NOT_DATA.search(member.filename)]


def _unpack_members(archive: zipfile.ZipFile, name: str, depth: int) -> list[Content]:
    if "mimetype" in archive.namelist():
        raise ClimateError(f"{name} is an OpenDocument file: save it as .xlsx or CSV.")
    members = _data_members(archive)
    if not members:
        raise ClimateError(f"{name} is an archive without a data file: unpack it and name the file to read.")
    contents: list[Content] = []
    for member in members:
        label = name if len(members) == 1 else f"{name}/{member.filename.rpartition('/')[2]}"
        # A member's name is only a label: nothing is written to disk.
        contents += _unpack(Content(label, archive.read(member)), depth + 1)
        _check_size(name, sum(len(content.raw) for content in contents))
    return contents
