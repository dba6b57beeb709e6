"""Built-in sites, and sites that users have fitted."""

import json
from difflib import get_close_matches
from importlib.resources import files
from pathlib import Path

from pydantic import ValidationError

from climate_data.errors import ClimateError
from climate_data.sites.model import FORMAT, Site

BUILT_IN = ("tokyo", "sapporo", "naha", "kumagaya", "tokyo-kitanomaru")
_LARGEST_FILE_BYTES = 1_000_000
_REMEDY = "make it again with `thermofatigue climate fit`"


def is_built_in(name: str | Path) -> bool:
    return isinstance(name, str) and name.casefold() in BUILT_IN


def load_site(name_or_path: str | Path) -> Site:
    """A built-in site by its name, or a fitted one by the path of its file."""
    return parse_site(site_bytes(name_or_path), str(name_or_path))


def site_bytes(name_or_path: str | Path, folder: Path = Path()) -> bytes:
    if is_built_in(name_or_path):
        return (files(__name__) / f"{str(name_or_path).casefold()}.json").read_bytes()
    path = folder / name_or_path
    try:
        with path.open("rb") as file:
            return file.read(_LARGEST_FILE_BYTES)
    except (OSError, ValueError) as error:
        if str(name_or_path) != path.stem:
            reason = getattr(error, "strerror", None) or error
            raise ClimateError(f"{path}: cannot read the site file ({reason}); check the path") from None
    nearest = get_close_matches(path.name.casefold(), BUILT_IN, n=1)
    others = f"use one of {', '.join(BUILT_IN)}, or the path of a fitted site file"
    remedy = f'did you mean "{nearest[0]}"?' if nearest else others
    raise ClimateError(f'unknown site "{name_or_path}": {remedy}')


def parse_site(content: bytes, name: str) -> Site:
    try:
        stored = json.loads(content)
    except (ValueError, RecursionError):
        stored = None
    if not isinstance(stored, dict) or not isinstance(stored.get("format"), int):
        raise ClimateError(
            f"{name}: not a site file; give a weather record as `file`, "
            "or fit a site to it with `thermofatigue climate fit`"
        )
    if stored["format"] > FORMAT:
        raise ClimateError(
            f"{name}: site format {stored['format']} is newer than this version reads ({FORMAT}); upgrade thermofatigue"
        )
    try:
        return Site.model_validate(stored)
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(map(str, first["loc"])) or "coefficients"
        raise ClimateError(f"{name}: damaged site file ({key}: {first['msg']}); {_REMEDY}") from None
