"""Expected values are the tool's own, from files that the package has not touched."""

import io
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd
import pytest

import ifda

# A named method fits sooner than a comparison of all.
WEEKLY: dict[str, Any] = {
    "id": "week",
    "time": "hour",
    "response": "humidity",
    "predictors": ["temperature"],
    "method": "mcm",
}
WEEKLY_FLAGS = "--id week --time hour --response humidity --predictor temperature"
LAGGED: dict[str, Any] = {
    "id": "airport",
    "time": "time",
    "period": "week",
    "lag": 1,
    "response": "temperature",
    "predictors": "temperature",
    "method": "crm",
}
LAGGED_FLAGS = "--id airport --time time --period week --lag 1 --response temperature --predictor temperature"


class Tool:
    """The command line, in a folder with the example data."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def __call__(self, line: str) -> str:
        return subprocess.check_output([ifda._tool.find_tool(), *line.split()], cwd=self.folder, encoding="utf-8")

    def table(self, line: str, **reading: Any) -> pd.DataFrame:
        return pd.DataFrame(pd.read_csv(io.StringIO(self(line)), float_precision="round_trip", **reading))


def weekly(**changes: Any) -> dict[str, Any]:
    return WEEKLY | changes


def assert_same(actual: pd.DataFrame, expected: pd.DataFrame) -> None:
    pd.testing.assert_frame_equal(actual, expected, check_exact=True, check_dtype=False)


@pytest.fixture(scope="session")
def tool(tmp_path_factory: pytest.TempPathFactory) -> Tool:
    run = Tool(tmp_path_factory.mktemp("tool"))
    run("example .")
    run("aggregate hourly.csv --id airport --time time --value temperature --every day -o daily.csv")
    run(f"fit train.csv {WEEKLY_FLAGS} --method mcm -o weekly.ifda")
    run(f"fit daily.csv {LAGGED_FLAGS} --method crm -o daily.ifda")
    return run


@pytest.fixture(scope="session")
def train() -> pd.DataFrame:
    return ifda.example("train")


@pytest.fixture(scope="session")
def new() -> pd.DataFrame:
    return ifda.example("test")


@pytest.fixture(scope="session")
def daily() -> pd.DataFrame:
    return ifda.aggregate(ifda.example("hourly"), id="airport", time="time", value="temperature", every="day")


@pytest.fixture(scope="session")
def model(train: pd.DataFrame) -> ifda.Model:
    return ifda.fit(train, **WEEKLY)


@pytest.fixture(scope="session")
def expected(tool: Tool) -> pd.DataFrame:
    return tool.table("predict weekly.ifda test.csv")


@pytest.fixture(autouse=True)
def leaves_no_file(tmp_path_factory: pytest.TempPathFactory, monkeypatch: pytest.MonkeyPatch) -> Iterator[None]:
    folder = tmp_path_factory.mktemp("temporary, = ")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield
    assert list(folder.iterdir()) == []
