"""One place in a NetCDF file: by name, or the point nearest to the site."""

from dataclasses import dataclass, field

import numpy as np
import xarray as xr

from climate_data.errors import ClimateError
from climate_data.readers.options import ReadOptions
from climate_data.readers.stations import choose_station, distance_km
from simulate.facts.findings import Findings, about
from simulate.facts.messages import Message

# A site may be this far from the nearest point, or farther on a coarse grid.
_NEAR_KM = 100.0


@dataclass
class Place:
    """The one place that is read."""

    # Dimension -> the place's position along it
    indexers: dict[str, int] = field(default_factory=dict)
    station: tuple[str, ...] = ()
    latitude_deg: float | None = None
    longitude_deg: float | None = None


def select_place(
    dataset: xr.Dataset, variable: xr.DataArray, time_dim: str, file: str, options: ReadOptions, findings: Findings
) -> Place:
    """Return the place at which to read a variable: the station that is named, or the point nearest to the site."""
    sizes = {str(dim): size for dim, size in variable.sizes.items() if dim not in (time_dim, "expver")}
    indexers = {dim: 0 for dim, size in sizes.items() if size == 1}
    latitude = _coordinate(dataset, sizes, "latitude", ("lat", "nav_lat", "xlat"))
    longitude = _coordinate(dataset, sizes, "longitude", ("lon", "nav_lon", "xlong"))
    names = _place_names(dataset, sizes, latitude)
    site_deg = None
    if options.latitude_deg is not None and options.longitude_deg is not None:
        site_deg = (options.latitude_deg, options.longitude_deg)

    if names is not None and (options.station or site_deg is None or latitude is None):
        stations = [(_text(value),) for value in np.atleast_1d(names.to_numpy())]
        index = choose_station(stations, options.station, file)
        indexers |= {str(dim): index for dim in names.dims}
    elif latitude is not None and longitude is not None:
        if site_deg is not None:
            indexers |= _nearest_point(latitude, longitude, site_deg, file, findings)
        elif latitude.size > 1 or longitude.size > 1:
            raise ClimateError(
                Message(
                    "netcdf.many-points",
                    "{file} holds many points ({extent}): "
                    "set latitude_deg (--latitude-deg) and longitude_deg (--longitude-deg) to the site's.",
                    file=file,
                    extent=_extent(latitude, longitude),
                )
            )
    _check_one_series(sizes, indexers, file)

    def value_at_place(values: xr.DataArray) -> object:
        return values.isel(indexers, missing_dims="ignore").item()

    place = Place(indexers)
    if names is not None:
        place.station = (_text(value_at_place(names)),)
    if latitude is not None and longitude is not None:
        north_deg = float(str(value_at_place(latitude)))
        east_deg = float(str(value_at_place(longitude)))
        if abs(north_deg) <= 90 and abs(east_deg) <= 360:
            place.latitude_deg = round(north_deg, 4)
            place.longitude_deg = round(east_deg, 4)
    return place


def _check_one_series(sizes: dict[str, int], indexers: dict[str, int], file: str) -> None:
    """Refuse a variable that has a dimension left once the place is chosen, such as the members of an ensemble."""
    dimensions_left = [
        Message("netcdf.along", "{size} along {dimension}", size=size, dimension=dim)
        for dim, size in sizes.items()
        if dim not in indexers
    ]
    if dimensions_left:
        raise ClimateError(
            Message(
                "netcdf.several-series",
                "{file} holds several series ({dimensions}): save the one you want as a file of its own.",
                file=file,
                dimensions=dimensions_left,
            )
        )


def _text(value: object) -> str:
    """Return a place's name or number as trimmed text."""
    text = value.decode("utf-8", "replace") if isinstance(value, bytes) else str(value)
    return text.strip()


def _coordinate(
    dataset: xr.Dataset, sizes: dict[str, int], standard_name: str, other_names: tuple[str, ...]
) -> xr.DataArray | None:
    """Return the first variable with one of these names that runs only along the dimensions in `sizes`, or None."""
    for key, values in dataset.variables.items():
        has_usual_name = str(key).lower() in (standard_name, *other_names)
        has_standard_name = values.attrs.get("standard_name") == standard_name
        if (has_usual_name or has_standard_name) and set(values.dims) <= sizes.keys():
            return dataset[key]
    return None


def _place_names(dataset: xr.Dataset, sizes: dict[str, int], latitude: xr.DataArray | None) -> xr.DataArray | None:
    """Return the variable with the names, or else the numbers, of the places, or None if there is none."""
    candidates = []
    for key, values in dataset.variables.items():
        is_about_place = any(word in str(key).lower() for word in ("station", "location", "site", "name", "city"))
        is_marked_as_id = values.attrs.get("cf_role") == "timeseries_id"
        is_along_places = values.ndim == 1 and latitude is not None and values.dims == latitude.dims
        labels_places = is_about_place or is_marked_as_id or (_is_text(values) and is_along_places)
        if labels_places and values.ndim <= 1 and set(values.dims) <= sizes.keys():
            candidates.append(dataset[key])
    return max(candidates, key=lambda names: (names.size, _is_text(names)), default=None)


def _is_text(values: xr.Variable | xr.DataArray) -> bool:
    return values.dtype.kind in "USO"


def _extent(latitude: xr.DataArray, longitude: xr.DataArray) -> Message:
    """Return the area that a file's points cover, for an error."""
    return Message(
        "netcdf.extent",
        "latitude {south_deg:g} to {north_deg:g}, longitude {west_deg:g} to {east_deg:g}",
        south_deg=float(latitude.min()),
        north_deg=float(latitude.max()),
        west_deg=float(longitude.min()),
        east_deg=float(longitude.max()),
    )


def _nearest_point(
    latitude: xr.DataArray, longitude: xr.DataArray, site_deg: tuple[float, float], file: str, findings: Findings
) -> dict[str, int]:
    """Return the position, by dimension, of the point nearest to a latitude and longitude. A far one is refused."""
    latitude, longitude = xr.broadcast(latitude, longitude)
    north_deg = latitude.to_numpy().astype(np.float64).ravel()
    east_deg = longitude.to_numpy().astype(np.float64).ravel()
    distances_km = distance_km(north_deg, east_deg, *site_deg)
    nearest = int(np.nanargmin(distances_km))
    reach_km = _NEAR_KM
    if latitude.ndim > 1 and latitude.size > 1:
        neighbours_km = np.sort(distance_km(north_deg, east_deg, north_deg[nearest], east_deg[nearest]))
        grid_spacing_km = float(neighbours_km[min(3, len(neighbours_km) - 1)])
        reach_km = max(reach_km, grid_spacing_km)
    elif latitude.size == 1:
        # The size of a lone cell is not known, and a global model's may be large.
        reach_km *= 2.5
    if distances_km[nearest] > reach_km:
        raise ClimateError(
            Message(
                "netcdf.no-near-point",
                "{file} has no point within {distance_km:.0f} km of the site (it covers {extent}): "
                "check latitude_deg (--latitude-deg) and longitude_deg (--longitude-deg).",
                file=file,
                distance_km=distances_km[nearest],
                extent=_extent(latitude, longitude),
            )
        )
    assumption = Message(
        "netcdf.nearest-point",
        "the nearest point was used, at latitude {north_deg:.2f} and longitude {east_deg:.2f}, "
        "{distance_km:.0f} km from the site.",
        north_deg=north_deg[nearest],
        east_deg=east_deg[nearest],
        distance_km=distances_km[nearest],
    )
    findings.assume(about(file, assumption))
    indices = np.unravel_index(nearest, latitude.shape) if latitude.ndim else ()
    return {str(dim): int(index) for dim, index in zip(latitude.dims, indices, strict=True)}
