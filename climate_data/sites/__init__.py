"""Built-in sites, and sites that users have fitted."""

import json
import zipfile
from importlib.resources import files
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from climate_data.errors import ClimateError
from climate_data.sites.model import FORMAT, Site
from climate_data.sites.stations import NEAREST, Station, folded, similar_names, station_named
from simulate.facts.messages import Message
from simulate.facts.refusals import Refusal
from simulate.facts.stored import restoring

# A site file for each built-in name
ARCHIVE_FILE = "stations.zip"
# Any other name gives way to a user's file of that name, so that a new station changes no scenario.
_RESERVED_NAMES = ("tokyo", "sapporo", "naha", "kumagaya", "tokyo-kitanomaru")
_LARGEST_FILE_BYTES = 1_000_000

# Both are written into the built-in sites when they are fitted.
BUILT_IN_CREDIT = Message(
    "site.built-in-credit", "Daily temperatures of the Japan Meteorological Agency, processed into fitted coefficients."
)
BUILT_IN_BREAK_REMEDY = Message(
    "site.fitted-across-break",
    "The built-in site is fitted across it: for the station as it is today, give its recent record as file.",
)


def is_built_in(name: str | Path, folder: Path = Path()) -> bool:
    """Return whether this is a station's name or "nearest", and not the path of a file in `folder`."""
    if not isinstance(name, str):
        return False
    if station_named(name) is None and folded(name) != NEAREST:
        return False
    return name.casefold() in _RESERVED_NAMES or not (folder / name).is_file()


def load_site(name_or_path: str | Path) -> Site:
    """Return a built-in site by its name, or a fitted one by the path of its file."""
    station = station_named(str(name_or_path)) if is_built_in(name_or_path) else None
    if station is not None:
        return built_in_site(station)
    return parse_site(site_bytes(name_or_path), str(name_or_path))


def built_in_site(station: Station) -> Site:
    """Return the coefficients that were fitted to a built-in station."""
    with (files(__name__) / ARCHIVE_FILE).open("rb") as file, zipfile.ZipFile(file) as archive:
        return parse_site(archive.read(f"{station.name}.json"), station.name)


def site_bytes(name_or_path: str | Path, folder: Path = Path()) -> bytes:
    """Return the content of a site file. If there is none, a bare name is refused as a misspelt station."""
    path = folder / name_or_path
    try:
        with path.open("rb") as file:
            return file.read(_LARGEST_FILE_BYTES)
    except (OSError, ValueError) as error:
        is_bare_name = str(name_or_path) == path.stem
        if is_bare_name:
            raise ClimateError(_unknown_site(path.name)) from None
        reason = getattr(error, "strerror", None) or error
        cause = Message("site.unreadable", "cannot read the site file ({reason}); check the path", reason=reason)
        raise ClimateError(cause, place=str(path)) from None


def _unknown_site(name: str) -> Message:
    """Return the cause for a name that no built-in station has, with the similar names if there are any."""
    quoted_names = [f'"{similar}"' for similar in similar_names(name)]
    if quoted_names:
        return Message(
            "site.misspelt",
            'unknown site "{name}": did you mean {similar:or}? `thermofatigue climate sites` lists the built-in ones',
            name=name,
            similar=quoted_names,
        )
    return Message(
        "site.unknown",
        'unknown site "{name}": `thermofatigue climate sites` lists the built-in ones; '
        "or give the path of a fitted site file",
        name=name,
    )


def parse_site(content: bytes, name: str) -> Site:
    """Return the site that a file holds. Raises ClimateError, which starts with `name`, if it is not a sound one."""
    fields = _stored_fields(content, name)
    facts = fields.pop("facts", {})
    try:
        with restoring(facts):
            return Site.model_validate(fields)
    except ValidationError as failure:
        error = failure.errors()[0]
        raised = error.get("ctx", {}).get("error")
        fault = raised.cause if isinstance(raised, Refusal) else error["msg"]
        field = ".".join(map(str, error["loc"])) or Message("site.coefficients", "coefficients")
        raise _damaged(name, field, fault) from None
    except (AttributeError, LookupError, TypeError, ValueError, RecursionError):
        raise _damaged(name, "facts", Message("site.facts-unreadable", "they cannot be read")) from None


def _stored_fields(content: bytes, name: str) -> dict[str, Any]:
    """Return the JSON of a site file. Raises ClimateError if it is something else, or of a later format."""
    try:
        fields = json.loads(content)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict) or not isinstance(fields.get("format"), int):
        cause = Message(
            "site.not-a-site-file",
            "not a site file; give a weather record as `file`, or fit a site to it with `thermofatigue climate fit`",
        )
        raise ClimateError(cause, place=name)
    if fields["format"] > FORMAT:
        cause = Message(
            "site.newer-format",
            "site format {version} is newer than this version reads ({readable}); upgrade thermofatigue",
            version=fields["format"],
            readable=FORMAT,
        )
        raise ClimateError(cause, place=name)
    return fields


def _damaged(name: str, field: str, fault: str) -> ClimateError:
    cause = Message(
        "site.damaged",
        "damaged site file ({field}: {fault}); make it again with `thermofatigue climate fit`",
        field=field,
        fault=fault,
    )
    return ClimateError(cause, place=name)
