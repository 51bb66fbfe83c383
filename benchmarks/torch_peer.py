"""MCM as a skilled PyTorch user would batch it, on the GPU if there is one. Prints a Markdown table of its speed.

usage: torch_peer.py NAME=CURVES,POINTS,PREDICTORS,BASIS ...

It computes the mean fit alone: no proof of rank, intercepts or co-moments. Its basis is hat functions, which cost what
B-splines would, since the projection is one dense product.
"""

import statistics
import sys
import time
from collections.abc import Callable

import torch

DEVICE = torch.device("cuda" if torch.cuda.is_available() else "cpu")
# A GPU needs large batches, and a CPU ones that stay in its cache.
DRAWS_IN_BATCH = 2**26 if DEVICE.type == "cuda" else 2**20
RUNS, SECONDS = 5, 0.15


def job(dtype: torch.dtype, curves: int, points: int, predictors: int, size: int) -> Callable[[int], int]:
    """Gives a function that fits so many batches, and says how many resamples that was."""
    torch.manual_seed(1)
    knots, grid = torch.arange(size, dtype=dtype), torch.linspace(0, size - 1, points, dtype=dtype)
    projection = torch.linalg.pinv((1 - (grid[:, None] - knots).abs()).clamp(min=0)).T.to(DEVICE)
    lower = 10 + 2 * torch.randn(curves, predictors + 1, points, dtype=dtype, device=DEVICE)
    width = 1 + 2 * torch.rand_like(lower)
    base = (lower - lower.mean(0)) @ projection
    batch, p = max(1, DRAWS_IN_BATCH // (curves * (predictors + 1) * points)), predictors * size

    def run(batches: int) -> int:
        total = torch.zeros(p, size, dtype=torch.float64, device=DEVICE)
        for _ in range(batches):
            draws = torch.rand(batch, *width.shape, dtype=dtype, device=DEVICE).mul_(width)
            w = (draws @ projection).add_(base).flatten(2)
            w -= w.mean(1, keepdim=True)
            normal = w[..., :p].mT @ w
            factor, _ = torch.linalg.cholesky_ex(normal[..., :p])
            total += torch.cholesky_solve(normal[..., p:], factor).sum(0, dtype=torch.float64)
        if not total.isfinite().all().item():
            sys.exit("The peer's fits are not finite.")
        return batches * batch

    return run


def microseconds(run: Callable[[int], int]) -> str:
    def timed(batches: int) -> tuple[float, int]:
        start = time.perf_counter()
        resamples = run(batches)
        return time.perf_counter() - start, resamples

    run(1)
    batches = 1
    while timed(batches)[0] < SECONDS:
        batches *= 2
    times = [1e6 * seconds / resamples for seconds, resamples in (timed(batches) for _ in range(RUNS))]
    return f"{statistics.median(times):.4g} ({min(times):.4g}-{max(times):.4g})"


def main() -> None:
    shapes = {name: [int(n) for n in sizes.split(",")] for name, sizes in (each.split("=") for each in sys.argv[1:])}
    where = torch.cuda.get_device_name() if DEVICE.type == "cuda" else "the CPU"
    print(f"PyTorch {torch.__version__} on {where}.")
    print(f"Microseconds a resample, as the median of {RUNS} runs and their range.")
    print(f"\n| precision | {' | '.join(shapes)} |\n| --- |{' ---: |' * len(shapes)}")
    for name, dtype in [("double", torch.float64), ("single", torch.float32)]:
        print(f"| {name} | {' | '.join(microseconds(job(dtype, *sizes)) for sizes in shapes.values())} |")


if __name__ == "__main__":
    main()
