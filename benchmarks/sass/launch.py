"""A launch as the emulated driver records it (tests/cuda-emulator/driver.c)."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Launch:
    """Its buffers lie in one array of words, as far apart as their addresses."""

    ptx: Path
    groups: int
    group_size: int
    shared_bytes: int
    arguments: bytes
    first_address: int
    memory: NDArray[np.uint32]
    buffers: list[slice]

    @staticmethod
    def read(path: Path) -> "Launch":
        with path.open("rb") as file:
            ptx = Path(file.readline().decode().rstrip("\n"))
            groups, group_size, shared_bytes, argument_bytes = map(int, file.readline().split())
            arguments, contents = file.read(argument_bytes), {}
            while line := file.readline():
                address, size = map(int, line.split())
                contents[address] = np.frombuffer(file.read(size) + bytes(-size % 8), np.uint32)
        first = min(contents)
        buffers = [slice((at - first) // 4, (at - first) // 4 + len(words)) for at, words in contents.items()]
        memory = np.zeros(max(buffer.stop for buffer in buffers), np.uint32)
        for buffer, words in zip(buffers, contents.values(), strict=True):
            memory[buffer] = words
        return Launch(ptx, groups, group_size, shared_bytes, arguments, first, memory, buffers)

    def agrees_with(self, other: "Launch") -> bool:
        """A buffer's type is not recorded, so it must agree to rounding as floats or as doubles."""

        def close(buffer: slice, kind: type[np.floating], tolerance: float) -> bool:
            found, expected = self.memory[buffer].view(kind), other.memory[buffer].view(kind)
            return bool(np.abs(found - expected).max() <= tolerance * np.abs(expected).max())

        return all(
            np.array_equal(self.memory[buffer], other.memory[buffer])
            or close(buffer, np.float32, 1e-3)
            or close(buffer, np.float64, 1e-9)
            for buffer in self.buffers
        )
