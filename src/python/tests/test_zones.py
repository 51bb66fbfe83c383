"""A time with a zone is an instant, whatever the zone that a frame shows it in."""

from typing import Any

import numpy as np
import pandas as pd
import pytest

import ifda

DAILY: dict[str, Any] = {"time": "time", "period": "day", "response": "y", "predictors": "x", "method": "crm"}


def readings(start: str, zone: str) -> pd.DataFrame:
    """Twenty days of hours, with y = 2x and x a ramp of random height over each day of the zone's clock."""
    levels = np.outer(np.random.default_rng(1).normal(size=20), np.arange(1, 25)).ravel()
    return pd.DataFrame({"time": pd.date_range(start, periods=480, freq="h", tz=zone), "x": levels, "y": 2 * levels})


@pytest.mark.parametrize("zone", ["Australia/Sydney", "America/St_Johns", "+05:45"])
@pytest.mark.parametrize("shown_in", ["UTC", "Asia/Tokyo"])
def test_new_data_in_another_zone_and_season_are_put_on_the_models_clock(zone: str, shown_in: str) -> None:
    model = ifda.fit(readings("2021-01-01", zone), **DAILY, report=False)
    new = readings("2021-07-01", zone)
    new["time"] = new["time"].dt.tz_convert(shown_in)
    with pytest.warns(ifda.IfdaWarning, match="converted 480 times"):
        predicted = model.predict(new)
    pd.testing.assert_series_equal(predicted["time"], new["time"])
    np.testing.assert_allclose(predicted["y_min"], new["y"], atol=1e-8)
