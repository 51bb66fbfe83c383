from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import polars as pl
import pytest
from conftest import LAGGED, WEEKLY, WEEKLY_FLAGS, Tool, assert_same, weekly

import ifda

ODD_IDS = ["007", "7", "7.0", "NA", "=1+1", "'=1+1", " a", "a", "a ", 'say "a", b', "two\nlines", "-x", "Zürich", "1e3"]


def numbered(frame: pd.DataFrame) -> pd.Series:
    return pd.Series(frame["week"].factorize()[0])


@pytest.mark.parametrize(
    "to_ids",
    [
        lambda n: n.map(lambda i: ODD_IDS[i] if i < len(ODD_IDS) else f"{i:03}"),
        lambda n: n + 2**62,
        lambda n: n.astype("Int16"),
        lambda n: n / 10,
        lambda n: n.astype(pd.CategoricalDtype(list(range(50, -1, -1)), ordered=True)),
        lambda n: pd.Timestamp("2020-03-01", tz="Europe/Paris") + pd.to_timedelta(n, unit="D"),
    ],
)
def test_ids_come_back_as_they_went_in(
    to_ids: Callable[[pd.Series], pd.Series], model: ifda.Model, new: pd.DataFrame, expected: pd.DataFrame
) -> None:
    predicted = model.predict(new.assign(week=to_ids(numbered(new))))
    pd.testing.assert_frame_equal(predicted, expected.assign(week=to_ids(numbered(expected))), check_exact=True)


@pytest.mark.parametrize(
    ("id", "time", "response", "predictor"),
    [
        ("--help", "-o", "a=b,c", "$(touch x); `y` | z"),
        (" week ", 'the "hour"\n(local)', "=SUM(A1)", "range: 温度"),
        (2, 1, "3", "4"),
        ("age_min", "age_max", "humidité", "a b"),
    ],
)
def test_any_name_stays_a_name(
    id: Any, time: Any, response: str, predictor: str, train: pd.DataFrame, new: pd.DataFrame, expected: pd.DataFrame
) -> None:
    names = {"week": id, "hour": time, "humidity_min": f"{response}_min", "humidity_max": f"{response}_max"}
    names |= {"temperature_min": f"{predictor} <", "temperature_max": f"{predictor} >"}
    model = ifda.fit(
        train.rename(columns=names),
        id=id,
        time=time,
        response=response,
        predictors={predictor: (f"{predictor} <", f"{predictor} >")},
        basis_size={predictor: 10},
        method="mcm",
    )
    pd.testing.assert_frame_equal(
        model.predict(new.rename(columns=names)), expected.rename(columns=names), check_exact=True
    )
    assert set(model.coefficients(points=2)["term"]) == {"(intercept)", predictor}
    assert model.summary["response"]["name"] == response


def test_a_model_file_has_a_name_as_it_was_given(train: pd.DataFrame) -> None:
    odd = train.rename(columns={"humidity_min": "a=b,c:d_min", "humidity_max": "a=b,c:d_max"})
    model = ifda.fit(odd, response="a=b,c:d", predictors="temperature", id="week", time="hour", method="cm")
    assert b"a=b,c:d" in model._content


@pytest.mark.parametrize(
    "to_times",
    [
        lambda days: days,
        lambda days: days.dt.as_unit("s").dt.tz_localize("America/New_York"),
        lambda days: days.dt.date,
        lambda days: days.dt.to_period("D"),
        lambda days: days.dt.strftime("%Y-%m-%d"),
    ],
)
def test_dates_keep_their_type_past_the_data(
    to_times: Callable[[pd.Series], pd.Series], daily: pd.DataFrame, tool: Tool
) -> None:
    frame = daily.assign(time=to_times(daily["time"])).set_index(["airport", "time"])
    expected = tool.table("predict daily.ifda daily.csv", parse_dates=["time"])
    assert expected["time"].max() > daily["time"].max()
    predicted = ifda.fit(frame, **LAGGED, report=False).predict(frame)
    pd.testing.assert_frame_equal(predicted, expected.assign(time=to_times(expected["time"])), check_exact=True)


@pytest.mark.parametrize("to_times", [lambda hours: hours, lambda hours: (hours + pd.Timestamp(0)).dt.time])
def test_times_of_day_keep_their_type(
    to_times: Callable[[pd.Series], pd.Series], train: pd.DataFrame, new: pd.DataFrame, expected: pd.DataFrame
) -> None:
    def timed(frame: pd.DataFrame) -> pd.DataFrame:
        return frame.assign(hour=to_times(pd.to_timedelta(frame["hour"], unit="h")))

    predicted = ifda.fit(timed(train), **WEEKLY, report=False).predict(timed(new))
    pd.testing.assert_frame_equal(predicted, timed(expected), check_exact=True)


@pytest.mark.parametrize("levels", [pd.Categorical([1, 2, 3]), pd.Categorical(["EU", "NA", "OC"]), ["007", "07", "7"]])
def test_a_factor_is_known_by_its_type(levels: Any, train: pd.DataFrame, tool: Tool) -> None:
    airports = train["week"].str[:3]
    train.assign(site=airports).to_csv(tool.folder / "sites.csv", index=False)
    tool(f"fit sites.csv {WEEKLY_FLAGS} --predictor site --method crm -o sites.ifda")
    frame = train.assign(site=pd.Series(levels).take(airports.factorize()[0]).array)
    model = ifda.fit(frame, **weekly(predictors=["temperature", "site"], method="crm"), report=False)
    assert sorted(model.summary["predictors"][1]["levels"]) == [str(level) for level in levels]
    assert_same(model.predict(frame), tool.table("predict sites.ifda sites.csv"))


@pytest.mark.parametrize("dtype", ["float64", "Float64", "object"])
def test_missing_values_are_gaps(dtype: Any, model: ifda.Model, new: pd.DataFrame, tool: Tool) -> None:
    gappy = new.assign(temperature_min=new["temperature_min"].astype(dtype).mask(new.index % 17 == 3))
    gappy.to_csv(tool.folder / "gappy.csv", index=False)
    with pytest.warns(ifda.IfdaWarning, match="temperature"):
        predicted = model.predict(gappy)
    assert_same(predicted, tool.table("predict weekly.ifda gappy.csv"))


def test_an_empty_row_keeps_its_number() -> None:
    x = np.array([1.234, np.nan, 2.345, 4.567, 5.678, 7.891, 9.123])
    frame = pd.DataFrame({"x": x, "y_min": 2 * x, "y_max": 2 * x + 1})
    predicted = ifda.fit(frame, response="y", predictors="x", method="crm").predict(frame)
    assert predicted["row"].tolist() == [1, 3, 4, 5, 6, 7]
    assert predicted["y_min"].to_numpy() == pytest.approx(2 * x[~np.isnan(x)])


def test_a_missing_id_is_refused(model: ifda.Model, new: pd.DataFrame) -> None:
    with pytest.raises(ifda.IfdaError, match="data, row 5, column 'week': the id is empty"):
        model.predict(new.assign(week=numbered(new).mask(new.index == 5)))


def test_a_polars_frame_is_a_frame(daily: pd.DataFrame, tool: Tool) -> None:
    frame = pl.read_csv(tool.folder / "daily.csv", try_parse_dates=True).with_columns(
        pl.col("airport").cast(pl.Categorical), pl.col("time").cast(pl.Datetime).dt.replace_time_zone("Asia/Tokyo")
    )
    predicted = ifda.fit(frame, **LAGGED, report=False).predict(frame.lazy())
    expected = tool.table("predict daily.ifda daily.csv", parse_dates=["time"])
    assert predicted["time"].tolist() == expected["time"].dt.tz_localize("Asia/Tokyo").tolist()
    assert_same(predicted.iloc[:, 2:], expected.iloc[:, 2:])


def test_a_dataset_is_read_by_its_dimensions(train: pd.DataFrame, new: pd.DataFrame, expected: pd.DataFrame) -> None:
    def dataset(frame: pd.DataFrame) -> Any:
        cube: Any = frame.set_index(["hour", "week"]).to_xarray()
        return cube.assign(hour_edges=(("hour", "edge"), np.zeros((24, 2))))

    predicted = ifda.fit(dataset(train), **WEEKLY, report=False).predict(dataset(new))
    pd.testing.assert_frame_equal(predicted, expected, atol=0.05, check_dtype=False)
