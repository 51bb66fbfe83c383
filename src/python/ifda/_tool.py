"""Finds the tool and runs it."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, Self

from ._errors import IfdaError, OptionError, warn
from ._messages import in_python_terms, read_message
from ._options import listed, to_json

_BAD_USAGE, _INTERRUPTED = 2, 130
_SECONDS_TO_STOP = 10
_PROGRAM = "ifda.exe" if sys.platform == "win32" else "ifda"


def find_tool() -> str:
    if named := os.environ.get("IFDA_TOOL"):
        if found := shutil.which(named):
            return found
        raise IfdaError(f"IFDA_TOOL is '{named}', which is no program. Set it to the path of ifda, or unset it.")
    # Given a bare name, Windows would look in the working folder first.
    for folder in [str(Path(__file__).parent / "tool"), *os.get_exec_path(), os.path.expanduser("~/.dotnet/tools")]:
        if found := shutil.which(os.path.abspath(Path(folder, _PROGRAM))):
            return found
    raise IfdaError(
        "The ifda tool was not found. Install a wheel that holds it, which src/pack.sh builds. "
        "Or install the tool as IntervalFda's README says, and put it on the PATH or its path in IFDA_TOOL."
    )


class Job:
    """A run of the tool, with a folder for its files that goes when the `with` block ends."""

    def __init__(self, *, warns: bool = True) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="ifda-")
        self._warns = warns
        self.name_row: Callable[[int], str] | None = None
        """What messages call a row of the data, given its position in the frame."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._folder.cleanup()

    def path(self, name: str) -> Path:
        return Path(self._folder.name, name)

    def without_folder(self, text: str) -> str:
        """Each file is named after the argument that it came from, which is all that the caller knows of it."""
        return text.replace(self._folder.name + os.sep, "")

    def run(self, command: str, arguments: Iterable[str | Path], options: Mapping[str, Any]) -> Path:
        """Gives the file that holds the standard output."""
        options = dict(options)
        shows_progress = options.pop("progress", True)
        launcher = _launcher(options.get("mpi"))
        if launcher:
            options["mpi"] = True
        line = [*launcher, find_tool(), command, *map(str, arguments), "--options", to_json(options)]
        stop_file = self.path("stop")
        settings = {
            "IFDA_MESSAGES": "json",
            "IFDA_PROGRESS": "lines" if shows_progress else "",
            "IFDA_STOP_FILE": str(stop_file),
        }
        with (
            self.path("output").open("wb") as output,
            subprocess.Popen(
                line,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.PIPE,
                env=os.environ | settings,
                encoding="utf-8",
                errors="replace",
            ) as process,
        ):
            try:
                remarks = self._relay(process.stderr or [])
                status = process.wait()
            finally:
                _stop(process, ask=process.terminate if launcher else stop_file.touch)
        if status == _INTERRUPTED:
            raise KeyboardInterrupt
        texts = [self._text(remark) for remark in remarks]
        if status != 0:
            kind = OptionError if status == _BAD_USAGE else IfdaError
            error = kind("\n".join(texts) or f"The ifda tool ended with status {status}.")
            error.code = next((remark["code"] for remark in remarks if "code" in remark), None)
            raise error
        for text in texts:
            print(text, file=sys.stderr)
        return self.path("output")

    def _relay(self, lines: Iterable[str]) -> list[dict[str, Any]]:
        """Passes on progress and warnings as they come, and gives all else that was said."""
        remarks = []
        with _ProgressLine() as progress:
            for line in lines:
                message = read_message(line.rstrip("\n"))
                if message["kind"] == "progress":
                    progress.show(message["text"])
                elif message["kind"] != "warning":
                    remarks.append(message)
                elif self._warns:
                    progress.clear()
                    warn(self._text(message), message["code"])
        return remarks

    def _text(self, message: Mapping[str, Any]) -> str:
        return self.without_folder(in_python_terms(message, self.name_row))


class _ProgressLine:
    """One line that is written over, which a terminal and a notebook both show."""

    def __init__(self) -> None:
        self._shown = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def show(self, text: str) -> None:
        if text != self._shown:
            print("\r" + text.ljust(len(self._shown)), end="" if text else "\r", file=sys.stderr, flush=True)
            self._shown = text

    def clear(self) -> None:
        self.show("")


def _launcher(mpi: Any) -> list[str]:
    """The words that start the ranks, which go before the tool."""
    words = [] if isinstance(mpi, bool) else [str(word) for word in listed(mpi)]
    if words and not shutil.which(words[0]):
        raise OptionError(f"There is no program '{words[0]}'. Give `mpi` as words, such as ['mpiexec', '-n', 3].")
    return words


def _stop(process: subprocess.Popen[str], ask: Callable[[], None]) -> None:
    """Asks first, so that the tool can tidy up and save its checkpoint."""
    try:
        if process.poll() is None:
            ask()
        process.wait(_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
