"""Measures the installed tool as a whole process: its time against a .NET "hello world", and its memory against B."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ROUNDS = 41
EXAMPLE = "--id week --time hour --response humidity --predictor temperature --predictor dewpoint --method mcm"


def dotnet(*arguments: str | Path) -> None:
    subprocess.run(["dotnet", *arguments], check=True, stdout=subprocess.DEVNULL)


def measure(command: list[str | Path]) -> tuple[float, float]:
    """Seconds, and peak resident megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{command} failed.")
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6


def spread(values: Iterable[float]) -> str:
    ordered = sorted(values)
    median, least, most = (
        f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
        for value in (statistics.median(ordered), ordered[0], ordered[-1])
    )
    return f"{median} ({least}–{most})"


def main(folder: Path) -> None:
    dotnet("pack", ROOT / "src/IntervalFda.Cli", "--output", folder / "feed")
    dotnet("tool", "install", "IntervalFda.Cli", "--tool-path", folder / "tool", "--source", folder / "feed")
    dotnet("new", "console", "--output", folder / "hello")
    dotnet("publish", folder / "hello", "--output", folder / "hello/out")
    dotnet("build-server", "shutdown")

    hello: list[str | Path] = [folder / "hello/out/hello"]
    fit: list[str | Path] = [folder / "tool/ifda", "fit", ROOT / "examples/nyc/train.csv", *EXAMPLE.split()]
    saved = [*fit, "-o", folder / "nyc.ifda"]
    # They take turns, so that a change in the machine's load falls on all alike.
    rounds = [[measure(command)[0] for command in (hello, fit, saved)] for _ in range(ROUNDS)]
    print(f"hello world: {spread(1000 * times[0] for times in rounds)} ms")
    for column, name in enumerate(("fit", "fit -o"), start=1):
        print(f"{name}, B = 1,000: {spread(times[column] / times[0] for times in rounds)} times that")

    for resamples in (10_000, 100_000, 1_000_000):
        seconds, megabytes = zip(*(measure([*saved, "-B", str(resamples)]) for _ in range(5)), strict=True)
        print(f"fit -o, B = {resamples:,}: {spread(seconds)} s, {spread(megabytes)} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
