import io

import pandas as pd
import pytest

from climate_data import read_temperature
from tests.facts import values_of

FIRST_LINES = ["ダウンロードした時刻：2024/01/05 10:00:00", ""]


def download(days, station="秋田", quality=None, homogeneity=None):
    """Minimum with its normal, then maximum with its time, as a user may order them."""
    head = [
        "," + ",".join([station] * 10),
        "年月日," + ",".join(["最低気温(℃)"] * 5 + ["最高気温(℃)"] * 5),
        ",,,,平年値(℃),平年値(℃),,,時分,時分,",
        ",,品質情報,均質番号,,品質情報,,品質情報,,品質情報,均質番号",
    ]
    rows = []
    for row, (day, high, low) in enumerate(days.itertuples()):
        date = f"{day.year}/{day.month}/{day.day}"
        number = 1 + (homogeneity is not None and row >= homogeneity)
        rows.append(f"{date},{low},8,1,-20.0,8,{high},{(quality or {}).get(row, 8)},{date} 14:02,1,{number}")
    return FIRST_LINES + head + rows


def as_table(lines):
    return pd.read_csv(io.StringIO("\n".join(lines)), names=range(11), skip_blank_lines=False, dtype=str)


def test_as_served(save, days, assert_days):
    record = read_temperature(save("\r\n".join(download(days)), encoding="cp932"))
    assert_days(record)
    assert (record.station, record.utc_offset_hours, record.warnings) == ("秋田", 9, ())


@pytest.mark.parametrize(
    "resave",
    [
        lambda lines: as_table(lines).to_csv(header=False, index=False),
        lambda lines: as_table(lines).to_csv(header=False, index=False, sep="\t", quoting=1),
        lambda lines: [line.replace(",", ";").replace(".", ",") for line in lines],
        lambda lines: lines[2:],
        lambda lines: [line.replace("年月日", "date") for line in lines],
        lambda lines: lines[3:],
        lambda lines: [*lines[:2], lines[2].replace("秋田", "秋田県"), *lines[2:]],
        lambda lines: lines[:36] + lines[:6] + lines[36:],
        lambda lines: lines[:6] + lines[:5:-1],
        lambda lines: pd.read_csv(io.StringIO("\n".join(lines[2:]))).to_csv(index=False),
    ],
)
def test_saved_again(save, days, assert_days, resave):
    assert_days(read_temperature(save(resave(download(days)), encoding="utf-8-sig")))


def test_saved_as_a_workbook(tmp_path, days, assert_days):
    as_table(download(days)).to_excel(tmp_path / "jma.xlsx", header=False, index=False)
    assert_days(read_temperature(tmp_path / "jma.xlsx"))


def test_quality_codes(save, days):
    record = read_temperature(save(download(days, quality={1: 5, 2: 4, 3: 2, 4: 1})))
    assert record.daily["tmax_c"].isna().tolist()[:6] == [False, False, True, True, True, False]
    assert record.dropped == {"flagged by the publisher": 3}


def test_quality_codes_count_after_their_labels_are_deleted(save, days):
    rows = [f"{d.date()},{high},{4 if d.day == 25 else 8},1,{low},8,1" for d, high, low in days.itertuples()]
    record = read_temperature(save(["年月日" + ",最高気温(℃)" * 3 + ",最低気温(℃)" * 3, *rows]))
    assert record.dropped == {"flagged by the publisher": 2}
    assert record.daily["tmin_c"].tolist() == days["low"].tolist()


def test_symbols(save):
    cells = ["12.3 )", "12.3]", "12.3 #", "#", "×", "///", "--", "12.3*"]
    rows = [f"2020年1月{day}日,{cell},1.0" for day, cell in enumerate(cells, 1)]
    record = read_temperature(save([*FIRST_LINES, ",秋田,秋田", "年月日,最高気温(℃),最低気温(℃)", *rows]))
    assert record.daily["tmax_c"].fillna(0).tolist() == [12.3, 0, 0, 0, 0, 0, 0, 12.3]
    assert record.dropped == {"flagged by the publisher": 2}


@pytest.mark.parametrize(
    ("header", "spell"),
    [
        ("年月日時", lambda t, _: f"{t.year}/{t.month}/{t.day} {t.hour}:00"),
        ("年月日時", lambda _, t: f"{t.year}年{t.month}月{t.day}日{t.hour + 1}時"),
        ("年,月,日,時", lambda _, t: f"{t.year},{t.month},{t.day},{t.hour + 1}"),
    ],
)
def test_hours_with_dew_point_sun_and_wind(save, hours, assert_hours, header, spell):
    pad = "," * header.count(",")
    head = [pad + ",秋田" * 5, f"{header},露点温度(℃),気温(℃),風速(m/s),風速(m/s),日射量(MJ/㎡)", pad + ",,,,風向,"]
    rows = [f"{spell(t, t - pd.Timedelta(hours=1))},3.0,{value},2.5,北,1.8" for t, value in hours.items()]
    record = read_temperature(save(FIRST_LINES + head + rows, encoding="cp932"))
    assert_hours(record)
    assert record.hourly.iloc[0][["radiation_w_m2", "wind_m_s"]].tolist() == pytest.approx([500, 2.5])


def test_stations_of_one_name_stay_apart(save, days, assert_days, refused):
    head = [",府中" * 4, "年月日" + ",最高気温(℃),最低気温(℃)" * 2]
    path = save(FIRST_LINES + head + [f"{d.date()},30,20,{high},{low}" for d, high, low in days.itertuples()])
    refused({"weather.several-stations": {}, "weather.all-stations": {"names": ("府中", "府中 2")}}, path)
    assert_days(read_temperature(path, station="府中 2"))


def test_homogeneity_break(save, days):
    record = read_temperature(save(download(days, homogeneity=12)))
    assert record.breaks == (pd.Timestamp("2020-02-01"),)
    assert values_of(record.warnings[0], "weather.station-break")["day"] == "2020-02-01"


def test_refusals(save, days, refused):
    ten_days = ["集計開始,集計終了,秋田,秋田", "年月日,年月日,最高気温(℃),最低気温(℃)", "2020/1/1,2020/1/10,9.0,1.0"]
    refused({"jma.multi-day-values": {}, "weather.what-to-download": {}}, save(FIRST_LINES + ten_days))
    refused("jma.no-temperatures", save([*FIRST_LINES, ",秋田", "年月日,降水量の合計(mm)", "2020/1/1,3.5"]))
    refused("table.no-rows", save(download(days)[:6]))
    path = save(download(days))
    refused(
        {"weather.no-such-station": {"wanted": "Tokyo"}, "weather.all-stations": {"names": ("秋田",)}},
        path,
        station="Tokyo",
    )
    refused({"weather.other-unit": {"stated": "C", "given": "F"}}, path, unit="F")
    refused({"weather.other-offset": {"hours": 9}}, path, utc_offset_hours=0)
    refused({"weather.unused-for-days": {}, "weather.option": {"key": "max_column"}}, path, max_column="x")
