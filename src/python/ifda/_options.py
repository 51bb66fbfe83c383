"""Keywords as the tool's options."""

import json
import os
import re
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

import numpy as np

from ._errors import OptionError
from ._text import spell_name, spell_number

# Options that are in neither of these sets need no more than the general rules, so new ones work as they are.
_VARIABLES = {"response", "predictors", "past", "value"}
_NAMES = _VARIABLES | {"id", "time", "group", "factor", "log", "names_from", "values_from"}
_RESERVED = {"output", "json", "csv", "help", "options", "predictor"}


def to_json(options: Mapping[str, Any]) -> str:
    """What the tool's --options takes."""
    given: dict[str, Any] = {}
    for keyword, value in options.items():
        if keyword in _RESERVED or not re.fullmatch(r"[a-z][a-z_]*", keyword):
            raise OptionError(f"There is no argument `{keyword}`.")
        name = "predictor" if keyword == "predictors" else keyword.rstrip("_").replace("_", "-")
        if not isinstance(value, bool | np.bool_):
            given[name] = [_item(keyword, item) for item in listed(value)]
        elif keyword == "fast" and not value:
            given["plain"] = True
        elif keyword == "log" and not value:
            given["log"] = "none"
        elif value:
            given[name] = True
    return json.dumps(given)


def listed(value: Any) -> list[Any]:
    if value is None:
        return []
    is_single = isinstance(value, str | Mapping) or not isinstance(value, Iterable)
    return [value] if is_single else list(value)


def _item(keyword: str, item: Any) -> Any:
    if not isinstance(item, Mapping):
        return spell_name(item) if keyword in _NAMES else _plain(item)
    if keyword in _NAMES:
        return {spell_name(name): _columns(columns) for name, columns in item.items()}
    return {_plain(key) if keyword == "replace" else spell_name(key): _plain(value) for key, value in item.items()}


def _columns(columns: Any) -> dict[str, str] | list[str]:
    if isinstance(columns, Mapping):
        return {str(role): spell_name(column) for role, column in columns.items()}
    return [spell_name(column) for column in listed(columns)]


def _plain(value: object) -> str:
    """An open end of a range is left empty."""
    match value:
        case None:
            return ""
        case float():
            return "" if np.isinf(value) else spell_number(float(value))
        case np.datetime64():
            return str(value.astype("datetime64[D]"))
        case date():
            return f"{value:%Y-%m-%d}"
        case os.PathLike():
            return os.fsdecode(value)
    return str(value)
