"""The units in which measured loads come, and what a heading says of them."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from simulate.facts.messages import Message
from simulate.facts.questions import Question
from simulate.inputs import InputError

Unit = Literal[
    "mpa", "kpa", "pa", "gpa", "ksi", "psi", "kgf/mm2", "kgf/cm2", "kn/cm2",
    "microstrain", "millistrain", "percent_strain", "strain",
]  # fmt: skip
LengthUnit = Literal["m", "cm", "mm", "ft", "in"]
ForceUnit = Literal["kn", "n", "t", "kg", "kip", "lb"]
Column = str | int
SteelModulus = Annotated[float | None, Field(ge=150_000, le=250_000, description="Turns strain into stress")]

UNIT = Question(
    id="unit",
    text=Message(
        "question.unit", 'In which unit are the stresses of the file? Give it with the key unit, such as unit = "mpa".'
    ),
    assumed=Message("assumed.unit", "a file's stresses in MPa"),
    keys=("unit",),
)

# Exact by definition, or to seven figures (NIST Special Publication 811, appendix B)
MPA_PER: dict[Unit, float] = {
    "mpa": 1, "kpa": 1e-3, "pa": 1e-6, "gpa": 1e3, "ksi": 6.894757, "psi": 6.894757e-3,
    "kgf/mm2": 9.80665, "kgf/cm2": 0.0980665, "kn/cm2": 10,
}  # fmt: skip
STRAIN_PER: dict[Unit, float] = {"microstrain": 1e-6, "millistrain": 1e-3, "percent_strain": 1e-2, "strain": 1}
_UNIT_NAMES: dict[Unit, str] = {
    "mpa": "MPa",
    "kpa": "kPa",
    "pa": "Pa",
    "gpa": "GPa",
    "kn/cm2": "kN/cm2",
    "microstrain": Message("gauge.unit-microstrain", "microstrain"),
    "millistrain": Message("gauge.unit-millistrain", "millistrain"),
    "strain": Message("gauge.unit-strain", "strain"),
}
METRES_PER = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
KN_PER = {
    **{"kn": 1.0, "n": 1e-3, "mn": 1e3},
    **dict.fromkeys(("t", "tf", "tonne", "tonnes"), 9.80665),
    **dict.fromkeys(("kg", "kgf"), 9.80665e-3),
    **dict.fromkeys(("kip", "kips"), 4.448222),
    **dict.fromkeys(("lb", "lbs", "lbf"), 4.448222e-3),
}


def words(pattern: str) -> re.Pattern[str]:
    """Return a pattern that matches in a plain heading, but not inside a longer word."""
    return re.compile(rf"(?<![a-zμε])(?:{pattern})(?![a-zμε])")


def plain(heading: str) -> str:
    """Return a heading without its differences of case, width and joining: "Stress_MPa" becomes "stress mpa"."""
    folded = unicodedata.normalize("NFKC", heading).casefold()
    unjoined = folded.translate(str.maketrans("_\\−", " /-"))
    return " ".join(unjoined.split())


def _per_area(force: str, length: str) -> str:
    """Return a pattern for the spellings of a force per square length, such as N/mm2, N mm^-2 or N per mm2."""
    return rf"{force} ?(/|per)? ?{length}(\^?-?2|\*\*2)|{force}/{length}"


_SPELLINGS: dict[Unit, re.Pattern[str]] = {
    "mpa": words(f"mpa|megapascals?|{_per_area('n', 'mm')}|{_per_area('mn', 'm')}"),
    "kpa": words(r"kpa|kn ?/? ?m\^?-?2"),
    "pa": words(r"pa(?!-?\d)|pascals?|n ?/? ?m\^?-?2"),
    "gpa": words(r"gpa|kn ?/? ?mm\^?-?2"),
    "ksi": words(r"ksi|kpsi|kips?/in\^?2"),
    "psi": words(r"psi(?!-?\d)|lbf?/in\^?2"),
    "kgf/mm2": words(_per_area("k(gf?|p)", "mm")),
    "kgf/cm2": words(_per_area("k(gf?|p)", "cm")),
    "kn/cm2": words(r"kn ?/? ?cm\^?-?2"),
    "microstrain": words(
        r"(mi[ck]ro|[μu])[- ]?(strains?|str?|eps(ilon)?|ε|e|def|dehnung|m ?(/|per)? ?m|in/in)|micro|μ(?! ?/ ?[a-z]\b)"
        r"|マイクロ(ひずみ|ヒズミ|ストレイン)?|([x×*] ?)?(10 ?\^? ?|1?e)-0?6( ?(strain|ε|m/m|mm/mm))?"
    ),
    "millistrain": words(r"milli[- ]?strains?|mstrain|mε|mm/m|‰|([x×*] ?)?(10\^?|1e)-0?3(?= ?[)\]]|$)"),
    "strain": words("m/m|mm/mm|in/in"),
}
_STRAIN = re.compile(r"(?<!con)(?<!re)strain|ε|\beps(ilon)?\b|dehnung|ひずみ|ヒズミ|歪|应变|변형률")
_STRESS = re.compile(r"stress|σ|sigma|contrainte|応力|应力|응력")
_OTHER_UNIT = re.compile(
    r"°|%|"
    + words(
        r"deg ?[cf]?|celsius|kelvin|[mμ]?v ?/ ?v|mv|volts?|kn ?m?|kips?|kgf?|lbf?|tf|hz|[cμ]m|mm|m/s\^?2?|gal|hpa|mbar"
        r"|[kpt]sf|tsi|ppm|mils?|dan|newtons?|(micro|milli)?met(re|er)s?|millivolts?"
    ).pattern
    + r"|[(\[] ?([cfkvangtsmh]|ma|ms|sec|nm|bar|ohms?|in|ft) ?[)\]]"
)
_OTHER_QUANTITY = re.compile(
    r"temp|温度|気温|humid|湿度|batt|volt|電圧|accel|加速度|displ|deflect|変位|force|moment|モーメント|wind|speed|\brate\b"
    r"|thermocouple|lvdt|たわみ|荷重$|^load( range)?$"
)
_BRACKETED = re.compile(r"[(\[] ?([^()\[\]]*?) ?[)\]]")
# What brackets hold where it is a name and not a unit
_REMARK = re.compile(
    r"(?!(raw |adc )?(counts|bits|digits))[^/^*×]{4,}|-*|[a-z]{0,2} ?\d{1,2}|top|web|mid|end|raw|avg|min|max|smp|n"
)
# Such as "20 mm from the toe" or "100 Hz", which describe the gauge
_MEASURE = re.compile(r"(?<![\d.(\[])[1-9]\d* ?([cm]m|hz)\b")
_FACTOR = re.compile(r"(\bx|[×*]) ?10|10\^|\b1e[-+]?\d")
_FACTOR_BEFORE = re.compile(r"([(\[] ?[x×*]?|\bx|[×*]) ?(?!1 ?$)\d[\d.,^e/+-]* ?[x×*]? ?$")
_FACTOR_AFTER = re.compile(r" ?[)\]]? ?[(\[]? ?([x×*] ?\d|per\b)| ?/")


@dataclass(frozen=True)
class Stated:
    """What a heading says its column holds. "unclear" may be another quantity or unit; "other" surely is."""

    quantity: Literal["stress", "strain", "other", "unclear"] | None
    unit: Unit | None = None

    @property
    def is_gauge(self) -> bool:
        return self.quantity in ("stress", "strain")


def stated_in(heading: str) -> Stated:
    """Return the quantity and the unit that a column's heading states, as far as it does."""
    text = plain(heading)
    matches = {unit: spelling.search(text) for unit, spelling in _SPELLINGS.items()}
    spelt_units = {unit: match for unit, match in matches.items() if match}
    if len(spelt_units) > 1:
        return Stated("other")
    if spelt_units:
        unit, match = spelt_units.popitem()
        # Such as "0.1 MPa" or "MPa/s"
        is_scaled = _FACTOR_BEFORE.search(text[: match.start()]) or _FACTOR_AFTER.match(text, match.end())
        if is_scaled:
            return Stated("other")
        return Stated("stress" if unit in MPA_PER else "strain", unit)
    if _STRAIN.search(text) and re.search("%|percent|pct", text):
        return Stated("strain", "percent_strain")
    if _OTHER_UNIT.search(_MEASURE.sub("", text)):
        return Stated("other")
    brackets_hold_no_unit = all(_REMARK.fullmatch(part) or part == "ε" for part in _BRACKETED.findall(text))
    if _OTHER_QUANTITY.search(text) or _FACTOR.search(text) or not brackets_hold_no_unit:
        return Stated("unclear")
    if _STRAIN.search(text):
        return Stated("strain")
    return Stated("stress" if _STRESS.search(text) else None)


def unit_of(heading: str, given: Unit | None) -> Unit | None:
    """Return the unit on which a heading and the user agree; None if neither speaks of one. Doubt is refused."""
    stated = stated_in(heading)
    if stated.quantity == "other":
        cause = Message(
            "gauge.another-unit",
            '"{heading}" is in another unit than those known for stress and strain; use another column, '
            'or convert it and head it "stress (MPa)"',
            heading=heading,
        )
        raise InputError(cause)
    if given is None:
        _refuse_unclear_heading(heading, stated)
        return stated.unit
    is_strain_given_as_stress = stated.quantity == "strain" and given in MPA_PER
    if stated.unit not in (None, given) or is_strain_given_as_stress:
        raise InputError(_contradiction(heading, stated, given))
    return given


def _refuse_unclear_heading(heading: str, stated: Stated) -> None:
    """Refuse a heading that cannot be read unless the user gives its unit."""
    if stated.unit is None and stated.quantity == "strain":
        cause = Message(
            "gauge.strain-without-scale",
            '"{heading}" is strain of no stated scale; give {unit_key}, as "microstrain" or "strain"',
            heading=heading,
            unit_key="unit",
        )
        raise InputError(cause)
    if stated.quantity == "unclear":
        cause = Message(
            "gauge.unclear-quantity",
            '"{heading}" may not be stress or strain; use another column, or give its unit with {unit_key}',
            heading=heading,
            unit_key="unit",
        )
        raise InputError(cause)


def _contradiction(heading: str, stated: Stated, given: Unit) -> Message:
    """Return the cause for refusing a given unit that the heading contradicts."""
    if stated.unit is None:
        held = Message("gauge.strain", "strain")
    elif stated.quantity == "strain":
        held = Message("gauge.strain-in", "strain in {unit}", unit=unit_name(stated.unit))
    else:
        held = Message("gauge.stress-in", "stress in {unit}", unit=unit_name(stated.unit))
    return Message(
        "gauge.unit-contradicted",
        '"{heading}" is {held}, not {given}; correct {unit_key} or leave it out',
        heading=heading,
        held=held,
        given=unit_name(given),
        unit_key="unit",
    )


def unit_name(unit: Unit) -> str:
    """Return a unit as it is written: its sign, or a message where it is a word."""
    return _UNIT_NAMES.get(unit, unit)


def mpa_per_unit(unit: Unit | None, modulus_mpa: float | None) -> float:
    """Return the stress in MPa for a reading of 1: uniaxial strain by Hooke's law, and MPa where there is no unit."""
    if unit is not None and unit in STRAIN_PER:
        if modulus_mpa is None:
            cause = Message(
                "gauge.needs-modulus",
                "{unit} needs {modulus_key}, such as 200000, to give stress",
                unit=unit_name(unit),
                modulus_key="modulus_mpa",
            )
            raise InputError(cause)
        return modulus_mpa * STRAIN_PER[unit]
    if modulus_mpa is not None:
        raise InputError(_idle_modulus(unit))
    return MPA_PER[unit or "mpa"]


def _idle_modulus(unit: Unit | None) -> Message:
    """Return the cause for refusing a modulus for readings that are not known to be strain."""
    if unit is None:
        return Message(
            "gauge.modulus-without-unit",
            '{modulus_key} is for strain; give {unit_key}, as "microstrain" or "strain", or remove it',
            modulus_key="modulus_mpa",
            unit_key="unit",
        )
    return Message(
        "gauge.modulus-for-stress",
        "the values are stress in {unit}; remove {modulus_key}, which is for strain",
        unit=unit_name(unit),
        modulus_key="modulus_mpa",
    )


def conversion_assumption(unit: Unit | None, modulus_mpa: float | None) -> Message:
    """Return the sentence that tells the reader how values in `unit` became stress."""
    if unit is None:
        return Message("gauge.taken-as-mpa", "The values are taken as MPa, since no unit is stated.")
    if unit == "mpa":
        return Message("gauge.in-mpa", "The values are in MPa.")
    one_unit_mpa = mpa_per_unit(unit, modulus_mpa)
    if modulus_mpa:
        return Message(
            "gauge.strain-converted",
            "The values are in {unit}, at {each_mpa:.6g} MPa each with a modulus of {modulus_mpa:,.0f} MPa.",
            unit=unit_name(unit),
            each_mpa=one_unit_mpa,
            modulus_mpa=modulus_mpa,
        )
    return Message(
        "gauge.stress-converted",
        "The values are in {unit}, at {each_mpa:.6g} MPa each.",
        unit=unit_name(unit),
        each_mpa=one_unit_mpa,
    )
