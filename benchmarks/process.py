"""Measures the installed tool as a whole process: its time against a .NET "hello world", and its memory against B."""

import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ROUNDS = 41
EXAMPLE = "--id week --time hour --response humidity --predictor temperature --predictor dewpoint"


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
    base, *others = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(f"hello world: {1000 * base:.0f} ms")
    for name, seconds in zip(("fit", "fit -o"), others, strict=True):
        print(f"{name}, B = 1,000: {1000 * seconds:.0f} ms, {seconds / base:.1f}x")

    for resamples in (10_000, 100_000, 1_000_000):
        seconds, megabytes = measure([*saved, "-B", str(resamples)])
        print(f"fit -o, B = {resamples:,}: {seconds:.2f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
