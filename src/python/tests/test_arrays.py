from typing import Any

import numpy as np
import pandas as pd
import pytest
from conftest import Tool
from numpy.typing import NDArray
from sklearn import config_context
from sklearn.base import clone
from sklearn.metrics import r2_score
from sklearn.model_selection import GridSearchCV, KFold, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import ifda
from ifda.sklearn import IntervalRegressor

HOURS = np.arange(24)


def limits(frame: pd.DataFrame, name: str) -> NDArray[Any]:
    """As (curves, times, 2)."""
    return frame[[f"{name}_min", f"{name}_max"]].to_numpy(copy=True).reshape(-1, 24, 2)


def pair(values: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    return values[..., 0], values[..., 1]


def test_arrays_give_what_the_table_does(train: pd.DataFrame, new: pd.DataFrame, expected: pd.DataFrame) -> None:
    data = {name: ifda.Curves(*pair(limits(train, name)), HOURS) for name in ("humidity", "temperature")}
    model = ifda.fit(data, response="humidity", predictors="temperature", method="mcm")
    temperature, humidity = limits(new, "temperature"), limits(expected, "humidity")
    temperature[2] = humidity[2] = np.nan
    with pytest.warns(ifda.IfdaWarning):
        predicted = model.predict_curves({"temperature": pair(temperature)})
    np.testing.assert_array_equal((predicted.lower, predicted.upper), pair(humidity))
    np.testing.assert_array_equal(predicted.times, HOURS)


@pytest.mark.filterwarnings("error::ifda.IfdaWarning")
def test_variables_have_their_own_grids(train: pd.DataFrame, tool: Tool) -> None:
    y, x, z = limits(train, "humidity"), limits(train, "temperature")[:, ::2], limits(train, "dewpoint")[:, 0]
    for name, values in {"y": y, "x": x, "z": z}.items():
        for side in (0, 1):
            np.savetxt(tool.folder / f"{name}{side}.csv", values[..., side], delimiter=",")
    predictors = "--predictor x=x0.csv,x1.csv --predictor z=z0.csv,z1.csv"
    tool(f"fit --response y=y0.csv,y1.csv {predictors} --basis-size 5 -o matrices.ifda")
    data = {"y": pair(y), "x": pair(x), "z": pair(z)}
    predicted = ifda.fit(data, response="y", predictors=["x", "z"], basis_size=5).predict_curves(data)
    expected = limits(tool.table(f"predict matrices.ifda {predictors}"), "y")
    np.testing.assert_array_equal((predicted.lower, predicted.upper), pair(expected))


def test_limits_may_be_stacked_or_named(model: ifda.Model, new: pd.DataFrame, expected: pd.DataFrame) -> None:
    stacked = limits(new, "temperature")
    for data in ({"temperature": stacked}, {"temperature_min": stacked[..., 0], "temperature_max": stacked[..., 1]}):
        np.testing.assert_array_equal(model.predict_curves(data).upper, limits(expected, "humidity")[..., 1])
    with pytest.raises(ifda.IfdaError, match=r"Give a tuple \(lower, upper\)"):
        model.predict({"temperature": np.stack(pair(stacked))})


def test_a_message_names_the_point(model: ifda.Model, new: pd.DataFrame) -> None:
    temperature = limits(new, "temperature")
    temperature[3, 7, 0] = np.inf
    with pytest.raises(ifda.IfdaError, match="curve 3, time 7, column 'temperature_min'"):
        model.predict({"temperature": pair(temperature)})


def test_shapes_must_agree(model: ifda.Model) -> None:
    with pytest.raises(ifda.IfdaError, match=r"shapes \(3, 4\) and \(4, 3\)"):
        ifda.Curves(np.zeros((3, 4)), np.zeros((4, 3)))
    with pytest.raises(ifda.IfdaError, match="numbers of rows"):
        ifda.fit({"y": np.zeros((3, 4)), "x": np.zeros((4, 4))}, response="y", predictors="x")
    with pytest.raises(ifda.IfdaError, match="'temperature' has 12 columns, and had 24"):
        model.predict({"temperature": np.zeros((3, 12))})


def test_the_estimator_is_the_tool(train: pd.DataFrame, new: pd.DataFrame, expected: pd.DataFrame) -> None:
    estimator = clone(IntervalRegressor("mcm", x_times=HOURS, y_times=HOURS, seed=1))
    estimator.fit(limits(train, "temperature"), limits(train, "humidity"))
    X, y, predicted = limits(new, "temperature"), limits(new, "humidity"), limits(expected, "humidity")
    np.testing.assert_array_equal(estimator.predict(X), predicted)
    r2 = r2_score(y.reshape(len(y), -1), predicted.reshape(len(y), -1), multioutput="variance_weighted")
    assert estimator.score(X, y) == pytest.approx(r2)


def test_cross_validation_finds_an_exact_relation() -> None:
    X = np.random.default_rng(1).normal(size=(30, 2))
    centre = 3 * X[:, 0] - X[:, 1]
    scores = cross_val_score(IntervalRegressor("crm"), X, np.stack([centre - 1, centre + 1], axis=-1), cv=2)
    assert scores == pytest.approx([1, 1])


def test_a_search_sets_any_option(train: pd.DataFrame) -> None:
    X = np.stack([limits(train, "temperature"), limits(train, "dewpoint")], axis=1)
    search = GridSearchCV(IntervalRegressor("crm"), {"penalty": [1e12, 1e-3]}, cv=KFold(2), error_score="raise")
    assert search.fit(X, limits(train, "humidity")).best_params_ == {"penalty": 1e-3}
    assert search.best_estimator_.model_.summary["equations"][0]["lambda"] == 1e-3


def noisy_plane() -> tuple[pd.DataFrame, NDArray[Any]]:
    values = np.random.default_rng(1).normal(size=(30, 3))
    centre = values @ [3, -1, 1]
    return pd.DataFrame(values[:, :2], columns=["a", "b"]), np.stack([centre - 1, centre + 1], axis=-1)


def test_other_columns_are_refused() -> None:
    X, y = noisy_plane()
    estimator = IntervalRegressor("crm").fit(X, y)
    assert (list(estimator.feature_names_in_), estimator.n_features_in_) == (["a", "b"], 2)
    with pytest.raises(ValueError, match="same order"):
        estimator.predict(X[["b", "a"]])


def test_a_misspelt_parameter_is_refused_at_once() -> None:
    with pytest.raises(ValueError, match="no parameter `basis_sise`. Did you mean `basis_size`"):
        IntervalRegressor(basis_sise=5)
    with pytest.raises(ValueError, match="no parameter `metod`. Did you mean `method`"):
        IntervalRegressor().set_params(metod="crm")


def test_a_pipeline_scores_with_routed_weights() -> None:
    X, y = noisy_plane()
    weights = np.arange(30.0)
    with config_context(enable_metadata_routing=True):
        pipeline = make_pipeline(StandardScaler(), IntervalRegressor("crm")).fit(X, y)
        predicted = pipeline.predict(X)
        assert pipeline.score(X, y) == pytest.approx(r2_score(y, predicted))
        pipeline[-1].set_score_request(sample_weight=True)
        weighted = pipeline.score(X, y, sample_weight=weights)
    assert weighted == pytest.approx(r2_score(y, predicted, sample_weight=weights))
