"""Reads the tool's CSV, and gives ids and times the types that they had in the caller's frame."""

import csv
import datetime
import json
from collections.abc import Collection
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._text import unguard, unspell, unspelled
from ._writing import texts_of

_WHOLE, _NUMBER = r"-?(?:0|[1-9]\d{0,17})", r"-?(?:0|[1-9]\d*)(?:\.\d+)?(?:E[+-]\d+)?"
_DATE = r"\d{4}-\d\d-\d\d(?:[T ][\d:.]+)?"
_INSTANT = _DATE + r"[+-]\d\d:\d\d"


def read_json(path: Path) -> dict[str, Any]:
    return dict(unspelled(json.loads(path.read_bytes())))


def read_table(path: Path, text: Collection[str]) -> pd.DataFrame:
    """A table of numbers, but for the columns that are named."""
    names = _header(path)
    return _read(path, names, [place for place, name in enumerate(names) if name in text])


def read_limits(
    path: Path,
    source: pd.DataFrame | None,
    *,
    variables: int = 1,
    own: Collection[int] = (),
    steps: bool = False,
    origin: bool = False,
    key_count: int | None = None,
) -> pd.DataFrame:
    """A table of keys and then the limits of so many variables, as a prediction is.

    Keys at the places `own` are the tool's, whatever the source has of that name. With `steps`, the last two keys are
    a forecast's origin, which is a time, and its step. `key_count` is for limits that are not named NAME_min and
    NAME_max. With `origin`, the last key may be an origin too.
    """
    names = _header(path)
    # Pairs are counted from the end, since keys may look like one: age_min and age_max.
    pairs = [i for i, (a, b) in enumerate(pairwise(names)) if a.endswith("_min") and b == a.removesuffix("min") + "max"]
    key_count = key_count or pairs[-variables]
    table = _read(path, names, range(key_count))
    originals = {} if source is None else {str(name): column for name, column in source.items()}
    likes = [None if place in own else originals.get(name) for place, name in enumerate(names[:key_count])]
    labels = [name if like is None else like.name for name, like in zip(names, likes, strict=False)]
    if steps:
        is_dated = key_count > 2 and table.iloc[:, key_count - 2].str.fullmatch(f"{_DATE}|{_INSTANT}").all()
        likes[-2:] = [likes[-3] if is_dated else None, None]
    elif origin and table.iloc[:, key_count - 1].str.fullmatch(f"{_DATE}|{_INSTANT}").all():
        likes[-1] = likes[-2]
    for place, like in enumerate(likes):
        table.isetitem(place, _restored(table.iloc[:, place], like).array)
    return table.set_axis([*labels, *names[key_count:]], axis="columns")


def read_held_out(path: Path, source: pd.DataFrame | None) -> pd.DataFrame:
    """An evaluation's predictions. Their limits may have any names, which the observed ones at the end repeat."""
    names = _header(path)
    first = next(name.removesuffix("_observed") for name in names[-2:] if name.endswith("_observed"))
    count = len(names) - 1 - names[::-1].index(first)
    return read_limits(path, source, own=[0, 1], key_count=count, origin=names[count - 1].rstrip("_") == "origin")


def _header(path: Path) -> list[str]:
    with path.open(encoding="utf-8", newline="") as file:
        return [unspell(unguard(name)) for name in next(csv.reader(file))]


def _read(path: Path, names: list[str], text_places: Collection[int]) -> pd.DataFrame:
    table = pd.read_csv(
        path,
        header=0,
        names=range(len(names)),
        dtype=dict.fromkeys(text_places, str),
        keep_default_na=False,
        na_values=[""],
        float_precision="round_trip",
        low_memory=False,
    )
    for place in table.columns:
        column = table[place]
        if pd.api.types.is_integer_dtype(column.dtype):
            table[place] = column.astype(float)
        elif not pd.api.types.is_numeric_dtype(column.dtype):
            table[place] = column.map({cell: unspell(unguard(cell)) for cell in column.dropna().unique()})
    return table.set_axis(names, axis="columns")


def _restored(cells: pd.Series, like: pd.Series | None) -> pd.Series:
    """Each different text is converted once."""
    codes, uniques = cells.factorize()
    if len(uniques) == 0:
        return cells
    texts = pd.Index(uniques)
    try:
        values = _inferred(texts) if like is None else _converted(texts, like)
    except (ValueError, TypeError, OverflowError):
        # The tool's column only shares its name with the caller's, as a period's label may.
        values = _inferred(texts)
    return pd.Series(values.array.take(codes, allow_fill=True))


def _inferred(texts: pd.Index) -> pd.Index:
    """Numbers only where nothing is lost, so that 007 stays text."""
    if texts.str.fullmatch(_WHOLE).all():
        return texts.astype("int64")
    if texts.str.fullmatch(_NUMBER).all() and all(
        text == repr(float(text)).upper().removesuffix(".0") for text in texts
    ):
        return pd.Index([float(text) for text in texts])
    if texts.str.fullmatch(_DATE).all():
        return pd.to_datetime(texts, format="ISO8601")
    if texts.str.fullmatch(_INSTANT).all():
        return pd.to_datetime(texts, format="ISO8601", utc=True)
    return texts


def _converted(texts: pd.Index, like: pd.Series) -> pd.Index:
    """The caller's own values where it had them all. A forecast has new ones, which are parsed."""
    known = pd.Index(like.dropna().drop_duplicates())
    places = {text: place for place, text in enumerate(texts_of(known))}
    if all(text in places for text in texts):
        own: pd.Index = known.take([places[text] for text in texts])
        return own
    return _parsed(texts, known)


def _parsed(texts: pd.Index, known: pd.Index) -> pd.Index:
    if isinstance(known, pd.CategoricalIndex):
        values = _parsed(texts, known.categories)
        categories = known.categories.append(values.difference(known.categories, sort=False))
        return pd.CategoricalIndex(values, categories=categories, ordered=pd.Categorical(known).ordered)
    if isinstance(known, pd.PeriodIndex):
        return _moments(texts).to_period(known.freqstr)
    if isinstance(known, pd.DatetimeIndex) and texts.str.fullmatch(_INSTANT).all():
        return pd.DatetimeIndex(_inferred(texts)).tz_convert(known.tz).as_unit(known.unit)
    if isinstance(known, pd.DatetimeIndex):
        # Of an hour that repeats the tool keeps the first, and one that is skipped is no moment at all.
        moments = _moments(texts).tz_localize(known.tz, ambiguous=np.full(len(texts), True), nonexistent="NaT")
        return moments.as_unit(known.unit)
    if isinstance(known, pd.TimedeltaIndex):
        return _durations(texts).as_unit(known.unit)
    if pd.api.types.is_integer_dtype(known.dtype):
        return pd.Index([int(text) for text in texts], dtype=known.dtype)
    if pd.api.types.is_float_dtype(known.dtype):
        return pd.Index([float(text) for text in texts], dtype=known.dtype)
    match known[0] if len(known) else None:
        case datetime.datetime():
            return _moments(texts)
        case datetime.date():
            return pd.Index(_moments(texts).date)
        case datetime.time():
            return pd.Index([datetime.time.fromisoformat(text) for text in texts])
    return texts.astype(known.dtype)


def _moments(texts: pd.Index) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(pd.to_datetime(texts, format="ISO8601"))


def _durations(texts: pd.Index) -> pd.TimedeltaIndex:
    if texts.str.contains(":").all():
        return _moments("1970-01-01T" + texts) - pd.Timestamp(0)
    return pd.to_timedelta(texts.astype(float), unit="h").round("ms")
