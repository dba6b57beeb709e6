"""The 365-day year that every model works in."""

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]

DAYS = 365
HOURS = 24 * DAYS
DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
# Days of the year count from 0, which is 1 January.
MONTH_OF_DAY = np.repeat(np.arange(1, 13, dtype=np.int64), DAYS_IN_MONTH)
MIDDLE_OF_MONTH = np.cumsum(DAYS_IN_MONTH) - (DAYS_IN_MONTH + 1) / 2
