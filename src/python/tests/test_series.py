"""The dynamic model of a dated series."""

import datetime
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import Tool, assert_same

import ifda


@pytest.fixture(scope="module")
def shops() -> pd.DataFrame:
    """Sales are 100, plus 20 on Saturdays, plus 3 a degree."""
    noise = np.random.default_rng(1)
    days = pd.date_range("2021-01-04", periods=140)
    frame = pd.DataFrame({"shop": np.repeat(["007", "a, b"], len(days)), "day": np.tile(days, 2)})
    frame["heat"] = noise.uniform(0, 10, len(frame))
    frame["sales"] = 100 + 20 * (frame["day"].dt.dayofweek == 5) + 3 * frame["heat"] + noise.normal(size=len(frame))
    return frame


def test_a_series_needs_no_predictor_and_its_forecast_no_data(tool: Tool, daily: pd.DataFrame) -> None:
    tool("fit daily.csv --id airport --time time --response temperature -o series.ifda")
    expected = tool.table("forecast series.ifda --level 0.8,0.95", parse_dates=["time", "origin"])
    model = ifda.fit(daily, id="airport", time="time", response="temperature")
    assert repr(model) == "<ifda.Model dynamic: temperature ~ 1>"
    assert_same(model.forecast(level=[0.8, 0.95]), expected)
    assert_same(ifda.load(tool.folder / "series.ifda").forecast(level=[0.8, 0.95]), expected)
    assert "<h1>Next week</h1>" in model.report(horizon=1, title="Next week").html


def test_updating_gives_the_forecast_of_replaying(shops: pd.DataFrame, tmp_path: Path) -> None:
    known, ahead = shops[shops["day"] < "2021-05-17"], shops[shops["day"] >= "2021-05-17"]
    first = ifda.fit(
        known[known["day"] < "2021-05-10"], id="shop", time="day", response="sales", predictors="heat", method="dynamic"
    )
    first.update(known[known["day"] >= "2021-05-10"]).save(tmp_path / "model")
    forecast = ifda.load(tmp_path / "model").forecast(ahead.drop(columns="sales"), level=0.9)
    assert list(forecast) == ["shop", "day", "origin", "step", "sales", "sales_lo", "sales_hi"]
    assert_same(forecast[["shop", "day"]], ahead[["shop", "day"]].reset_index(drop=True))
    np.testing.assert_allclose(forecast["sales"], ahead["sales"], atol=5)
    assert_same(first.forecast(pd.concat([known, ahead.drop(columns="sales")]), level=0.9), forecast)
    with pytest.raises(ifda.IfdaError, match="hole from 2021-05-10"):
        first.update(ahead)


def test_results_have_the_columns_of_the_frame(shops: pd.DataFrame) -> None:
    prices = shops.assign(Low=shops["sales"] - 2, High=shops["sales"] + 2)
    model = ifda.fit(prices, id="shop", time="day", response={"p": ("Low", "High")}, past="sales", log=False)
    assert [x["name"] for x in model.summary["past"]] == ["sales"]
    predicted = pickle.loads(pickle.dumps(model)).predict
    with pytest.warns(ifda.IfdaWarning, match="first period"):
        assert list(predicted(prices)) == ["shop", "day", "Low", "High"]
    week = model.coefficients().query("shop == '007' and kind == 'week'")
    assert week.loc[week["High"].idxmax(), "label"] == "Saturday"


def test_plain_numbers_have_one_column_of_residuals(shops: pd.DataFrame) -> None:
    model = ifda.fit(shops, id="shop", time="day", response="sales", predictors="heat", method="dynamic", report=False)
    fitted, residuals = model.fitted(), model.residuals()
    observed = fitted[["shop", "day"]].merge(shops)["sales"]
    np.testing.assert_allclose(fitted["sales"] + residuals["sales"], observed)
    assert residuals["sales"].std() < 2


def test_a_forecast_without_data_keeps_the_zone() -> None:
    hours = pd.date_range("2021-03-01", "2021-03-28", freq="h", tz="Europe/Berlin", inclusive="left")
    frame = pd.DataFrame({"at": hours, "y": np.sin(hours.hour)})
    ahead = ifda.fit(frame, time="at", response="y", report=False).forecast()
    short_day = pd.date_range("2021-03-28", periods=23, freq="h", tz="Europe/Berlin")
    assert list(ahead["at"]) == list(short_day)
    assert ahead["at"].dtype == frame["at"].dtype


def test_a_backtest_scores_ones_own_predictions_on_their_rows(shops: pd.DataFrame) -> None:
    dated = shops.assign(day=shops["day"].dt.date)
    late = dated[shops["day"] >= "2021-05-01"]
    own = {"high": late.assign(sales=late["sales"] + 2), "low": late.assign(low=late["sales"] - 3)}
    with pytest.warns(ifda.IfdaWarning, match="'high' has no prediction"):
        result = ifda.evaluate(
            dated, id="shop", time="day", response="sales", past="heat", forward=1, compare=own, predictions=True
        )
    errors = result.scores.set_index("method")["mae"]
    np.testing.assert_allclose(errors[["high", "low"]], [2, 3])
    assert result.predictions is not None
    held = result.predictions[result.predictions["method"] == "dynamic"].reset_index(drop=True)
    assert_same(held[["shop", "day"]], late[["shop", "day"]].reset_index(drop=True))
    assert errors["dynamic"] == pytest.approx(np.abs(held["sales"] - late["sales"].to_numpy()).mean())
    assert {day.strftime("%A") for day in held["origin"]} == {"Sunday"}
    assert type(held["origin"][0]) is type(held["day"][0])


def test_a_backtest_starts_at_a_time_of_day() -> None:
    hours = pd.date_range("2021-03-01", periods=120, freq="6h")
    frame = pd.DataFrame({"at": hours, "y": np.random.default_rng(1).normal(size=len(hours))})
    own = frame.assign(y=0.0)
    noon = datetime.time(12)
    result = ifda.evaluate(frame, time="at", response="y", origin=noon, forward=1, compare=own, predictions=True)
    held = result.predictions
    assert held is not None
    assert (held["at"].dt.normalize() - held["origin"] == pd.Timedelta(hours=18)).all()
    assert result.scores.set_index("method")["mae"]["own"] == pytest.approx(frame["y"][60:].abs().mean())
