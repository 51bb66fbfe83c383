import json
import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from conftest import LAGGED, LAGGED_FLAGS, WEEKLY, WEEKLY_FLAGS, Tool, assert_same, weekly

import ifda


def test_predictions_and_coefficients_are_the_tools(model: ifda.Model, new: pd.DataFrame, tool: Tool) -> None:
    assert_same(model.predict(new, level=0.95), tool.table("predict weekly.ifda test.csv --level 0.95"))
    assert_same(model.coefficients(points=5), tool.table("coefficients weekly.ifda --points 5"))
    assert model.summary["training"] == json.loads(tool("show weekly.ifda --json"))["training"]
    assert str(model) == tool("show weekly.ifda").rstrip()


def test_any_option_reaches_the_tool(train: pd.DataFrame, new: pd.DataFrame, tool: Tool) -> None:
    flags = "--method crm --basis-size 6,dewpoint=5 --penalty 0.25 --log humidity --predictor dewpoint --seed 7"
    tool(f"fit train.csv {WEEKLY_FLAGS} {flags} -o options.ifda")
    model = ifda.fit(
        train,
        **weekly(predictors=["temperature", {"dewpoint": ("dewpoint_min", "dewpoint_max")}], method="crm"),
        basis_size=[6, {"dewpoint": 5}],
        penalty=np.float64(0.25),
        log="humidity",
        seed=np.int64(7),
        scalar=False,
        tolerance=None,
    )
    expected = tool.table("predict options.ifda test.csv --level 0.9 --simultaneous")
    assert_same(model.predict(new, level=0.9, simultaneous=True), expected)


def test_a_fast_fit_goes_on_from_its_checkpoint(train: pd.DataFrame, tool: Tool, tmp_path: Path) -> None:
    flags = "-B 600 --fast --precision single --backend cpu"
    expected = json.loads(tool(f"fit train.csv {WEEKLY_FLAGS} {flags} --json"))
    options = weekly(fast=True, precision="single", backend="cpu", checkpoint=tmp_path / "a, b=c", report=False)
    ifda.fit(train, **options, resamples=600)
    summary = ifda.fit(train, **options, resamples=600).summary
    assert (summary["fast"], summary["precision"], summary["training"]) == (True, "single", expected["training"])
    assert "checkpoint" in [share["worker"] for share in summary["shares"]]


def test_fast_false_asks_for_the_plain_average(train: pd.DataFrame) -> None:
    assert not ifda.fit(train, **WEEKLY, fast=False, resamples=50, report=False).summary["fast"]


def test_back_ends_and_devices_can_be_named(train: pd.DataFrame) -> None:
    assert ifda.devices().set_index("backend").loc["cpu", "usable"]
    assert ifda.fit(train, **WEEKLY, backend="mathnet", resamples=5, report=False).summary["backend"] == "mathnet"
    with pytest.raises(ifda.IfdaError, match=r"`ifda\.devices\(\)` lists the devices \(`device`\)"):
        ifda.fit(train, **WEEKLY, backend="cuda", device=[98, 99])


def test_an_additive_model_reads_parquet_and_groups(daily: pd.DataFrame, tool: Tool) -> None:
    tool("aggregate hourly.csv --id airport --time time --value temperature --every day -o daily.parquet")
    tool(f"fit daily.csv {LAGGED_FLAGS} --method additive --terms intercept,past --group airport -o additive.ifda")
    path = tool.folder / "daily.parquet"
    options: dict[str, Any] = {"method": "additive", "terms": ["intercept", "past"], "group": "airport"}
    model = ifda.fit(path, **LAGGED | options, report=False)
    expected = tool.table("forecast additive.ifda daily.csv --level 0.9 --bands adaptive", parse_dates=[1, 2])
    assert_same(model.forecast(daily, level=0.9, bands="adaptive"), expected)
    assert "<h1>Forecast" in model.report(daily, horizon=2).html


def test_all_seventeen_digits_go_both_ways(tool: Tool) -> None:
    frame = tool.table("simulate --curves 30 --points 12")
    tool("simulate --curves 30 --points 12 -o simulated.csv")
    tool("fit simulated.csv --id curve --time time --response y --predictor x1 -B 50 -o simulated.ifda")
    model = ifda.fit(frame, id="curve", time="time", response="y", predictors="x1", resamples=50.0)
    assert_same(model.predict(frame), tool.table("predict simulated.ifda simulated.csv"))


def test_a_model_travels(model: ifda.Model, new: pd.DataFrame, expected: pd.DataFrame, tool: Tool) -> None:
    assert_same(pickle.loads(pickle.dumps(model)).predict(new), expected)
    assert_same(ifda.load(tool.folder / "weekly.ifda").predict(tool.folder / "test.csv"), expected)
    model.save(tool.folder / "saved.ifda")
    assert_same(tool.table("predict saved.ifda test.csv"), expected)


def test_the_default_compares_the_methods(train: pd.DataFrame) -> None:
    summary = ifda.fit(train[train["hour"] == 12], **weekly(time=None, method=None), scalar=True, report=False).summary
    assert {"mcm", "crm", "additive"} <= {candidate["method"] for candidate in summary["selection"]["candidates"]}


def test_fitted_values_are_least_squares_and_are_saved_only_if_asked(train: pd.DataFrame, tmp_path: Path) -> None:
    noon = train[train["hour"] == 12].drop(columns="hour").reset_index(drop=True)
    x, y = noon["temperature_min"].to_numpy(copy=True), noon["humidity_min"].to_numpy(copy=True)
    line = np.polyval(np.polyfit(x, y, 1), x)
    plain, kept = (ifda.fit(noon, **weekly(time=None, method="flm"), keep_data=keeps) for keeps in (False, True))
    noon["temperature_min"] = 0.0
    plain.save(tmp_path / "plain")
    kept.save(tmp_path / "kept")
    assert plain.fitted()["week"].tolist() == noon["week"].tolist()
    assert plain.fitted()["humidity_min"].to_numpy() == pytest.approx(line)
    for model in (plain, ifda.load(tmp_path / "kept"), pickle.loads(pickle.dumps(kept))):
        assert model.residuals()["humidity_min"].to_numpy() == pytest.approx(y - line)
    for content in ((tmp_path / "plain").read_bytes(), pickle.dumps(plain)):
        assert b"EWR-W01" not in content
        assert y[:4].tobytes() not in content
    for model in (ifda.load(tmp_path / "plain"), pickle.loads(pickle.dumps(plain))):
        with pytest.raises(ifda.IfdaError, match="`keep_data`"):
            model.fitted()


def test_a_file_that_has_changed_gives_no_fitted_values(train: pd.DataFrame, tmp_path: Path) -> None:
    train.to_csv(tmp_path / "train.csv", index=False)
    model = ifda.fit(tmp_path / "train.csv", **WEEKLY, report=False)
    assert len(model.fitted()) == train["humidity_min"].count()
    train[24:].to_csv(tmp_path / "train.csv", index=False)
    with pytest.raises(ifda.IfdaError, match="has changed since the fit"):
        model.fitted()


def test_evaluation_is_the_tools(train: pd.DataFrame, new: pd.DataFrame, tool: Tool) -> None:
    line = f"evaluate train.csv {WEEKLY_FLAGS} --method crm,cm --test test.csv --json --predictions held.csv"
    expected = json.loads(tool(line))
    result = ifda.evaluate(train, **weekly(method=["crm", "cm"]), test=new, predictions=True)
    assert_same(result.scores, pd.DataFrame(expected.pop("methods")))
    assert result.summary == expected
    assert result.predictions is not None
    assert_same(result.predictions, pd.read_csv(tool.folder / "held.csv", float_precision="round_trip"))


def test_a_backtest_has_dated_steps(daily: pd.DataFrame, tool: Tool) -> None:
    line = f"evaluate daily.csv {LAGGED_FLAGS} --method crm --forward month --from 2013-10-01 --csv"
    start = pd.Timestamp("2013-10-01")
    result = ifda.evaluate(daily, **LAGGED, forward="month", from_=start, by_split=True)
    assert_same(result.scores, tool.table(line, parse_dates=["from", "to"]))


def test_a_forecast_is_the_tools(daily: pd.DataFrame, tool: Tool) -> None:
    line = "forecast daily.ifda daily.csv --horizon 2 --level 0.5,0.8 --bounds 30,"
    forecast = ifda.fit(daily, **LAGGED).forecast(daily, horizon=2, level=[0.5, 0.8], bounds=(30, np.inf))
    # A band that is cut to 30 throughout would be read as integers.
    expected = tool.table(line, parse_dates=["time", "origin"], dtype=dict.fromkeys(range(4, 14), float))
    pd.testing.assert_frame_equal(forecast, expected, check_exact=True)


def test_a_report_shows_in_a_notebook(model: ifda.Model, new: pd.DataFrame, tmp_path: Path) -> None:
    shown = model.report()._repr_html_()
    assert shown.startswith('<iframe srcdoc="&lt;!DOCTYPE html&gt;')
    assert "&lt;svg" in shown
    model.report(new, level=0.9).save(tmp_path / "page.html")
    assert "Predictions of new curves" in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_a_report_goes_to_a_relative_path(train: pd.DataFrame, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    shown = ifda.fit(train[:-22], **WEEKLY, report="-page.html").report().html
    assert "</b> data: left out 1 curve" in shown
    assert "<svg" in (tmp_path / "-page.html").read_text(encoding="utf-8")
