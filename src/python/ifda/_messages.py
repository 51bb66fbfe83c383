"""The tool's messages in Python's terms: keywords for flags, calls for commands, and the frame's own rows."""

import re
from collections.abc import Callable, Iterable

_CALLS = {
    "`ifda devices --check`": "`ifda.devices(check=True)`",
    "`ifda devices`": "`ifda.devices()`",
    "`ifda fit -o`": "`Model.save`",
    "ifda aggregate": "`ifda.aggregate`",
    "ifda evaluate": "`ifda.evaluate`",
    "ifda predict": "`Model.predict`",
    "(DATA)": "(`data`)",
}

# What is in quotes is the caller's own text, however like a flag or a row it looks.
_QUOTED = r"(?<![^ (])'.*?'(?![^ .,:;)])"
_FLAG = r"--(?P<flag>[a-z]+(?:-[a-z]+)*)"
_NO_VALUE = r"--|(?:and|or|too|instead|with)\b"
_WORD = r"[^\s()]*[^\s().,;](?=[.,;]?(?:\)|$)|[.,;] | or --| --)"
_SPACED_NAME = r"[^().]*?(?=\)| --)"
_TAKES_NAME = "|".join(f"(?<=--{flag} )" for flag in ("response", "predictor", "factor", "id", "time", "lag"))
_VALUE = rf"(?!{_NO_VALUE})(?P<value>{_QUOTED}|{_WORD}|(?:{_TAKES_NAME}){_SPACED_NAME})"
_MENTION = re.compile(rf"{_QUOTED}|{'|'.join(map(re.escape, _CALLS))}|(?<![^ (`]){_FLAG}(?: {_VALUE})?")
_ROW = re.compile(rf"{_QUOTED}|`.*?`|\brow (?P<row>\d+)\b")


def in_keywords(message: str, arguments: Iterable[str]) -> str:
    """Turns "(--penalty auto)" into "(`penalty='auto'`)"."""
    message = re.sub(r" See `ifda \w+ --help`\.", "", message)
    if unknown := re.fullmatch(rf"Unrecognized command or argument '{_FLAG}(=.*)?'\.", message):
        return f"There is no argument `{_keyword(unknown['flag'])}`."
    if lacking := re.fullmatch(rf"Required argument missing for option: '{_FLAG}'\.", message):
        return f"`{_keyword(lacking['flag'])}` needs a value."
    if stray := re.fullmatch(r"Unrecognized command or argument '(.*)'\.", message):
        flags = [flag for flag, _, value in (text.partition("=") for text in arguments) if value == stray[1]]
        message = f"{' or '.join(flags)} cannot be '{stray[1]}'. Give True or False." if flags else message
    return _MENTION.sub(_translated, message).replace("` `", "`, `")


def with_rows_named(message: str, name_row: Callable[[int], str]) -> str:
    """The tool counts the header as row 1, and `name_row` takes a position in the frame."""
    return _ROW.sub(lambda found: name_row(max(int(found["row"]) - 2, 0)) if found["row"] else found[0], message)


def _translated(mention: re.Match[str]) -> str:
    if mention["flag"] is None:
        return _CALLS.get(mention[0], mention[0])
    keyword, value = _keyword(mention["flag"]), mention["value"]
    return f"`{keyword}`" if value is None else f"`{keyword}={_literal(value)}`"


def _keyword(flag: str) -> str:
    return {"predictor": "predictors", "from": "from_"}.get(flag, flag.replace("-", "_"))


def _literal(text: str) -> str:
    is_quoted = text.startswith("'") and text.endswith("'")
    text = text[1:-1] if is_quoted else text
    if "=" in text:
        name, _, value = text.rpartition("=")
        return f"{{{name!r}: {_literal(value)}}}"
    if re.match(r"(interval|centre):", text):
        return repr(dict(column.partition(":")[::2] for column in text.split(",")))
    if "," in text and not is_quoted:
        return f"[{', '.join(map(_literal, text.split(',')))}]"
    return text if re.fullmatch(r"-?[\d.]+(e-?\d+)?", text) else f"'{text}'"
