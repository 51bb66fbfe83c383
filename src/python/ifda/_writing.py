"""Writes a frame as CSV that the tool reads back exactly."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._text import spell_label, spell_name, spell_number

_CELLS_AT_ONCE = 1_000_000


def write_frame(frame: pd.DataFrame, path: Path, factors: Collection[str]) -> None:
    columns = [_prepared(column, is_factor=str(name) in factors) for name, column in frame.items()]
    step = max(1, _CELLS_AT_ONCE // len(columns))
    # The tool would pass over a row of empty cells, and so number the next ones wrongly.
    all_gaps = ",".join(["NA"] * len(columns))
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        file.write(",".join(_quoted(spell_name(name)) for name in frame.columns) + "\n")
        for start in range(0, len(frame), step):
            cells = [_cells(column[start : start + step]) for column in columns]
            file.writelines((",".join(row) if any(row) else all_gaps) + "\n" for row in zip(*cells, strict=True))


def texts_of(values: pd.Index) -> list[str]:
    """The text of each value, of which none is missing."""
    if isinstance(values, pd.CategoricalIndex):
        return texts_of(values.astype(values.categories.dtype))
    if isinstance(values, pd.PeriodIndex):
        return texts_of(values.to_timestamp())
    if isinstance(values, pd.DatetimeIndex):
        return _moments(values) if values.tz is None else _instants(values)
    if isinstance(values, pd.TimedeltaIndex):
        return _durations(values)
    return [spell_number(float(value)) if isinstance(value, float) else str(value) for value in values.tolist()]


def _prepared(column: pd.Series, *, is_factor: bool) -> NDArray[Any]:
    """Floats, whose text would take much memory, or else the cells, of which few are different."""
    if pd.api.types.is_float_dtype(column.dtype):
        return column.to_numpy(np.float64, na_value=np.nan)
    try:
        codes, values = column.factorize()
    except TypeError:
        codes, values = column.astype(str).factorize()
    texts = [_quoted(spell_label(text, is_level=is_factor)) for text in texts_of(pd.Index(values))]
    return np.array([*texts, ""], dtype=object).take(codes)


def _cells(values: NDArray[Any]) -> list[str]:
    if values.dtype == object:
        return list(values)
    return [spell_number(x) if x == x else "" for x in values.tolist()]


def _moments(values: pd.DatetimeIndex) -> list[str]:
    if values.is_normalized:
        return list(np.datetime_as_string(values.to_numpy(), unit="D"))
    return _with_clock(values)


def _instants(values: pd.DatetimeIndex) -> list[str]:
    """As in 2021-06-02T06:00:00+09:00[Asia/Tokyo]. The name tells a model how the clock will change."""
    local = values.tz_localize(None)
    name = f"[{values.tz}]" if re.fullmatch(r"[\w/+-]+", str(values.tz)) else ""
    offsets = np.round((local - values.tz_convert(None)).total_seconds() / 60).astype(int).tolist()
    zones = {x: f"{'-' if x < 0 else '+'}{abs(x) // 60:02}:{abs(x) % 60:02}{name}" for x in set(offsets)}
    return [text + zones[offset] for text, offset in zip(_with_clock(local), offsets, strict=True)]


def _with_clock(values: pd.DatetimeIndex) -> list[str]:
    return [text.removesuffix(".000") for text in np.datetime_as_string(values.to_numpy(), unit="ms")]


def _durations(values: pd.TimedeltaIndex) -> list[str]:
    """Times of day where they can be, and otherwise hours, which the tool puts on the same axis."""
    if (values.days == 0).all():
        return [str(time) for time in (values + pd.Timestamp(0)).time]
    return texts_of(values.total_seconds() / 3600)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
