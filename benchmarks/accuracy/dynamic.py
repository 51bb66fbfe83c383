"""Prints the dynamic model's held-out errors, coverage and time beside its rivals', through `ifda fit` and `predict`.

usage: dynamic.py IFDA DATA [RUNS], where DATA is a folder with field/.
"""

import io
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import rivals
from accuracy import ifda
from rivals import LIMITS, Array

FIELD = Path(sys.argv[2], "field")
RUNS = int(sys.argv[3]) if len(sys.argv) > 3 else 5


@dataclass
class Case:
    name: str
    rows: pd.DataFrame
    options: str
    rival: Callable[[pd.DataFrame], Array]
    in_logs: bool = False
    by_series: bool = False


def read(file: str, response: str, until: str) -> pd.DataFrame:
    rows = pd.read_csv(FIELD / file, parse_dates=["date"])
    rows = rows.rename(columns={f"{response}_min": "low", f"{response}_max": "high"})
    return rows.assign(station=rows.get("station", "all"), is_training=rows["date"] < until)


def cases() -> list[Case]:
    load, air = read("victoria-load.csv", "load", "2014"), read("marylebone-air.csv", "no2", "2004")
    walkers, weather = read("melbourne-pedestrians.csv", "count", "2016-07"), read("australia.csv", "temp", "2015")
    retail, prices = read("victoria-retail.csv", "sales", "2009"), read("sp500.csv", "", "2010")
    heat, wind = ["temp_min", "temp_max", "holiday"], ["wind_min", "wind_max", "east", "north"]
    named = "--method dynamic --predictor"
    return [
        Case("load", load, f"{named} temp --predictor holiday", lambda rows: rivals.boosted(rows, heat)),
        Case("NO2", air, f"{named} wind --predictor east --predictor north", lambda rows: rivals.boosted(rows, wind)),
        Case("pedestrians", walkers, "", lambda rows: rivals.boosted(rows, [])),
        Case("weather, a week", weather, "", lambda rows: rivals.persistence(rows, "week")),
        Case("weather, a month", weather, "--period month", lambda rows: rivals.persistence(rows, "month")),
        Case("retail", retail, "", lambda rows: rows[["ets_min", "ets_max"]].to_numpy(), by_series=True),
        Case("prices, a day", prices, "--log y --past close --period day", rivals.range_model, in_logs=True),
        Case("prices, a week", prices, "--log y", lambda rows: rivals.random_walk(rows, "week"), in_logs=True),
    ]


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def score(case: Case, folder: Path) -> str:
    rows, (train, whole, model) = case.rows, (folder / name for name in ("train.csv", "all.csv", "model.ifda"))
    rows[rows["is_training"]].to_csv(train, index=False)
    rows.to_csv(whole, index=False)
    options = f"--id station --time date --response y=low,high {case.options}".split()
    if case.in_logs:
        rows = rows.assign(**np.log(rows[[*LIMITS, "close"]]))
    # They take turns, so that a change in the machine's load falls on both alike.
    times = np.array(
        [
            (seconds(lambda: ifda("fit", train, *options, "-o", model)), seconds(lambda: case.rival(rows)))
            for _ in range(RUNS)
        ]
    )

    predicted = pd.read_csv(io.StringIO(ifda("predict", model, whole, "--level", "0.95")))
    predicted["date"] = pd.to_datetime(predicted["date"]).astype(rows["date"].dtype)
    own = rows[["station", "date"]].merge(predicted, how="left")
    scale = np.log if case.in_logs else np.asarray
    made, low, high = (scale(own[[limit + end for limit in LIMITS]].to_numpy()) for end in ("", "_lo", "_hi"))
    observed, rival = rows[LIMITS].to_numpy(), case.rival(rows)
    tested = ~rows["is_training"] & np.isfinite(np.hstack([made, rival, observed])).all(axis=1)
    scores = rows.assign(
        own=np.square(made - observed).sum(axis=1),
        rival=np.square(rival - observed).sum(axis=1),
        covered=((low <= observed) & (observed <= high)).mean(axis=1),
    )[tested]

    sums = scores.groupby(scores["station"] if case.by_series else scores["is_training"])[["own", "rival"]].sum()
    ratio = np.exp(np.log(sums["own"] / sums["rival"]).mean())
    worst = scores.groupby(["station", scores["date"].dt.hour])["covered"].mean().min()
    speed = times[:, 0] / times[:, 1]
    return (
        f"| {case.name} | {ratio:.3f} | {scores['covered'].mean():.1%} | {worst:.0%} | {np.median(times[:, 0]):.2f} "
        f"| {np.median(speed):.2f} ({speed.min():.2f}–{speed.max():.2f}) |"
    )


if __name__ == "__main__":
    print("| series | MSE over the rival's | covered | worst series and hour | seconds | time over the rival's |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as scratch:
        for case in cases():
            print(score(case, Path(scratch)), flush=True)
