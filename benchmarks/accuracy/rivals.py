"""What an analyst would fit instead. Each predicts `low` and `high` for a table of dated rows."""

import numpy as np
import pandas as pd
from lightgbm import LGBMRegressor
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


def range_model(days: pd.DataFrame) -> Array:
    """The last close, plus Corsi's HAR regression on the mean range of the last 1, 5 and 22 days."""
    close, ranges = days[["close"]].shift().to_numpy(), (days["high"] - days["low"]).shift()
    design = np.column_stack([np.ones(len(days)), *(ranges.rolling(length).mean() for length in (1, 5, 22))])
    return np.asarray(close + regress(design, days[LIMITS].to_numpy() - close, days["is_training"].to_numpy()))


def boosted(rows: pd.DataFrame, known: list[str]) -> Array:
    """An untuned LightGBM for each limit, from the midnight before: on the calendar, lags and the known columns."""
    station, time, day = rows["station"], rows["date"], pd.Timedelta(days=1)
    midnight, step = time.dt.normalize(), time.diff().mode()[0]

    def at(values: pd.DataFrame, when: pd.Series) -> pd.DataFrame:
        return values.set_axis([station, time]).reindex(pd.MultiIndex.from_arrays([station, when]))

    def daily_mean(values: pd.DataFrame) -> pd.DataFrame:
        return values.groupby([station, midnight]).transform("mean")

    y, x = rows[LIMITS], rows[known]
    calendar = [time.dt.hour, time.dt.dayofweek, time.dt.dayofyear, pd.factorize(station)[0]]
    lags = [at(daily_mean(y), time - day), *(at(y, time - n * day) for n in (1, 2, 7)), at(y, midnight - step)]
    ahead = [x, daily_mean(x), at(x, time - step), at(x, time - day)] if known else []
    features = np.column_stack(calendar + lags + ahead)
    usable = (rows["is_training"] & y.notna().all(axis=1)).to_numpy()
    trees = LGBMRegressor(
        n_estimators=600, learning_rate=0.03, subsample=0.8, subsample_freq=1, colsample_bytree=0.7, verbose=-1
    )
    return np.column_stack([trees.fit(features[usable], y[limit][usable]).predict(features) for limit in LIMITS])
