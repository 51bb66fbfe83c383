"""Arrays of lower and upper limits, and the long table that they make."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ._errors import IfdaError
from ._text import spell_number

ID, TIME = "curve", "time"

Floats: TypeAlias = NDArray[np.float64]


@dataclass(eq=False, init=False)
class Curves:
    """Limits with a row for each curve and a column for each time, or one value a curve for a scalar.

    NaN is a gap. Without `upper` the values are plain numbers. The times count from 1 by default, and for new curves
    are those of the training data.
    """

    lower: Floats
    upper: Floats
    times: Floats | None

    def __init__(self, lower: ArrayLike, upper: ArrayLike | None = None, times: ArrayLike | None = None) -> None:
        self.lower = _floats(lower)
        self.upper = self.lower if upper is None else _floats(upper)
        self.times = None if times is None else _floats(times)
        if upper is None and self.lower.ndim > 2:
            raise IfdaError(
                f"A variable has the shape {self.lower.shape}. Give a tuple (lower, upper), or (curves, times, 2)."
            )
        if self.lower.shape != self.upper.shape or self.lower.ndim not in (1, 2):
            raise IfdaError(
                f"The limits have the shapes {self.lower.shape} and {self.upper.shape}. "
                "Give both as (curves, times), or as (curves,) for a scalar."
            )
        if self.times is not None and self.times.shape != self.lower.shape[1:]:
            raise IfdaError(f"The limits have the shape {self.lower.shape}. Give one of `times` for each column.")
        if self.times is not None and len(np.unique(self.times[np.isfinite(self.times)])) != self.times.size:
            raise IfdaError("One of `times` is repeated or not finite. Give each column its own.")


Arrays: TypeAlias = Mapping[str, Curves | tuple[ArrayLike, ArrayLike] | ArrayLike]


def to_frame(arrays: Arrays, known_times: Mapping[str, list[float] | None]) -> pd.DataFrame:
    """A row for each curve and each time that any variable has. A scalar is repeated down its curve."""
    if reserved := {ID, TIME} & set(arrays):
        raise IfdaError(f"A variable cannot be called '{reserved.pop()}'. Rename it, and give times as Curves(times=).")
    variables = {name: _variable(value) for name, value in _paired(arrays).items()}
    count = count_curves(variables)
    times = {
        name: _times(name, x, known_times.get(name))
        for name, x in variables.items()
        if isinstance(x, Curves) and x.lower.ndim == 2
    }
    grid = np.unique(np.concatenate(list(times.values()))) if times else np.zeros(1)

    def spread(name: str, limit: Floats) -> Floats:
        if limit.ndim == 1:
            return np.repeat(limit, len(grid))
        values = np.full((count, len(grid)), np.nan)
        values[:, np.searchsorted(grid, times[name])] = limit
        return values.ravel()

    columns: dict[str, Any] = {ID: np.repeat(np.arange(count), len(grid))}
    if times:
        columns[TIME] = np.tile(grid, count)
    for name, x in variables.items():
        if isinstance(x, Curves):
            columns |= {f"{name}_min": spread(name, x.lower), f"{name}_max": spread(name, x.upper)}
        else:
            columns[name] = x.repeat(len(grid)).array
    return pd.DataFrame(columns)


def name_point(frame: pd.DataFrame, row: int) -> str:
    keys = [key for key in (ID, TIME) if key in frame and row < len(frame)]
    return ", ".join(f"{key} {spell_number(float(frame[key].iloc[row]))}" for key in keys)


def count_curves(arrays: Arrays) -> int:
    variables = {name: _variable(value) for name, value in arrays.items()}
    counts = {name: len(x.lower if isinstance(x, Curves) else x) for name, x in variables.items()}
    if len(set(counts.values())) != 1:
        raise IfdaError(f"The variables have these numbers of rows: {counts}. Give each a row for each curve.")
    return max(counts.values())


def to_curves(predicted: pd.DataFrame, response: str, count: int) -> Curves:
    """A curve that the tool left out is a row of NaN."""
    lower, upper = f"{response}_min", f"{response}_max"
    if TIME not in predicted:
        rows = predicted.set_index(ID).reindex(range(count))
        return Curves(rows[lower], rows[upper])
    wide = predicted.pivot(index=ID, columns=TIME, values=[lower, upper]).reindex(range(count))
    return Curves(wide[lower], wide[upper], wide[lower].columns)


def _floats(values: ArrayLike) -> Floats:
    if isinstance(values, np.ma.MaskedArray):
        return np.ma.filled(values.astype(np.float64), np.nan)
    return np.asarray(values, dtype=np.float64)


def _paired(arrays: Arrays) -> Arrays:
    """As in a table, x_min and x_max are the limits of x."""
    variables: dict[str, Any] = dict(arrays)
    for name in [key.removesuffix("_min") for key in arrays if str(key).endswith("_min")]:
        if f"{name}_max" in variables and name not in variables:
            variables[name] = (variables.pop(f"{name}_min"), variables.pop(f"{name}_max"))
    return variables


def _variable(value: Any) -> Curves | pd.Series:
    """One value a curve stays as it is, since it may be a factor or a group."""
    if isinstance(value, Curves):
        return value
    if isinstance(value, tuple) and len(value) == 2:
        return Curves(*value)
    if np.ndim(value) == 3 and np.shape(value)[-1] == 2:
        return Curves(*np.moveaxis(_floats(value), -1, 0))
    return pd.Series(value) if np.ndim(value) == 1 else Curves(value)


def _times(name: str, curves: Curves, known: list[float] | None) -> Floats:
    width = curves.lower.shape[1]
    if curves.times is not None:
        return curves.times
    if known is None:
        return np.arange(1.0, width + 1)
    if len(known) != width:
        raise IfdaError(
            f"'{name}' has {width} columns, and had {len(known)} times in the training data. "
            "Give the same columns, or their times as Curves(lower, upper, times)."
        )
    return np.array(known, dtype=np.float64)
