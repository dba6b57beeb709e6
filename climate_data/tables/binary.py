"""Binary formats that cannot be read, each refused by its name and with the way to export it."""

from dataclasses import dataclass
from pathlib import PurePosixPath

from climate_data.errors import ClimateError
from simulate.facts.messages import Message


@dataclass(frozen=True)
class BinaryFormat:
    name: str
    # A program that opens the format, and can save it as text
    program: str
    # The first bytes of its files, where they are known
    signatures: tuple[bytes, ...] = ()
    suffixes: tuple[str, ...] = ()


_FORMATS = (
    BinaryFormat("catman", "HBK catman", suffixes=(".bin",)),
    BinaryFormat("Kyowa KS2/KS3", "Kyowa DAS-200A", suffixes=(".ks2", ".ks3")),
    BinaryFormat("Graphtec GBD", "GL-Connection", suffixes=(".gbd",)),
    BinaryFormat("Hioki MEM", "Hioki Logger Utility", suffixes=(".mem",)),
    BinaryFormat("Yokogawa WDF", "Xviewer", (b"%WDF",), (".wdf", ".wvf")),
    BinaryFormat("Dewesoft", "DewesoftX", (b"MULTI_STREAM_FILE",), (".dxd", ".d7d", ".dxz")),
    BinaryFormat("imc FAMOS", "imc FAMOS", (b"|CF,2,", b"|CF,1,", b"|imc3,")),
    BinaryFormat("Campbell TOB", "CardConvert", (b'"TOB1"', b'"TOB2"', b'"TOB3"')),
    BinaryFormat("ASAM MDF", "asammdf", (b"MDF     ", b"UnFinMF "), (".mf4", ".mdf")),
    BinaryFormat("SoMat SIE", "InField", suffixes=(".sie",)),
    BinaryFormat("RPC III", "nCode GlyphWorks", (b"FORMAT\x00",), (".rsp", ".rpc")),
    BinaryFormat("TDMS", "NI DIAdem", (b"TDSm", b"TDSh"), (".tdx",)),
    BinaryFormat("MATLAB", "MATLAB", (b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT"), (".mat",)),
    BinaryFormat("HDF5", "HDFView", (b"\x89HDF",)),
    BinaryFormat("NetCDF", "Panoply", (b"CDF\x01", b"CDF\x02", b"CDF\x05")),
    BinaryFormat("GRIB", "Panoply", suffixes=(".grib", ".grb", ".grib2", ".grb2")),
    BinaryFormat("NumPy", "Python", (b"\x93NUMPY",)),
    BinaryFormat("Parquet", "pandas", (b"PAR1\x15",), (".parquet",)),
    BinaryFormat("Arrow/Feather", "pandas", (b"ARROW1",)),
    BinaryFormat("SQLite", "DB Browser for SQLite", (b"SQLite format 3\x00",)),
    BinaryFormat("Access", "Microsoft Access", (b"\x00\x01\x00\x00Standard ",)),
    BinaryFormat("Excel XLSB", "Excel", suffixes=(".xlsb",)),
)
_ARCHIVES = {b"7z\xbc\xaf": "7-Zip", b"Rar!\x1a": "RAR", b"\xfd7zXZ": "XZ", b"BZh91AY": "bzip2"}
_PAGES = {b"%PDF-": "PDF", b"\x89PNG": "PNG", b"\xff\xd8\xff": "JPEG"}


def refuse_by_signature(raw: bytes, name: str) -> None:
    """Refuse a file whose first bytes are those of a binary format."""
    for known in _FORMATS:
        if raw.startswith(known.signatures):
            raise ClimateError(_export_it(name, known))
    for signature, kind in _ARCHIVES.items():
        if raw.startswith(signature):
            cause = Message(
                "file.other-archive",
                "{name} is a {kind} archive: unpack it and name the file to read.",
                name=name,
                kind=kind,
            )
            raise ClimateError(cause)
    for signature, kind in _PAGES.items():
        if raw.startswith(signature):
            cause = Message(
                "file.page-or-picture",
                "{name} is a {kind} file, and not a table: ask for its numbers as CSV or .xlsx, or type them in.",
                name=name,
                kind=kind,
            )
            raise ClimateError(cause)


def refuse_by_suffix(name: str) -> None:
    """Refuse a file that has proved not to be text, if the end of its name is that of a binary format."""
    suffix = PurePosixPath(name).suffix.lower()
    for known in _FORMATS:
        if suffix in known.suffixes:
            cause = Message(
                "file.binary-by-name",
                "{name} is a binary file, and by its name probably in the format {kind}: open it in {program} or in "
                "the program that wrote it, and export it as text (CSV) with the names and units of its columns.",
                name=name,
                kind=known.name,
                program=known.program,
            )
            raise ClimateError(cause)


def _export_it(name: str, known: BinaryFormat) -> Message:
    """Return the message that asks the user to export a binary file as text."""
    return Message(
        "file.binary-format",
        "{name} is in the binary format {kind}: open it in {program} or in the program that wrote it, "
        "and export it as text (CSV) with the names and units of its columns.",
        name=name,
        kind=known.name,
        program=known.program,
    )
