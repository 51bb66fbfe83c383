"""Forecasts of dated series, and regression on interval-valued curves: a thin layer over the ifda tool.

Every option of the tool is a keyword, so that --basis-size 8 is basis_size=8.
"""

from ._arrays import Curves
from ._commands import Evaluation, aggregate, devices, evaluate, example, fit, load
from ._errors import IfdaError, IfdaWarning, OptionError
from ._model import Model
from ._report import Report

__all__ = [
    "Curves",
    "Evaluation",
    "IfdaError",
    "IfdaWarning",
    "Model",
    "OptionError",
    "Report",
    "aggregate",
    "devices",
    "evaluate",
    "example",
    "fit",
    "load",
]
