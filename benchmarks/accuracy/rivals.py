"""Plain regressions that a statistician would fit instead. Each predicts `low` and `high` for a table of days."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array = NDArray[np.float64]
LIMITS = ["low", "high"]


def regress(design: Array, response: Array, is_training: NDArray[np.bool_]) -> Array:
    usable = is_training & np.isfinite(np.hstack([design, response])).all(axis=1)
    slopes = np.linalg.lstsq(design[usable], response[usable])[0]
    return np.asarray(design @ slopes)


def seasonal(days: pd.DataFrame, predictors: list[str]) -> Array:
    """On the same day's predictors, each with a slope that follows three annual harmonics."""
    columns = pd.get_dummies(days[predictors], drop_first=True, dtype=float)
    columns = ((columns - columns.mean()) / columns.std()).assign(intercept=1.0)
    angles = np.outer(days["date"].dt.dayofyear, [1, 2, 3]) * 2 * np.pi / 365.25
    waves = np.hstack([np.ones((len(days), 1)), np.cos(angles), np.sin(angles)])
    design = np.hstack([columns[[name]].to_numpy() * waves for name in columns])
    return regress(design, days[LIMITS].to_numpy(), days["is_training"].to_numpy())


def period_before(days: pd.DataFrame, values: Array, period: str, summary: str) -> Array:
    """For each day, the `last` or the `mean` of its series' values in the previous week or month."""
    periods = days["date"].dt.to_period(period[0].upper())
    summaries = pd.DataFrame(values, index=days.index).groupby([days["station"], periods + 1]).agg(summary)
    return np.asarray(summaries.reindex(pd.MultiIndex.from_arrays([days["station"], periods])))


def random_walk(days: pd.DataFrame, period: str) -> Array:
    return period_before(days, days[LIMITS].to_numpy(), period, "last")


def persistence(days: pd.DataFrame, period: str) -> Array:
    """Each station's season, plus a regression for each day ahead on the last and the mean departure from it."""
    predicted = seasonal(days, ["station"])
    departures = days[LIMITS].to_numpy() - predicted
    past = np.hstack([period_before(days, departures, period, summary) for summary in ("last", "mean")])
    days_ahead = (days["date"].dt.weekday if period == "week" else days["date"].dt.day).to_numpy()
    for ahead in np.unique(days_ahead):
        rows = days_ahead == ahead
        predicted[rows] += regress(past[rows], departures[rows], days["is_training"].to_numpy()[rows])
    return predicted
