"""Hands the caller's data to the tool."""

import functools
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import pandas as pd

from . import _arrays
from ._errors import IfdaError, OptionError
from ._frames import Frame, as_pandas
from ._options import listed
from ._tool import Job
from ._writing import write_frame

File: TypeAlias = str | os.PathLike[str]
Data: TypeAlias = Frame | _arrays.Arrays | File | list[File]


@dataclass
class Input:
    """The files for the tool, the options to read them with, and the frame that they came from, if any."""

    paths: list[str]
    options: dict[str, Any] = field(default_factory=dict)
    frame: pd.DataFrame | None = None


class Snapshot:
    """The data of a fit as they were then: a copy of the frame, or files that must not have changed."""

    def __init__(self, given: Input) -> None:
        self.frame = None if given.frame is None else given.frame.copy()
        self._stamps = {path: _stamp(path) for path in given.paths} if given.frame is None else {}

    def data(self) -> Data:
        for path, stamp in self._stamps.items():
            if _stamp(path) != stamp:
                raise IfdaError(f"'{path}' has changed since the fit. Fit again, or predict it with `observed=True`.")
        return list(self._stamps) if self.frame is None else self.frame


def hand_over(
    job: Job, data: Data, options: Mapping[str, Any], *, model: Mapping[str, Any] | None = None, name: str = "data"
) -> Input:
    """`model` is the summary of the model for which these are new curves."""
    options = dict(options)
    if isinstance(data, str | os.PathLike | list):
        return Input([os.path.abspath(path) for path in listed(data)], options)
    variables = [] if model is None else [model["response"], *model["predictors"]]
    frame = as_pandas(data)
    if frame is not None:
        job.name_row = "row {}".format
    elif isinstance(data, Mapping):
        if options.get("id") is not None or options.get("time") is not None:
            raise OptionError("Arrays have a row for each curve and a column for each time. Drop `id` and `time`.")
        frame = _arrays.to_frame(data, {x["name"]: x.get("times") for x in variables})
        options |= {"id": _arrays.ID, "time": _arrays.TIME if _arrays.TIME in frame else None}
        job.name_row = functools.partial(_arrays.name_point, frame)
    else:
        raise TypeError(f"`{name}` is a {type(data).__name__}. Give a frame, a dataset, a dict of arrays or a path.")
    if frame.empty:
        raise IfdaError(f"`{name}` is empty. Give it rows and columns.")

    if typed := _typed_factors(frame, options) if model is None else []:
        options["factor"] = [*listed(options.get("factor")), *typed]
    factors = [*listed(options.get("factor")), *listed(options.get("group"))]
    factors += [x["name"] for x in variables if x.get("levels")]
    write_frame(frame, job.path(name), {str(factor) for factor in factors})
    # A comma in some column of text must not make thousands of 1.234.
    return Input([str(job.path(name))], {"decimal": "point"} | options, frame)


def _stamp(path: str) -> tuple[int, int] | None:
    return (os.stat(path).st_mtime_ns, os.stat(path).st_size) if os.path.exists(path) else None


def _typed_factors(frame: pd.DataFrame, options: Mapping[str, Any]) -> list[Any]:
    """The predictors that are factors by their column's type, which a file cannot show."""
    columns = dict(frame.items())
    asked = [
        pair
        for item in listed(options.get("predictors"))
        for pair in (item.items() if isinstance(item, Mapping) else [(item, item)])
    ]
    return [
        name
        for name, column in asked
        if isinstance(column, str | int) and column in columns and _is_factor(columns[column])
    ]


def _is_factor(column: pd.Series) -> bool:
    """Digits that were kept as text are codes."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        return True
    return pd.api.types.infer_dtype(column) == "string" and bool(column.dropna().str.isdigit().all())
