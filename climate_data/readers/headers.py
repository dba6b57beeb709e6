"""What the name of a column says of its quantity and unit, in English or Japanese."""

import re
from typing import Literal

from climate_data.readers.cells import fold
from climate_data.readers.options import Unit

Role = Literal["max", "min", "mean", "reading"]

_UNIT_WORDS: dict[Unit, set[str]] = {
    "F": {"f", "degf", "fahrenheit", "tmpf", "tempf"},
    "K": {"k", "degk", "kelvin"},
    "C": {"c", "oc", "degc", "celsius", "centigrade", "tmpc", "tempc"},
}
_FILLERS = re.compile(
    r"[cfk]|oc|deg(rees?|[cfk])?|celsius|centigrade|fahrenheit|kelvin|tenths?|[0-2]|m|in|of|at|the"
    r"|air|daily|day|hourly|outdoor|outside|ambient|observed|obs"
)
_TEMPERATURE = r"(drybulb)?(t|ta|tc|tt|tas|tair|(air)?te?mp[cf]?|(air|luft)?temperatur[ea]?|drybulb)"
_ROLE_WORDS: dict[Role, tuple[str, str]] = {
    "max": ("max|maximum|high|highest|hi|x", "最高|最大"),
    "min": ("min|minimum|low|lowest|lo|n", "最低|最小"),
    "mean": ("mean|avg|ave|average|g", "平均"),
    "reading": ("", ""),
}
# Words for other temperatures, and for columns about a temperature
_NOT_AIR = re.compile(
    r"\b(dew\w*|soil|ground|grass|apparent|feels?\w*|wet\w*|water|sea|surface|skin|rail|steel|road|deck|girder"
    r"|concrete|indoor|inside|panel|logger|chill|index|flags?|quality|qc|q|time|hour|normals?|record"
    r"|anomaly|days|source|attributes|range|std|sd|cm|diff\w*|monthly)\b|平年|時|品質|均質|の平均|露点|差"
)
_M_S_PER_UNIT = (("km ?/? ?h|kph", 1 / 3.6), ("mp ?/?h", 0.44704), ("kn|kts?|knots?", 1852 / 3600), ("m ?/? ?s", 1))


def words_of(label: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label.replace("º", "°"))
    return re.findall(r"[a-z]+|\d+", fold(spaced))


def unit_of(label: str) -> Unit | None:
    if re.search(r"0[.,]1 ?(°|deg|c\b)|tenth|1/10", fold(label)):
        return "0.1C"
    words = set(words_of(label))
    return next((unit for unit, names in _UNIT_WORDS.items() if words & names), None)


def role_of(label: str) -> tuple[Role, bool] | None:
    """Which air temperature a column holds, and whether its name says that and nothing else."""
    words = words_of(label)
    core = "".join(word for word in words if not _FILLERS.fullmatch(word))
    japanese = re.sub(r"[(\[]?°[cf]|[()\[\]_ ]|度[)\]]", "", fold(label))
    for role, (english, kanji) in _ROLE_WORDS.items():
        exact = f"{_TEMPERATURE}({english})|({english}){_TEMPERATURE}" + (f"|{english}" if kanji else "")
        if len(core) > (role != "reading") and re.fullmatch(exact, core):
            return role, True
        if japanese and re.fullmatch(f"日?({kanji})(外?気温|温度)?|(外?気温|温度)({kanji})", japanese):
            return role, True
    if _NOT_AIR.search(f"{' '.join(words)} {japanese}"):
        return None
    if "気温" in japanese or re.search(r"\b(temp|temperature|tmax|tmin|tmean|tavg)\b", " ".join(words)):
        for role, (english, kanji) in _ROLE_WORDS.items():
            named = any(re.fullmatch(f"t?({english})", word) for word in words if len(word) > 2)
            if named or re.search(kanji, japanese):
                return role, False
    return None


def wind_scale(label: str) -> float | None:
    """Metres a second for each unit that the label states."""
    text = fold(label).replace("_", " ")
    return next((scale for unit, scale in _M_S_PER_UNIT if re.search(rf"(?<![a-z])({unit})\b", text)), None)


def is_wind(label: str) -> bool:
    text = fold(label)
    about_wind = re.search("wind|風速", text) and not re.search("max|min|gust|dir|最大|100 ?m", text)
    return bool(about_wind and wind_scale(label))


def radiation_unit(label: str) -> Literal["W/m2", "MJ/m2"] | None:
    words = words_of(label)
    return "MJ/m2" if "mj" in words else "W/m2" if {"w", "wm"} & set(words) else None


def is_radiation(label: str) -> bool:
    text = fold(label)
    other = re.search("direct|diffuse|net|long|terrestrial|tilted|normal|max|instant|直達|散乱", text)
    return bool(re.search("radiation|solar|irradiance|ghi|日射", text) and not other and radiation_unit(label))
