"""Keywords as the tool's options."""

import os
import re
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

import numpy as np

from ._errors import OptionError
from ._text import spell_name, spell_number

# Options that are in none of these sets need no more than the general rules, so new ones work as they are.
_VARIABLES = {"response", "predictors", "value"}
_NAMES = {"id", "time", "group", "factor", "log", "names_from", "values_from"}
_REPEATED = _VARIABLES | {"lag", "missing", "replace"}
_RESERVED = {"output", "json", "csv", "help", "predictor"}
_WHEN_FALSE = {"fast": ["--plain"]}


def to_arguments(options: Mapping[str, Any]) -> list[str]:
    """Each value is joined to its flag, so that it can never be taken for one."""
    arguments = []
    for keyword, value in options.items():
        if keyword in _RESERVED or not re.fullmatch(r"[a-z][a-z_]*", keyword):
            raise OptionError(f"There is no argument `{keyword}`.")
        flag = "--predictor" if keyword == "predictors" else "--" + keyword.rstrip("_").replace("_", "-")
        if isinstance(value, bool | np.bool_):
            arguments += [flag] if value else _WHEN_FALSE.get(keyword, [])
        elif value is not None and (texts := _texts(keyword, value)):
            arguments += [f"{flag}={text}" for text in (texts if keyword in _REPEATED else [",".join(texts)])]
    return arguments


def listed(value: Any) -> list[Any]:
    if value is None:
        return []
    is_single = isinstance(value, str | Mapping) or not isinstance(value, Iterable)
    return [value] if is_single else list(value)


def _texts(keyword: str, value: Any) -> list[str]:
    texts = []
    for item in listed(value):
        if isinstance(item, Mapping):
            texts += [_assignment(keyword, name, given) for name, given in item.items()]
        else:
            texts.append(spell_name(item) if keyword in _VARIABLES | _NAMES else _plain(item))
    return texts


def _assignment(keyword: str, name: object, value: Any) -> str:
    if keyword == "replace":
        return f"{_plain(name)}={_plain(value)}"
    if keyword not in _VARIABLES | _NAMES:
        return f"{spell_name(name)}={_plain(value)}"
    if isinstance(value, Mapping):
        columns = [f"{role}:{spell_name(column)}" for role, column in value.items()]
    else:
        columns = [spell_name(column) for column in listed(value)]
    return f"{spell_name(name)}={','.join(columns)}" if columns else spell_name(name)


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
