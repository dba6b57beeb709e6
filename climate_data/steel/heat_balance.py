"""Temperature of a steel plate from its heat balance with the sun, the air and the sky."""

from typing import Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from climate_data.arrays import FloatArray
from climate_data.hourly.sun_and_wind import Sky
from simulate.compiled.kernels import kernel

STEFAN_BOLTZMANN_W_M2K4 = 5.670374e-8
# Clear sky temperature = this x air temperature^1.5, in kelvin: Swinbank (1963)
SWINBANK = 0.0552
# 7,850 kg/m3 at 470 J/kgK
STEEL_HEAT_CAPACITY_MJ_M3K = 3.69
# Worked on together, so that they stay in the processor's nearest cache
_DAYS_AT_ONCE = 20


class HeatBalance(BaseModel):
    """A level plate with one face to the sky and the other to surroundings at air temperature."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    model: Literal["heat-balance"] = Field(description="Sun, wind, night sky and thermal lag")
    thickness_mm: float = Field(12.0, ge=1, le=300, description="Plate thickness, which sets the lag")
    absorptivity: float = Field(
        0.6,
        ge=0,
        le=1,
        description="Share of the sunlight that the paint absorbs: 0.35 white, 0.6 red or green, 0.85 black",
    )
    emissivity: float = Field(0.9, ge=0, le=1, description="Emissivity of the paint, for long-wave radiation")
    shade: float = Field(0.0, ge=0, le=1, description="Share of the sunlight kept off: 1 under a deck")
    sky_view: float | None = Field(
        None, ge=0, le=1, description="Share of the sky that the upper face sees; 1 - shade if left out"
    )
    wind_m_s: float | None = Field(
        None, ge=0, le=20, description="Steady wind; if left out, the file's wind or else 2 m/s"
    )
    wind_exposure: float = Field(1.0, ge=0, le=3, description="Wind at the member, divided by the wind given")
    calm_convection_w_m2k: float = Field(
        5.7, ge=1, le=30, description="Heat transfer of each face in calm air (McAdams)"
    )
    wind_convection_w_m2k: float = Field(3.8, ge=0, le=15, description="Added for each m/s of wind (McAdams)")
    heat_capacity_mj_m3k: float = Field(
        STEEL_HEAT_CAPACITY_MJ_M3K, ge=1, le=6, description="Density times specific heat of the steel"
    )
    sun_coefficient: float = Field(
        0.16,
        ge=0.1,
        le=0.3,
        description="Hargreaves-Samani, where the file has no radiation: 0.16 inland, 0.19 on the coast",
    )
    assumed_latitude_deg: float | None = Field(
        None, ge=-90, le=90, description="For the sun, with a warning, only if a weather file states no latitude"
    )


def plate_temperature(
    plate: HeatBalance,
    air_c: FloatArray,
    radiation_w_m2: FloatArray,
    wind_m_s: FloatArray,
    clear_fraction: FloatArray,
    step_s: float = 3600.0,
    before_c: tuple[float, float] | None = None,
) -> FloatArray:
    """Return the plate temperature T in C at each step, from

        rho c t dT/dt = a G - 2 h (T - Ta) - e sigma (2 T^4 - Tsky^4 - Ta^4),   h = h0 + h1 v.

    `radiation_w_m2` (G) is the mean of the step that ends at the sample, and `clear_fraction` weighs a
    clear sky against one at air temperature. `before_c` holds air and plate one step before the first;
    by default both are at the first air temperature. Each step is solved exactly for linearly changing air,
    with radiation linearised between air and the plate's equilibrium, so any step length is stable.
    """
    # A copy of the air's temperatures, which become the plate's
    temperature_c = np.array(air_c, dtype=np.float64)
    air_before_c, plate_before_c = before_c or (temperature_c[0], temperature_c[0])
    # Each step counts as a day of one step.
    sky = Sky(
        radiation_w_m2=np.array(radiation_w_m2, dtype=np.float64).reshape(-1, 1),
        sun_share=np.ones(len(clear_fraction)),
        clear_fraction=np.array(clear_fraction, dtype=np.float64),
        wind_m_s=np.array(wind_m_s, dtype=np.float64).reshape(-1, 1),
    )
    heat_in_place(plate, temperature_c, sky, (air_before_c, plate_before_c - air_before_c), step_s)
    return temperature_c


def heat_in_place(
    plate: HeatBalance, temperature_c: FloatArray, sky: Sky, state_c: tuple[float, float], step_s: float = 3600.0
) -> tuple[float, float]:
    """Turn the air's temperatures into the plate's, in place, by the heat balance of `plate_temperature`.

    `state_c` is the air's temperature and the plate's excess over it, a step before. The same at the end is returned.
    """
    air_before_c, excess_before_c = state_c
    last_air_c = float(temperature_c[-1])
    absorbed_share = plate.absorptivity * (1 - plate.shade)
    radiative_w_m2k4 = plate.emissivity * STEFAN_BOLTZMANN_W_M2K4
    sky_view = 1 - plate.shade if plate.sky_view is None else plate.sky_view
    # Both faces lose heat to the air.
    calm_convection_w_m2k = 2 * plate.calm_convection_w_m2k
    convection_per_wind = 2 * plate.wind_convection_w_m2k * plate.wind_exposure
    heat_capacity_j_m2k = 1e3 * plate.heat_capacity_mj_m3k * plate.thickness_mm
    steps_a_day = sky.radiation_w_m2.shape[1]
    scratch = np.empty((6, _DAYS_AT_ONCE * steps_a_day + 1))
    last_excess_c = _integrate(
        temperature_c,
        *sky,
        scratch,
        float(air_before_c),
        float(excess_before_c),
        absorbed_share,
        radiative_w_m2k4,
        radiative_w_m2k4 * sky_view,
        calm_convection_w_m2k,
        convection_per_wind,
        step_s / heat_capacity_j_m2k,
    )
    return last_air_c, last_excess_c


@kernel(fastmath={"contract"})
def _integrate(
    temperature: FloatArray,
    radiation: FloatArray,
    sun_share: FloatArray,
    clear: FloatArray,
    wind: FloatArray,
    scratch: FloatArray,
    air_before: float,
    excess: float,
    absorbed: float,
    radiative: float,
    to_sky: float,
    calm: float,
    windy: float,
    step_over_capacity: float,
) -> float:
    """Overwrite the air's `temperature` in C with the plate's, and return the plate's last excess over the air.

    The four arrays after it are a `Sky`, and `heat_in_place` names the numbers and their units. In each step the excess
    is the heat `gained` plus the share `kept` of the excess before.
    """
    width, capacity_over_step = radiation.shape[1], 1 / step_over_capacity
    air, sunshine, open_sky, convection = scratch[0], scratch[1], scratch[2], scratch[3]
    gained, kept = scratch[4], scratch[5]
    air[0] = air_before
    sun_row = wind_row = 0
    for first_day in range(0, len(clear), _DAYS_AT_ONCE):
        days = min(_DAYS_AT_ONCE, len(clear) - first_day)
        steps = temperature[first_day * width : (first_day + days) * width]
        for day in range(days):
            taken, lost = absorbed * sun_share[first_day + day], to_sky * clear[first_day + day]
            for step in range(width):
                # Unsigned, which spares the check for a negative index
                at = np.uint64(day * width + step)
                sunshine[at], open_sky[at] = taken * radiation[sun_row, step], lost
                convection[at] = calm + windy * wind[wind_row, step]
            sun_row = sun_row + 1 if sun_row + 1 < len(radiation) else 0
            wind_row = wind_row + 1 if wind_row + 1 < len(wind) else 0
        for i in range(len(steps)):
            air[i + 1] = steps[i]
        # Apart from the recurrence, so that these loops are vectorised
        for i in range(len(steps)):
            kelvin = air[i + 1] + 273.15
            square = kelvin * kelvin
            gain = sunshine[i] - open_sky[i] * square * square * max(1 - SWINBANK**4 * square, 0.0)
            # Newton's step from the air temperature, then the secant through that estimate
            guess = kelvin + gain / (convection[i] + 8 * radiative * square * kelvin)
            kept[i] = convection[i] + 2 * radiative * (guess * guess + square) * (guess + kelvin)
            gained[i] = gain - (air[i + 1] - air[i]) * capacity_over_step
        for i in range(len(steps)):
            conductance = kept[i]
            kept[i] = _decay(conductance * step_over_capacity)
            gained[i] *= (1 - kept[i]) / conductance
        for i in range(len(steps)):
            excess = gained[i] + kept[i] * excess
            steps[i] = air[i + 1] + excess
        air[0] = air[len(steps)]
    return excess


@kernel(inline="always")
def _decay(exponent: float) -> float:
    """Return exp(-exponent) to within 1e-9, as the 64th power of a short series. numpy's cannot be vectorised."""
    x = min(exponent, 32.0) * (-1 / 64)
    power = 1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120)))))
    eighth = ((power**2) ** 2) ** 2
    return ((eighth**2) ** 2) ** 2
