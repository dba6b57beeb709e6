import tomllib

import numpy as np
import pandas as pd
import pytest
from pydantic import TypeAdapter
from typer.testing import CliRunner

from climate_data import TemperatureRecord
from climate_data.climate import from_record, from_site
from climate_data.inputs import FactorModel, HeatBalance, MemberTemperature
from climate_data.sites import load_site
from scenarios.cli.climate import app
from tests.facts import refused

AIR = FactorModel(model="factor", factor=1)
PLATE = HeatBalance(model="heat-balance", thickness_mm=40, absorptivity=0.8, sky_view=0.6)


def calibrate(*arguments):
    """The model that the printed table gives, and the remarks."""
    result = CliRunner().invoke(app, ["calibrate", *map(str, arguments)], catch_exceptions=False)
    tables = tomllib.loads(result.stdout[result.stdout.index("[member_temperature]") :])
    return TypeAdapter(MemberTemperature).validate_python(tables["member_temperature"]), result.stderr


@pytest.fixture(scope="module")
def summer():
    """Four weeks of air, and of a known plate as a scenario would heat it, read with an error of 0.2 C."""
    days = from_site(load_site("tokyo")).summary.history.set_index("date").head(365)
    climate = from_record(TemperatureRecord(days, latitude_deg=35.7))
    air, steel = (climate.member_years(member).hourly_c[0] for member in (AIR, PLATE))
    steel = steel + np.random.default_rng(1).normal(0, 0.2, 8760)
    table = pd.DataFrame({"air_c": air, "steel_c": steel}, pd.date_range("2001", periods=8760, freq="h", name="time"))
    return table.loc["2001-07-01":"2001-07-28"]


def saved(table, path):
    table.round(2).to_csv(path)
    return path


def test_a_known_plate_is_recovered_across_a_gap_and_from_two_files(summer, tmp_path):
    together = saved(summer.drop(summer.loc["2001-07-10":"2001-07-12"].index), tmp_path / "both.csv")
    apart = saved(summer["steel_c"], tmp_path / "steel.csv"), "--air", saved(summer["air_c"], tmp_path / "air.csv")
    for files in ((together,), apart):
        found, remarks = calibrate(*files, "--latitude-deg", 35.7)
        numbers = [plate.model_dump(exclude={"model"}, exclude_none=True) for plate in (found, PLATE)]
        assert numbers[0] == pytest.approx(numbers[1], rel=0.08)
        assert not any(doubt in remarks for doubt in ("The fit is poor", "The model's", "--temperature-column"))


def test_a_known_factor_is_recovered_and_preferred(summer, tmp_path):
    path = saved(summer.assign(steel_c=16 + 1.4 * (summer["air_c"] - 16)), tmp_path / "a.csv")
    assert calibrate(path, "--latitude-deg", 35.7)[0] == FactorModel(model="factor", factor=1.4)


def test_a_fit_that_understates_the_steel_is_warned_of(summer, tmp_path):
    drifting = summer + np.linspace(-20, 0, len(summer))[:, None]
    found, remarks = calibrate(saved(drifting, tmp_path / "a.csv"))
    assert found.model == "factor"
    assert "daily range is" in remarks
    assert "--latitude-deg" in remarks


@pytest.mark.parametrize(
    ("change", "flags", "message"),
    [
        (lambda table: table, ["--model", "heat-balance"], "calibration.latitude-or-radiation"),
        (lambda table: table.assign(steel_c=table["air_c"]), [], "calibration.same-or-steady"),
        (lambda table: table.assign(steel_c=table["steel_c"].shift(12)), [], "calibration.unrelated"),
        (lambda table: table[["steel_c"]], [], "climate-command.reading-air"),
    ],
)
def test_what_cannot_be_fitted_is_refused(summer, tmp_path, change, flags, message):
    with refused(message):
        calibrate(saved(change(summer), tmp_path / "a.csv"), *flags)


def test_the_measured_rail_comes_out_near_its_publishers_description(data_dir):
    columns = ["--steel-column", "RT1", "--air-column", "TA", "--radiation-column", "SR", "--wind-column", "Wv_avg"]
    found, remarks = calibrate(data_dir / "measured" / "rail_vs_air_2020-08-09.csv", "--unit", "C", *columns)
    # 33 mm and 0.8
    assert 20 < found.thickness_mm < 70
    assert 0.6 < found.absorptivity <= 1
    assert "rests on 1 day," in remarks
