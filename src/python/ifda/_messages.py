"""The tool's messages in Python's terms: keywords for options, calls for commands, and the frame's own rows."""

import json
from collections.abc import Callable, Mapping
from typing import Any

from ._text import unspelled

_CALLS = {
    "aggregate": "`ifda.aggregate`",
    "check-devices": "`ifda.devices(check=True)`",
    "list-devices": "`ifda.devices()`",
    "predict": "`Model.predict`",
    "save": "`Model.save`",
}


def read_message(line: str) -> dict[str, Any]:
    """A line of standard error. What a launcher or a driver says there is no JSON, and is kept as a remark."""
    if line.startswith('{"kind":') and line.endswith("}"):
        return dict(unspelled(json.loads(line)))
    return {"kind": "remark", "parts": [{"text": line}]}


def in_python_terms(message: Mapping[str, Any], name_row: Callable[[int], str] | None) -> str:
    """`name_row` says what a row of the data is called, given its position in the frame."""
    return "".join(_spelled(part, name_row) for part in message["parts"])


def _spelled(part: Mapping[str, Any], name_row: Callable[[int], str] | None) -> str:
    if "option" in part:
        keyword = {"predictor": "predictors", "from": "from_"}.get(part["option"], part["option"].replace("-", "_"))
        return f"`{keyword}`" if part["value"] is None else f"`{keyword}={part['value']!r}`"
    if "row" in part and name_row:
        # The tool counts the header as row 1.
        return name_row(max(part["row"] - 2, 0))
    if part.get("command") in _CALLS:
        return _CALLS[part["command"]]
    # A space alone parts two options, which Python parts with a comma.
    return ", " if part["text"] == " " else str(part["text"])
