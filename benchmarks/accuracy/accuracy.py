"""Prints the guide's table of held-out errors, through `ifda fit` and `ifda predict` with no option but the method.

usage: accuracy.py IFDA DATA, where DATA is a folder with oman/, nyc/ and field/.
"""

import io
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import rivals
from rivals import LIMITS, Array

METHODS = ["additive", "auto", "mcm"]
Score = Callable[[str], float]


def ifda(*arguments: str | Path) -> str:
    return subprocess.run([sys.argv[1], *arguments], check=True, capture_output=True, text=True).stdout


def predict(train: pd.DataFrame, new: pd.DataFrame, options: str, method: str) -> pd.DataFrame:
    with tempfile.TemporaryDirectory() as folder:
        train_file, new_file, model = (Path(folder, name) for name in ("train.csv", "new.csv", "model.ifda"))
        train.to_csv(train_file, index=False)
        new.to_csv(new_file, index=False)
        ifda("fit", train_file, *options.split(), "--method", method, "-o", model)
        return pd.read_csv(io.StringIO(ifda("predict", model, new_file)))


def mse(splits: list[tuple[pd.DataFrame, pd.DataFrame]], variables: str, method: str) -> float:
    """Of curves whose id and time are the first two columns. The first variable is the response."""
    response, *predictors = variables.split()
    errors = []
    for train, test in splits:
        keys, limits = list(train.columns[:2]), [f"{response}_min", f"{response}_max"]
        options = " --predictor ".join([f"--id {keys[0]} --time {keys[1]} --response {response}", *predictors])
        predicted = predict(train, test, options, method)
        errors.append((predicted.set_index(keys)[limits] - test.set_index(keys)[limits]).pow(2).mean().mean())
    return float(np.mean(errors))


def over_rival(days: pd.DataFrame, rival: Array, options: str, method: str) -> float:
    """The MSE over the rival's, on the later days that both predict."""
    options = f"--id station --time date --response y=low,high {options}"
    predicted = predict(days[days["is_training"]], days, options, method).astype({"date": days["date"].dtype})
    own = days.merge(predicted, how="left", on=["station", "date"])[["y_min", "y_max"]].to_numpy()
    observed = days[LIMITS].to_numpy()
    if "--log" in options:
        own, rival, observed = np.log(own), np.log(rival), np.log(observed)
    tested = ~days["is_training"] & np.isfinite(np.hstack([own, rival, observed])).all(axis=1)
    return float(np.square(own - observed)[tested].sum() / np.square(rival - observed)[tested].sum())


def curves(data: Path) -> Iterator[tuple[str, Score]]:
    oman = pd.read_csv(data / "oman/all.csv")
    is_tested = [oman["station"].isin(ids.split()) for ids in pd.read_csv(data / "oman/splits.csv")["test_stations"]]
    splits = [(oman[~rows], oman[rows]) for rows in is_tested]
    yield "Oman, 25 splits", partial(mse, splits, "evaporation temperature humidity")
    split = pd.read_csv(data / "nyc/train.csv"), pd.read_csv(data / "nyc/test.csv")
    yield "New York", partial(mse, [split], "humidity temperature dewpoint")
    simulated = pd.read_csv(io.StringIO(ifda("simulate", "--case", "2")))
    yield "The paper's simulation", partial(mse, [(simulated[:10_000], simulated[10_000:])], "y x1 x2 x3")


def series(data: Path) -> Iterator[tuple[str, Score]]:
    def read(file: str, until: str, **names: str) -> pd.DataFrame:
        days = pd.read_csv(data / "field" / file, na_values=["-9999"]).rename(columns=names)
        dates = pd.to_datetime(days["date"])
        # A prefix keeps a numeric id text, here and in the predictions.
        stations = "at " + days["station"].astype(str) if "station" in days else "index"
        return days.assign(station=stations, date=dates, is_training=dates < until)

    australia = read("australia.csv", "2015", temp_min="low", temp_max="high")
    rival = rivals.seasonal(australia, ["hum_min", "hum_max", "pres_min", "pres_max", "lat", "alt"])
    options = "--period year --predictor hum --predictor pres --predictor lat --predictor alt"
    yield "Australia, same day", partial(over_rival, australia, rival, options)

    lagged = "--predictor y=low,high --lag 1 --period"
    weather = {
        "Australia": australia,
        "NOAA's 40 stations": read(
            "noaa-stations.csv", "1993", STATION="station", DATE="date", TMIN="low", TMAX="high"
        ),
        "Seattle and New York": read(
            "seattle-new-york.csv", "2015", location="station", temp_min="low", temp_max="high"
        ),
    }
    for name, days in weather.items():
        for period in ("week", "month"):
            rival = rivals.persistence(days, period)
            yield f"{name}, next {period}", partial(over_rival, days, rival, f"{lagged} {period}")
    for until in ("2010", "2003"):
        days = read("sp500.csv", until)
        rival = rivals.random_walk(days, "week")
        yield f"S&P 500 before {until}, next week", partial(over_rival, days, rival, f"--log y {lagged} week")


if __name__ == "__main__":
    for title, cases in (("MSE", curves), ("MSE over the rival's", series)):
        print(f"\n| {title} | {' | '.join(METHODS)} |\n| --- |{' ---: |' * len(METHODS)}")
        for name, score in cases(Path(sys.argv[2])):
            print(f"| {name} | {' | '.join(f'{score(method):#.3g}' for method in METHODS)} |", flush=True)
