import io
import os
import signal
import sys
from pathlib import Path
from typing import Any

import pandas as pd
import pytest
from conftest import WEEKLY

import ifda


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"basis_sise": 3}, "There is no argument `basis_sise`."),
        ({"output": "x"}, "There is no argument `output`."),
        ({"B": 3}, "There is no argument `B`."),
        ({"method": "--help"}, "`method` cannot be '--help'."),
        ({"penalty_on": "size"}, "`penalty_on` needs a weight. Add `penalty='auto'`, or a number."),
        ({"penalty": True}, "`penalty` needs a value."),
        ({"scalar": "yes"}, "`scalar` cannot be 'yes'. Give true or false."),
        (
            {"predictors": []},
            "Name a variable to predict it from (`predictors`), or forecast a series by its dates (`time`) with "
            "`method='dynamic'`.",
        ),
        ({"lag": "x"}, "as in `lag=1` or `lag={'NAME': 2}`."),
    ],
)
def test_an_error_names_the_argument(options: dict[str, Any], message: str, train: pd.DataFrame) -> None:
    with pytest.raises(ifda.OptionError) as raised:
        ifda.fit(train, **WEEKLY | options)
    assert message in str(raised.value)


def test_advice_is_python_and_leaves_names_alone(model: ifda.Model, train: pd.DataFrame) -> None:
    def refusal(frame: pd.DataFrame, **changes: Any) -> str:
        with pytest.raises(ifda.IfdaError) as raised:
            ifda.fit(frame, **WEEKLY | changes)
        return str(raised.value)

    odd = refusal(train.assign(**{"a --seed": 1}), predictors="my row 5")
    assert "'a --seed'. Name the two columns (`predictors={'my row 5': ['LOWER', 'UPPER']}`)." in odd
    assert "(`id='week'`, `time='hour'`)" in refusal(train, id=None, time=None)
    assert "(`missing='inf'`)" in refusal(train.assign(humidity_max=train["humidity_max"].replace(100, float("inf"))))
    assert "(`ifda.aggregate`)" in refusal(pd.concat([train, train[:1]]))
    with pytest.raises(ifda.OptionError, match=r"\(`period` with `id`, `group`\)"):
        model.predict(train, bands="adaptive", level=0.9)


def test_a_warning_points_at_the_call_and_the_row(model: ifda.Model, new: pd.DataFrame) -> None:
    crossed = new.assign(temperature_min=new["temperature_min"].mask(new.index == 30, 90))
    with pytest.warns(ifda.IfdaWarning, match="data, row 30") as caught:
        model.predict(crossed)
    assert caught[0].filename == __file__
    assert isinstance(caught[0].message, ifda.IfdaWarning)
    assert caught[0].message.code == "crossed-limits"


def test_a_launcher_is_given_the_tool(train: pd.DataFrame) -> None:
    echo = [sys.executable, "-c", "import sys; sys.exit(' '.join(sys.argv[1:]))", "-n", 3]
    with pytest.raises(ifda.IfdaError, match=r'^-n 3 .*ifda(\.exe)? fit data .*"mpi": true'):
        ifda.fit(train, **WEEKLY, mpi=echo)
    with pytest.raises(ifda.OptionError, match="no program 'mpiexec -n 3'"):
        ifda.fit(train, **WEEKLY, mpi="mpiexec -n 3")


def test_a_missing_tool_says_how_to_get_it(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.setattr(ifda._tool, "__file__", str(tmp_path / "_tool.py"))
    monkeypatch.delenv("IFDA_TOOL", raising=False)
    for name in ("PATH", "HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    with pytest.raises(ifda.IfdaError, match="pack.sh"):
        ifda.example()


def test_a_long_fit_shows_progress_and_can_be_interrupted(
    train: pd.DataFrame, monkeypatch: pytest.MonkeyPatch, tmp_path: Path
) -> None:
    class Impatient(io.StringIO):
        def write(self, text: str) -> int:
            length = super().write(text)
            if "%" in text and " 0%" not in text:
                signal.default_int_handler(signal.SIGINT, None)
            return length

    screen = Impatient()
    monkeypatch.setattr(sys, "stderr", screen)
    with pytest.raises(KeyboardInterrupt):
        ifda.fit(train, **WEEKLY, resamples=10_000_000, backend="cpu", threads=1, checkpoint=tmp_path / "saved")
    assert screen.getvalue().startswith("\rFitting ")
    # A tool that was killed would have saved nothing, and left its lock.
    assert [file.name for file in tmp_path.iterdir()] == ["saved"]
    if sys.platform != "win32":
        with pytest.raises(ChildProcessError):
            os.waitpid(-1, os.WNOHANG)
