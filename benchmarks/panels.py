"""Prints the time and the peak memory of a dynamic fit, with ten times the series and with ten times the rows.

usage: panels.py IFDA [RUNS]
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from process import measure, spread

SHAPES = [(100, 1_096), (1_000, 1_096), (100, 10_960)]


def write(file: Path, series: int, days: int) -> None:
    """Each series has its own size, week and season, and a level that wanders."""
    random = np.random.default_rng(1)
    day = np.arange(days)
    week = random.normal(size=(series, 7))[:, day % 7]
    season = random.normal(size=(series, 1)) * np.sin(2 * np.pi * day / 365.25)
    noise = random.normal(size=(series, days)) + random.normal(0, 0.1, (series, days)).cumsum(axis=1)
    low = (random.uniform(1, 100, (series, 1)) * (100 + week + season + noise)).ravel()
    dates = np.tile(pd.date_range("1990-01-01", periods=days), series)
    columns = {"id": np.repeat(np.arange(series), days), "date": dates, "y_min": low}
    pd.DataFrame(columns).assign(y_max=low * random.uniform(1, 1.02, low.size)).round({"y_min": 2, "y_max": 2}).to_csv(
        file, index=False
    )


def main(folder: Path, ifda: str, runs: str = "5") -> None:
    commands: list[list[str | Path]] = []
    for series, days in SHAPES:
        file = folder / f"{series}-{days}.csv"
        write(file, series, days)
        commands.append([ifda, "fit", file, "--id", "id", "--time", "date", "--response", "y", "-o", folder / "y.ifda"])
    rounds = np.array([[measure(command) for command in commands] for _ in range(int(runs))])
    print("| series | days | seconds | over the first | MB |\n| ---: | ---: | ---: | ---: | ---: |")
    for n, (series, days) in enumerate(SHAPES):
        seconds, megabytes = rounds[:, n].T
        ratio = spread(seconds / rounds[:, 0, 0])
        print(f"| {series:,} | {days:,} | {spread(seconds)} | {ratio} | {spread(megabytes)} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), *sys.argv[1:])
