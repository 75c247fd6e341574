"""The values behind the slides' plots."""

import numpy as np
import xarray as xr

ORDER_BY_DENSITY = xr.DataArray(
    [0.989, 0.973, 0.982, 0.918, 0.753, 0.408, -0.022, -0.034, 0.000, -0.003],
    {"density": (np.arange(1, 11) * 0.05).round(2)},
)
ORDER_BY_BIAS = xr.DataArray(
    [0.076, 0.359, 0.464, 0.633, 0.845, 0.877, 0.940, 0.978],
    {"bias": [1.0, 25, 50, 100, 250, 500, 1000, 2000]},
)
CRITICAL_DENSITY = 0.21
