"""The tool's errors and warnings, as Python's."""

import inspect
import os
import warnings


class IfdaError(Exception):
    """Bad data, or a failed run. `code` says what it is about, where the tool found it."""

    code: str | None = None


class OptionError(IfdaError, ValueError):
    """An argument that the tool does not take."""


class IfdaWarning(UserWarning):
    """Something in the data or the result that should be known. `code` says what it is about."""

    code: str | None = None


def warn(message: str, code: str | None = None) -> None:
    """Warns at the caller's own line, however deep in the package this is."""
    package = os.path.dirname(__file__)
    frame, level = inspect.currentframe(), 1
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    warning = IfdaWarning(message)
    warning.code = code
    warnings.warn(warning, stacklevel=level)
