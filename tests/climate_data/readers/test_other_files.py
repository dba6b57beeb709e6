"""A NetCDF-4 file can name other files on the computer. Neither a weather file nor a stored result may."""

import gzip
import shutil
import zipfile
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr

from climate_data import read_temperature
from reports.storage import load
from tests.facts import refused

STORED = min((Path(__file__).parents[2]).glob("*/format_1/**/results.nc")).parent


def external_storage(group, other):
    group.create_dataset("extra", (3,), "f8", external=[(str(other), 0, 24)])


def virtual_dataset(group, other):
    layout = h5py.VirtualLayout((3,), "f8")
    layout[:] = h5py.VirtualSource(str(other), "values", (3,))
    group.create_virtual_dataset("extra", layout)


def external_link(group, other):
    group["extra"] = h5py.ExternalLink(str(other), "values")


@pytest.fixture(params=[external_storage, virtual_dataset, external_link])
def refer_elsewhere(request, tmp_path):
    with h5py.File(tmp_path / "other.h5", "w") as other:
        other["values"] = [1.0, 2.0, 3.0]

    def refer_elsewhere(path, group):
        with h5py.File(path, "r+") as file:
            request.param(file.require_group(group), tmp_path / "other.h5")

    return refer_elsewhere


@pytest.mark.parametrize("group", ["/", "/deep/inside"])
def test_a_weather_file_is_refused_alone_or_in_an_archive(tmp_path, days, assert_days, refer_elsewhere, group):
    path = tmp_path / "weather.nc"
    variables = {"tasmax": days["high"], "tasmin": days["low"]}
    time = ("time", np.arange(len(days)), {"units": "days since 2020-01-20"})
    dataset = xr.Dataset({name: ("time", values, {"units": "degC"}) for name, values in variables.items()})
    dataset.assign_coords(time=time).to_netcdf(path, engine="h5netcdf")
    assert_days(read_temperature(path))
    sound = path.read_bytes()

    refer_elsewhere(path, group)
    (tmp_path / "weather.gz").write_bytes(gzip.compress(path.read_bytes()))
    with zipfile.ZipFile(tmp_path / "weather.zip", "w") as archive:
        archive.writestr("sound.nc", sound)
        archive.write(path, "weather.nc")
    for name in ("weather.nc", "weather.gz", "weather.zip"):
        with refused("netcdf.refers-to-other-files"):
            read_temperature(tmp_path / name)


def test_a_stored_result_is_refused(tmp_path, refer_elsewhere):
    folder = shutil.copytree(STORED, tmp_path / "results")
    load(folder)
    refer_elsewhere(folder / "results.nc", "/")
    with refused("stored.refers-to-other-files"):
        load(folder)
