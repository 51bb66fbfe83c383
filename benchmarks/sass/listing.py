"""Reads the machine code (SASS) that NVIDIA's ptxas and nvdisasm make of a kernel."""

import os
import re
import subprocess
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ARCHITECTURE = "sm_89"
INSTRUCTION_BYTES = 16

LABEL = re.compile(r"(\S+):")
INSTRUCTION = re.compile(r"\s+/\*[0-9a-f]+\*/\s+(?:@(\S+)\s+)?([^\s;]+)\s*(.*?)\s*;")


@dataclass(frozen=True)
class Instruction:
    """`@guard NAME.MODIFIER operand, operand`."""

    guard: str | None
    name: str
    modifiers: frozenset[str]
    operands: list[str]


@dataclass(frozen=True)
class Listing:
    instructions: list[Instruction]
    labels: dict[str, int]

    def target(self, instruction: Instruction) -> int:
        """The place of the label, written `(label), with which a branch ends."""
        return self.labels[instruction.operands[-1].strip("`()")]


def parse(text: str) -> Listing:
    listing = Listing([], {})
    for line in text.splitlines():
        if label := LABEL.fullmatch(line):
            listing.labels[label[1]] = len(listing.instructions)
        elif found := INSTRUCTION.match(line):
            name, *modifiers = found[2].split(".")
            operands = found[3].replace(".reuse", "").replace(",", " ").split()
            listing.instructions.append(Instruction(found[1], name, frozenset(modifiers), operands))
    return listing


@cache
def assemble(ptx: Path) -> Listing:
    """nvdisasm lies beside IFDA_PTXAS, or else both are on the PATH."""
    ptxas, cubin = Path(os.environ.get("IFDA_PTXAS", "ptxas")), ptx.with_suffix(f".{ARCHITECTURE}")
    subprocess.run([ptxas, f"-arch={ARCHITECTURE}", ptx, "-o", cubin], check=True)
    return parse(subprocess.check_output([ptxas.with_name("nvdisasm"), "-c", cubin], text=True))
