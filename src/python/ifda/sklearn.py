"""A scikit-learn estimator. This module alone needs scikit-learn."""

import difflib
import functools
import re
from collections.abc import Iterable
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from ._arrays import Curves, Floats
from ._commands import fit
from ._errors import OptionError
from ._tool import Job

__all__ = ["IntervalRegressor"]

_SET_BY_THE_ESTIMATOR = {"response", "predictor", "id", "time", "output", "json", "help"}


class IntervalRegressor(RegressorMixin, BaseEstimator):  # type: ignore[misc]
    """Regression on arrays whose last axis holds the lower and the upper limit.

    y is (n, times, 2), or (n, 2) for a scalar interval. X is (n, times, 2) for one curve, (n, predictors, times, 2)
    for several, with one time for scalars, or (n, predictors) for plain numbers. In options, the variables are called
    y, x0, x1 and so on. Every option of `ifda.fit` is a parameter, and the fitted `ifda.Model` is `model_`.
    A frame X must have the same columns, in the same order, as the one that was fitted.
    """

    def __init__(
        self,
        method: str | None = None,
        *,
        x_times: ArrayLike | None = None,
        y_times: ArrayLike | None = None,
        **options: Any,
    ) -> None:
        self._refuse_unknown(options)
        self.method = method
        self.x_times = x_times
        self.y_times = y_times
        self._options = options

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        return {**super().get_params(deep), **self._options}

    def set_params(self, **params: Any) -> Self:
        declared = super().get_params(deep=False)
        options = {name: value for name, value in params.items() if name not in declared}
        self._refuse_unknown(options)
        super().set_params(**{name: value for name, value in params.items() if name in declared})
        self._options = self._options | options
        return self

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        limits = np.asarray(y, dtype=np.float64)
        if limits.ndim not in (2, 3) or limits.shape[-1] != 2:
            raise ValueError(f"y has the shape {limits.shape}. Give (n, times, 2) or (n, 2), with the limits last.")
        validate_data(self, X, skip_check_array=True)
        predictors = self._predictors(X)
        data = {"y": Curves(limits[..., 0], limits[..., 1], self.y_times), **predictors}
        options = {"report": False, "progress": False, **self._options}
        self.model_ = fit(data, response="y", predictors=list(predictors), method=self.method, **options)
        self._y_shape = limits.shape[1:]
        return self

    def predict(self, X: ArrayLike) -> Floats:
        """An array like y. It has NaN for a curve with too few points, and at a time that was never observed."""
        check_is_fitted(self, "model_")
        validate_data(self, X, skip_check_array=True, reset=False)
        predictors, known = self._predictors(X), len(self.model_.summary["predictors"])
        if len(predictors) != known:
            raise ValueError(f"X has {len(predictors)} predictors. Give the {known} that were fitted.")
        curves = self.model_.predict_curves(predictors, progress=False)
        limits = np.stack([curves.lower, curves.upper], axis=-1)
        if len(self._y_shape) == 1:
            return limits
        result = np.full((len(limits), *self._y_shape), np.nan)
        if curves.times is None:
            result[:] = limits[:, np.newaxis]
        else:
            times = np.asarray(self._times(self.y_times, self._y_shape[0]))
            is_predicted = np.isin(times, curves.times)
            result[:, is_predicted] = limits[:, np.searchsorted(curves.times, times[is_predicted])]
        return result

    def score(self, X: ArrayLike, y: ArrayLike, sample_weight: ArrayLike | None = None) -> float:
        """R² over both limits and all observed points, against the mean curves of y. A curve may have a weight."""
        observed, predicted = np.asarray(y, dtype=np.float64), self.predict(X)
        if observed.shape != predicted.shape:
            raise ValueError(f"y has the shape {observed.shape}. Give {predicted.shape}, as predicted.")
        errors = np.ma.masked_invalid(observed - predicted)
        scored = np.ma.masked_array(observed, errors.mask)
        weights = np.ones(len(observed)) if sample_weight is None else np.asarray(sample_weight, dtype=np.float64)
        spread = scored - np.ma.average(scored, axis=0, weights=weights)
        return float(1 - ((errors**2).T * weights).sum() / ((spread**2).T * weights).sum())

    def _refuse_unknown(self, options: Iterable[str]) -> None:
        for name in options:
            if name not in _fit_options():
                near = difflib.get_close_matches(name, [*_fit_options(), *self._get_param_names()], n=1)
                advice = f"Did you mean `{near[0]}`?" if near else "See `python -m ifda fit --help`."
                raise OptionError(f"There is no parameter `{name}`. {advice}")

    @staticmethod
    def _times(given: ArrayLike | None, count: int) -> ArrayLike:
        return np.arange(1.0, count + 1) if given is None else given

    def _predictors(self, X: ArrayLike) -> dict[str, Curves]:
        values = np.asarray(X, dtype=np.float64)
        if values.ndim == 2:
            return {f"x{m}": Curves(column) for m, column in enumerate(values.T)}
        if values.ndim not in (3, 4) or values.shape[-1] != 2:
            raise ValueError(
                f"X has the shape {values.shape}. Give (n, times, 2), (n, predictors, times, 2) or (n, predictors)."
            )
        variables = [values] if values.ndim == 3 else list(values.swapaxes(0, 1))
        if values.shape[-2] == 1:
            return {f"x{m}": Curves(x[:, 0, 0], x[:, 0, 1]) for m, x in enumerate(variables)}
        return {f"x{m}": Curves(x[..., 0], x[..., 1], self.x_times) for m, x in enumerate(variables)}


@functools.cache
def _fit_options() -> set[str]:
    """As the tool lists them, so that its new options are parameters too."""
    with Job() as job:
        flags = re.findall(r"--([a-z][a-z-]*)", job.run("fit", ["--help"], {}).read_text(encoding="utf-8"))
    return {flag.replace("-", "_") for flag in flags} - _SET_BY_THE_ESTIMATOR | {"fast", "progress"}
