"""A fitted model."""

import os
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ._arrays import Arrays, Curves, count_curves, to_curves
from ._data import Data, File, Input, Snapshot, hand_over
from ._errors import IfdaError
from ._frames import as_pandas
from ._options import listed
from ._reading import read_json, read_limits, read_table
from ._report import Report
from ._text import unspell
from ._tool import Job


class Model:
    """Made by `ifda.fit` or `ifda.load`. It holds the model file's bytes, so it can be pickled.

    `summary` is what `ifda fit --json` prints, and `print(model)` gives it as text.
    """

    # A pickle of release 1.1 has neither.
    _training: Snapshot | None = None
    _keeps_data = False

    def __init__(
        self,
        content: bytes,
        summary: dict[str, Any],
        report: Report | None = None,
        training: Snapshot | None = None,
        *,
        keeps_data: bool = False,
    ) -> None:
        self._content = content
        self._report = report
        self._training = training
        self._keeps_data = keeps_data
        self.summary = summary

    def __reduce__(self) -> tuple[Any, ...]:
        """Like a model file, a pickle holds the training data only if asked. Reports and warnings show some of them."""
        if self._keeps_data:
            return Model, (self._content, self.summary), self.__dict__
        return Model, (self._content, self.summary | {"warnings": []})

    def predict(self, data: Data, *, level: float | None = None, **options: Any) -> pd.DataFrame:
        """A row for each curve and time, with the limits and, given a level, a band around each."""
        return self._limits("predict", data, {"level": level, **options})

    def predict_curves(self, data: Arrays, **options: Any) -> Curves:
        """The predicted limits of arrays, as arrays with the same rows."""
        if not isinstance(data, Mapping) or as_pandas(data) is not None:
            raise TypeError("`data` is no dict of arrays. Use predict for a table.")
        return to_curves(self.predict(data, **options), self.summary["response"]["name"], count_curves(data))

    def forecast(
        self,
        data: Data | None = None,
        *,
        horizon: int | None = None,
        level: float | Sequence[float] | None = None,
        **options: Any,
    ) -> pd.DataFrame:
        """The periods after each series' last row.

        A dynamic model needs `data` only for the rows since its own last, and for predictors ahead. A regression with
        lags needs the history.
        """
        return self._limits("forecast", data, {"horizon": horizon, "level": level, **options})

    def update(self, data: Data, **options: Any) -> "Model":
        """A dynamic model that has moved past these rows, without a new fit. This one stays as it is."""
        with Job() as job:
            given = hand_over(job, data, options, model=self.summary)
            path = self._file(job)
            summary = read_json(job.run("update", [path, *given.paths, "--json", f"--output={path}"], given.options))
            return Model(path.read_bytes(), summary, self._report, self._training)

    def fitted(self) -> pd.DataFrame:
        """The fitted limits at each observed training point. A loaded model has them only with `keep_data`."""
        return self._training_limits().iloc[:, : -self._limit_count]

    def residuals(self) -> pd.DataFrame:
        """The observed less the fitted limits, in the rows and columns of `fitted`."""
        table, count = self._training_limits(), self._limit_count
        fitted = slice(-2 * count, -count)
        table.iloc[:, fitted] = table.iloc[:, -count:].to_numpy() - table.iloc[:, fitted].to_numpy()
        return table.iloc[:, :-count]

    def coefficients(self, *, points: int | None = None, level: float | None = None, **options: Any) -> pd.DataFrame:
        """The intercept and each slope, a row for each time or pair of times, or what is usual for each series."""
        with Job() as job:
            output = job.run("coefficients", [self._file(job)], {"points": points, "level": level, **options})
            text = {"equation", "term", "part", "kind", "name", "level", "label", *self.summary.get("id", [])}
            return read_table(output, text)

    def report(self, data: Data | None = None, **options: Any) -> Report:
        """The figures of the fit, or given data and the options of `predict`, those of their prediction.

        With a `horizon` they are those of a forecast, for which a dynamic model may need no data.
        """
        if data is not None or options.get("horizon") is not None:
            with Job() as job:
                command = "predict" if options.get("horizon") is None else "forecast"
                self._run(job, command, data, {**options, "report": job.path("report.html")})
                return Report._read(job, job.path("report.html"))
        if options:
            raise TypeError(f"`{next(iter(options))}` is for the report of a prediction. Give `data` too.")
        if self._report is None:
            raise IfdaError("This model was saved, or fitted with report=False. Give `data` to draw it with.")
        return self._report

    def save(self, path: File) -> None:
        """Writes the model file that the tool, C# and R read too: whole, or not at all.

        It holds no training data, unless the model was fitted with `keep_data=True`.
        """
        target = Path(path).resolve()
        if target.exists() and not target.is_file():
            target.write_bytes(self._content)
            return
        if not target.parent.is_dir():
            raise FileNotFoundError(f"There is no folder '{target.parent}'. Make it, or give another `path`.")
        with tempfile.TemporaryDirectory(prefix=".ifda-", dir=target.parent) as folder:
            draft = Path(folder, "model")
            with draft.open("wb") as file:
                file.write(self._content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)

    def __str__(self) -> str:
        with Job(warns=False) as job:
            return unspell(job.run("show", [self._file(job)], {}).read_text(encoding="utf-8")).rstrip()

    def __repr__(self) -> str:
        predictors = " + ".join(x["name"] for x in [*self.summary["predictors"], *self.summary.get("past", [])]) or "1"
        return f"<ifda.Model {self.summary['method']}: {self.summary['response']['name']} ~ {predictors}>"

    @property
    def _is_dynamic(self) -> bool:
        return bool(self.summary["method"] == "dynamic")

    @property
    def _limit_count(self) -> int:
        """A series of plain numbers has one column."""
        return len(self.summary["response"]["columns"]) if self._is_dynamic else 2

    def _file(self, job: Job) -> Path:
        job.path("model").write_bytes(self._content)
        return job.path("model")

    def _run(
        self, job: Job, command: str, data: Data | None, options: dict[str, Any]
    ) -> tuple[Path, pd.DataFrame | None]:
        """Gives the output, and the frame whose types it is to have."""
        if data is None:
            given = Input([], options, self._training.frame if self._training else None)
        else:
            given = hand_over(job, data, options, model=self.summary)
        return job.run(command, [self._file(job), *given.paths], given.options), given.frame

    def _limits(self, command: str, data: Data | None, options: dict[str, Any], *, warns: bool = True) -> pd.DataFrame:
        steps = command == "forecast"
        ids = listed(options.get("id")) or self.summary.get("id", [])
        key_count = len(ids) + (3 if steps else 1) if self._is_dynamic else None
        with Job(warns=warns) as job:
            return read_limits(*self._run(job, command, data, options), steps=steps, key_count=key_count)

    def _training_limits(self) -> pd.DataFrame:
        """The keys, the fitted limits and the observed ones."""
        if self._training is not None:
            table = self._limits("predict", self._training.data(), {"observed": True, "any_scale": True}, warns=False)
        elif self._is_dynamic:
            raise IfdaError("A saved dynamic model holds no rows. Give them to `predict`, with `observed=True`.")
        else:
            with Job(warns=False) as job:
                table = read_limits(job.run("show", [self._file(job)], {"fitted": True}), None)
                table = table.dropna(axis="columns", how="all")
        return table[table.iloc[:, -1].notna()].reset_index(drop=True)
