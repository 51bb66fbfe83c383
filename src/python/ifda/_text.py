"""Spells names and labels so that the tool takes them literally.

A line break becomes its symbol, and an invisible joiner shields an end that the tool would trim, or read as a number or
a formula. The tool ignores both when it matches names, so a model saved here still finds its columns in a file. The R
package spells in the same way.
"""

import re
from typing import Any

JOINER = "\u2060"
_BREAKS = {"\n": "\u240a", "\r": "\u240d"}
_SYMBOLS = str.maketrans(_BREAKS)
_BACK = str.maketrans({spelled: sign for sign, spelled in _BREAKS.items()} | {JOINER: ""})
_GAP_WORDS = frozenset(["na", "nan", "n/a", "#n/a", "<na>", "null", "missing", "\\n", ".", "-", "--", "---", "?"])


def spell_name(name: object) -> str:
    text = str(name).translate(_SYMBOLS)
    return _shield_end(text if text[:1].isalpha() else JOINER + text)


def spell_label(text: str, *, is_level: bool) -> str:
    """A factor's level may be a word that would otherwise mark a gap, as NA does North America."""
    text = text.translate(_SYMBOLS)
    if is_level and text.lower() in _GAP_WORDS:
        return text + JOINER
    return _shield_end(JOINER + text if text[:1].isspace() or text.startswith("'") else text)


def unspell(text: str) -> str:
    return text if text.isascii() else text.translate(_BACK)


def unspelled(value: Any) -> Any:
    """The same for every text in what JSON gave."""
    if isinstance(value, dict):
        return {unspell(name): unspelled(item) for name, item in value.items()}
    if isinstance(value, list):
        return [unspelled(item) for item in value]
    return unspell(value) if isinstance(value, str) else value


def unguard(cell: str) -> str:
    """Takes off the apostrophe that the tool puts before what a spreadsheet would take for a formula."""
    return cell[1:] if re.match(r"'['\s]*[=+\-@]", cell) else cell


def spell_number(number: float) -> str:
    return repr(number).removesuffix(".0")


def _shield_end(text: str) -> str:
    return text + JOINER if text[-1:].isspace() else text
