"""Times a NumPy implementation of the additive model, for the benchmark's `additive` table.

The argument is a folder with its `additive.py` and `scores.py`. Each line of input names a data set, and is answered
with the seconds spent fitting and predicting, without reading the data or fitting any rival.
"""

import importlib
import sys
import time
from collections.abc import Callable


def main(folder: str) -> None:
    sys.dont_write_bytecode = True
    sys.path.insert(0, folder)
    additive, scores = importlib.import_module("additive"), importlib.import_module("scores")
    australia, prices, nyc = scores.table("australia.csv"), scores.table("sp500.csv"), scores.DATA / "nyc"
    variables = ["humidity", "temperature", "dewpoint"]
    jobs: dict[str, Callable[[], object]] = {
        "Oman": scores.oman,
        "New York": lambda: scores.on_test_file(nyc / "train.csv", nyc / "test.csv", "week", "hour", variables),
        "Australia, same day": lambda: scores.same_day(australia, ["lat", "alt"], []),
        "Australia, next week": lambda: scores.weather(australia, "W"),
        "Australia, next month": lambda: scores.weather(australia, "M"),
        "S&P 500, next week": lambda: scores.prices(prices),
    }
    fit_predict = additive.fit_predict
    seconds: list[float] = []

    def timed(data: object) -> object:
        start = time.perf_counter()
        result = fit_predict(data)
        seconds.append(time.perf_counter() - start)
        return result

    vars(additive)["fit_predict"] = timed
    for line in sys.stdin:
        seconds.clear()
        jobs[line.strip()]()
        print(sum(seconds) / len(seconds), flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
