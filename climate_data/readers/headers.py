"""What the name of a column says of its quantity and unit, in English, Japanese, Chinese or Korean."""

import re
from typing import Literal, NamedTuple

from climate_data.readers.options import Unit
from climate_data.tables.cells import fold

Role = Literal["max", "min", "mean", "reading"]
SunOrWind = Literal["sun", "wind"]


class Heading(NamedTuple):
    """Which temperature a column holds, and whether its heading says that and nothing else."""

    role: Role
    is_exact: bool


_UNIT_WORDS: dict[Unit, set[str]] = {
    "F": {"f", "degf", "fahrenheit", "tmpf", "tempf"},
    "K": {"k", "degk", "kelvin"},
    "C": {"c", "oc", "degc", "celsius", "centigrade", "tmpc", "tempc"},
}
_FILLERS = re.compile(
    r"[cfk]|oc|deg(rees?|[cfk])?|celsius|centigrade|fahrenheit|kelvin|tenths?|[0-2]|m|in|of|at|the"
    r"|air|daily|day|hourly|outdoor|outside|ambient|observed|obs"
)
_TEMPERATURE = r"(drybulb)?(t|ta|tc|tt|tas|tair|airt|(air)?te?mp[cf]?|(air|luft)?temperatur[ea]?|drybulb)"
_ROLE_WORDS: dict[Role, tuple[str, str]] = {
    "max": ("max|maximum|high|highest|hi|x", "最高|最大|최고"),
    "min": ("min|minimum|low|lowest|lo|n", "最低|最小|최저"),
    "mean": ("mean|avg|ave|average|g", "平均|평균"),
    "reading": ("", ""),
}
_OTHER_TEMPERATURE = re.compile(
    r"\b(dew\w*|soil|ground|grass|apparent|feels?\w*|wet\w*|water|sea|surface|skin|road|deck|module|cell|cpu|batt\w*"
    r"|concrete|indoor|inside|panel|logger|chill|index|cm)\b|露点"
)
# Words for columns about a temperature
_NO_TEMPERATURE = re.compile(
    r"\b(flags?|quality|qc|q|time|hour|normals?|record|anomaly|days|source|attributes|range|std|sd|diff\w*|monthly"
    r"|strain|stress)\b|平年|時|品質|均質|の平均|差"
)
_STEEL = re.compile(
    r"\b(t?steel\w*|girder|flange|web|beam|member|plate|rail|truss|chord|metal|cfrp|stahl\w*)\b|鋼|桁|部材|フランジ|ウェブ|钢|강재"
)
_AIR = re.compile(r"\b(t?air\w*|ta|t?amb\w*|2 m|outdoor|outside|dry ?bulb|luft\w*)\b|気温|外気|气温|기온")
M_S_PER_MPH = 0.44704
_M_S_PER_UNIT = (
    ("km ?/? ?hr?|kph", 1 / 3.6),
    ("mp ?/?h|miles/h(ou)?r?", M_S_PER_MPH),
    ("kn|kts?|knots?", 1852 / 3600),
    ("m ?/? ?s|met(er|re)s/second", 1),
)
# A unit of radiation -> W/m2, or J/m2 if it is a sum
_FLUX_UNITS = {"w": 1, "wm": 1, "kw": 1e3}
_ENERGY_UNITS = {"mj": 1e6, "kj": 1e3, "j": 1, "wh": 3600, "kwh": 3.6e6}
_WIND = re.compile(r"wind(?!ow)|\b(wspd|sknt|sped|ff|ws ?\d*m?|awnd|[uv] ?10)\b|風速|风速|풍속")
_SUN = re.compile(
    r"radiation|solar(?! (zen|az|el))|irradian|insolation|allsky.sfc.sw.dwn|globalstrahlung"
    r"|\b(ghi|slr|srad|ssrd?|rsds|g[bdr]? [hi])\b|日射|일사"
)
_OTHER_WIND = re.compile(r"max|min|gust|peak|std|最大|최대|(80|1\d\d) ?m|\b[uv]\b")
_OTHER_RADIATION = re.compile(
    r"direct|diffuse|net|long|terrestrial|tilted|normal|max|instant|clear|reflect|\b(uv|g[bdr]? i)\b|直達|散乱"
)


def words_of(label: str) -> list[str]:
    """Return the Latin words and the numbers of a label, in lower case: "AirTemp_2m" gives air, temp, 2 and m."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{3})(?=[A-Z][a-z]{2})", " ", label.replace("º", "°"))
    return re.findall(r"[a-z]+|\d+", fold(spaced))


def unit_of(label: str) -> Unit | None:
    """Return the unit of temperature that a label states, or None."""
    if re.search(r"0[.,]1 ?(°|deg|c\b)|tenth|1/10", fold(label)):
        return "0.1C"
    words = set(words_of(label))
    return next((unit for unit, names in _UNIT_WORDS.items() if words & names), None)


def role_of(label: str) -> Heading | None:
    """Return which temperature of air or steel a label names, or None if it names none."""
    role = _exact_role(label)
    if role is not None:
        return Heading(role, is_exact=True)
    role = _likely_role(label)
    if role is not None:
        return Heading(role, is_exact=False)
    return None


def _as_japanese(label: str) -> str:
    """Return a label without unit, brackets or spaces, and with 気温 for the Chinese and Korean air temperature."""
    bare = re.sub(r"[(\[]?°[cf]|[()\[\]_ ]|度[)\]]", "", fold(label))
    return re.sub("气温|기온", "気温", bare)


def _exact_role(label: str) -> Role | None:
    """Return the role of a label that names a temperature and nothing else, as "Tmax (°C)" does, or None."""
    core = "".join(word for word in words_of(label) if not _FILLERS.fullmatch(word))
    # In one case throughout, the words of a heading cannot be told apart.
    core = core.removeprefix("daily")
    japanese = _as_japanese(label)
    if not core and is_air(label) and japanese.isascii():
        return "reading"
    for role, (english, kanji) in _ROLE_WORDS.items():
        pattern = f"{_TEMPERATURE}({english})|({english}){_TEMPERATURE}"
        if role == "reading":
            is_english_match = re.fullmatch(pattern, core) is not None
        else:
            # "Max" alone will do, but not a single letter such as "x".
            is_english_match = len(core) > 1 and re.fullmatch(f"{pattern}|{english}", core) is not None
        if is_english_match:
            return role
        if japanese and re.fullmatch(f"日?({kanji})(外?気温|温度)?|(外?気温|温度)({kanji})", japanese):
            return role
    return None


def _likely_role(label: str) -> Role | None:
    """Return the role of a label that has a temperature of air or steel among other words, or None."""
    text = _spelt_out(label)
    if _NO_TEMPERATURE.search(text):
        return None
    if _OTHER_TEMPERATURE.search(text) and not is_steel(label):
        return None
    words = words_of(label)
    japanese = _as_japanese(label)
    has_english_word = not {"temp", "temperature", "tmax", "tmin", "tmean", "tavg"}.isdisjoint(words)
    if not (has_english_word or "気温" in japanese or is_steel(label)):
        return None
    for role in ("max", "min", "mean"):
        english, kanji = _ROLE_WORDS[role]
        is_named_in_english = any(re.fullmatch(f"t?({english})", word) for word in words if len(word) > 2)
        if is_named_in_english or re.search(kanji, japanese):
            return role
    return "reading"


def _spelt_out(label: str) -> str:
    """Return a label's separate words followed by the folded label itself, so that a search can match either."""
    return f"{' '.join(words_of(label))} {fold(label)}"


def is_air(label: str) -> bool:
    """Return whether a label has a word for the air."""
    return _AIR.search(_spelt_out(label)) is not None


def is_steel(label: str) -> bool:
    """Return whether a column is headed as a temperature of the member, and not of the air beside it."""
    text = _spelt_out(label)
    if not _STEEL.search(text) or is_air(label):
        return False
    has_word_for_temperature = re.search(r"temp|\bt(steel)?\b|温|온도", text)
    names_only_the_part = _STEEL.fullmatch(fold(label))
    return bool(unit_of(label) or has_word_for_temperature or names_only_the_part)


def sun_or_wind(label: str) -> SunOrWind | None:
    """Return whether a column seems to be about the sun or the wind, in whatever unit, or None if neither."""
    text = _spelt_out(label)
    if _SUN.search(text):
        return "sun"
    if _WIND.search(text) and not re.search("dir|chill", text):
        return "wind"
    return None


def wind_scale(label: str) -> float | None:
    """Return the m/s in one unit of the speed that a label states, or None if it states none."""
    text = fold(label).replace("_", " ")
    return next((scale for unit, scale in _M_S_PER_UNIT if re.search(rf"(?<![a-z])({unit})\b", text)), None)


def is_wind(label: str) -> bool:
    """Return whether a column is the mean wind speed near the ground, in a unit that it states."""
    if sun_or_wind(label) != "wind" or _OTHER_WIND.search(_spelt_out(label)):
        return False
    return wind_scale(label) is not None


def radiation_scale(label: str, step_s: float) -> float | None:
    """Return the W/m² in one unit of the radiation that a label states, or None. An energy is summed over `step_s`."""
    words = re.findall(r"[a-z]+", fold(label)) + words_of(label)
    scales = _FLUX_UNITS | {unit: joules / step_s for unit, joules in _ENERGY_UNITS.items()}
    scale = next((scales[word] for word in words if word in scales), None)
    if scale is None:
        return None
    is_per_cm2 = "cm" in words
    return scale * 1e4 if is_per_cm2 else scale


def is_radiation(label: str) -> bool:
    """Return whether a column is global radiation on the horizontal, in a unit that it states."""
    if sun_or_wind(label) != "sun" or _OTHER_RADIATION.search(_spelt_out(label)):
        return False
    return radiation_scale(label, 1) is not None
