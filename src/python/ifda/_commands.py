"""The commands that need no model."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeAlias

import pandas as pd

from ._data import Data, File, Snapshot, hand_over
from ._errors import OptionError
from ._frames import Frame
from ._model import Model
from ._options import listed
from ._reading import read_held_out, read_json, read_limits, read_table
from ._report import Report
from ._tool import Job

Columns: TypeAlias = str | Sequence[str]
# A name, or names with their columns: {"t": ("Low", "High")}, {"t": "Rain"}, {"t": {"centre": "C", "range": "R"}}.
Variable: TypeAlias = str | Mapping[str, Columns | Mapping[str, str] | None]


@dataclass(frozen=True, eq=False)
class Evaluation:
    """Errors on held-out curves, or on the later rows of series."""

    scores: pd.DataFrame
    """A row for each method, best first, or with `by_split` for each split and method."""
    summary: dict[str, Any]
    """The rest of what `ifda evaluate --json` prints. It is empty with `by_split`."""
    predictions: pd.DataFrame | None
    report: Report | None

    def __repr__(self) -> str:
        return repr(self.scores)

    def _repr_html_(self) -> str:
        return self.scores.to_html(max_rows=60)


def fit(
    data: Data,
    *,
    response: Variable,
    predictors: Variable | Sequence[Variable] = (),
    past: Variable | Sequence[Variable] = (),
    id: Columns | None = None,
    time: Columns | None = None,
    report: bool | File = True,
    **options: Any,
) -> Model:
    """Fits a model to a frame, a dict of arrays or a file. It takes every option of `ifda fit`, such as `method`.

    A dated series needs no predictors. Those that it has are known ahead, and `past` only as far as the response is.

    `report=False` saves the time of drawing `model.report()`, and a path also writes it there. With `keep_data=True`
    the model still has its fitted values after it is saved.
    """
    with Job() as job:
        page = _page(job, report)
        asked = {"response": response, "predictors": predictors, "past": past, "id": id, "time": time, "report": page}
        given = hand_over(job, data, asked | options)
        output = job.run("fit", [*given.paths, "--json", f"--output={job.path('model')}"], given.options)
        return Model(
            job.path("model").read_bytes(),
            read_json(output),
            Report._read(job, page) if page else None,
            Snapshot(given),
            keeps_data=bool(options.get("keep_data")),
        )


def evaluate(
    data: Data,
    *,
    response: Variable,
    predictors: Variable | Sequence[Variable] = (),
    past: Variable | Sequence[Variable] = (),
    id: Columns | None = None,
    time: Columns | None = None,
    test: Frame | Mapping[str, Any] | File | None = None,
    compare: Frame | File | Mapping[str, Data] | None = None,
    by_split: bool = False,
    predictions: bool = False,
    report: bool | File = False,
    **options: Any,
) -> Evaluation:
    """Ranks the methods on held-out data. It takes every option of `ifda evaluate`, such as `folds` or `from_`.

    `compare` holds predictions of your own, to be scored on the same rows: a frame or a file, or several by name.
    """
    if not isinstance(predictions, bool):
        raise OptionError("`predictions` is True or False. The result has them as a frame.")
    with Job() as job:
        page = _page(job, report)
        asked = {"response": response, "predictors": predictors, "past": past, "id": id, "time": time, **options}
        given = hand_over(job, data, asked)
        tested = given if test is None else hand_over(job, test, asked, name="test")
        files = {
            "test": None if test is None else tested.paths[0],
            "compare": _own_predictions(job, compare, asked),
            "predictions": job.path("predictions") if predictions else None,
            "report": page,
        }
        output = job.run("evaluate", [*given.paths, "--csv" if by_split else "--json"], given.options | files)
        summary = {} if by_split else read_json(output)
        return Evaluation(
            _by_split(output) if by_split else pd.DataFrame(summary.pop("methods")),
            summary,
            read_held_out(job.path("predictions"), tested.frame) if predictions else None,
            Report._read(job, page) if page else None,
        )


def aggregate(
    data: Frame | File,
    *,
    value: Variable | Sequence[Variable],
    id: Columns | None = None,
    time: Columns | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Pools raw readings into intervals. It takes every option of `ifda aggregate`, such as `every`."""
    with Job() as job:
        given = hand_over(job, data, {"value": value, "id": id, "time": time, **options})
        output = job.run("aggregate", given.paths, given.options)
        count = sum(len(item) if isinstance(item, Mapping) else 1 for item in listed(value))
        return read_limits(output, given.frame, variables=count)


def load(path: File) -> Model:
    """Opens a model file, whichever program saved it."""
    content = Path(path).read_bytes()
    with Job() as job:
        return Model(content, read_json(job.run("show", [os.path.abspath(path), "--json"], {})))


def example(name: Literal["train", "test", "hourly"] = "train") -> pd.DataFrame:
    """New York weather: weekly curves to train and to test on, or the hourly readings that they were made from."""
    if name not in ("train", "test", "hourly"):
        raise OptionError(f"`name` cannot be '{name}'. Give train, test or hourly.")
    with Job() as job:
        job.run("example", [job.path("nyc")], {})
        dates = ["time"] if name == "hourly" else []
        return pd.read_csv(job.path("nyc") / f"{name}.csv", parse_dates=dates, float_precision="round_trip")


def devices(*, check: bool = False) -> pd.DataFrame:
    """What `backend` and `device` can name. `check` runs every kernel on each device, against MathNet."""
    with Job() as job:
        found = pd.DataFrame(read_json(job.run("devices", ["--json"], {"check": check}))["devices"])
        return found.astype({"device": "Int64", "memory_bytes": "Int64"})


def _page(job: Job, report: bool | File) -> Path | None:
    if isinstance(report, str | os.PathLike):
        return Path(report)
    return job.path("report.html") if report else None


def _own_predictions(job: Job, compare: Frame | File | Mapping[str, Data] | None, asked: Mapping[str, Any]) -> Any:
    if not isinstance(compare, Mapping):
        return None if compare is None else hand_over(job, compare, asked, name="own").paths
    return {
        name: hand_over(job, own, asked, name=f"compare-{number}").paths[0]
        for number, (name, own) in enumerate(compare.items(), start=1)
    } or None


def _by_split(path: Path) -> pd.DataFrame:
    scores = read_table(path, text={"method", "chosen", "chosen_penalty", "from", "to"})
    days = {name: pd.to_datetime(scores[name]) for name in ("from", "to") if name in scores}
    return scores.astype({"split": int}).assign(**days)
