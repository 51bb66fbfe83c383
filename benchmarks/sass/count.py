"""Prints the warp instructions of one resample. usage: count.py FOLDER RESAMPLES

The folder holds the launches that made so many resamples, as the emulated driver recorded them. Each is run again from
its machine code, and must leave the memory as the driver did.
"""

import sys
from pathlib import Path

import numpy as np
from launch import Launch
from listing import assemble
from warps import Warps


def count(record: Path) -> int:
    launch = Launch.read(record)
    # Inactive threads compute with whatever their registers hold.
    with np.errstate(all="ignore"):
        issued = Warps(assemble(launch.ptx), launch).run()
        if not launch.agrees_with(Launch.read(record.with_suffix(".after"))):
            raise RuntimeError(f"the machine code of launch {record.stem} does not give the results of its PTX")
    return issued


if __name__ == "__main__":
    records = sorted(Path(sys.argv[1]).glob("*.before"))
    if not records:
        sys.exit(f"No launch was recorded in {sys.argv[1]}.")
    print(f"{sum(map(count, records)) / int(sys.argv[2]):,.0f}")
