"""The registers and the memory of all the threads of a launch. A value is an array with an entry for each thread."""

import re
import struct
from collections import defaultdict

import numpy as np
from launch import Launch
from numpy.typing import NDArray

type Words = NDArray[np.int64]  # each from 0 to WORD
type Flags = NDArray[np.bool_]
type Reals = NDArray[np.float64]

WORD = 0xFFFFFFFF
WARP = 32

# Where sm_89's constant bank holds a launch's sizes and arguments.
GROUP_SIZE_AT, GROUPS_AT, SHARED_BYTES_AT, ARGUMENTS_AT = 0x0, 0xC, 0x2C, 0x160

REGISTER = re.compile(r"(U?R)(\d+)")
PREDICATE = re.compile(r"!?U?P[\dT]")


def signed(words: Words) -> Words:
    return (words ^ 0x80000000) - 0x80000000


def later(register: str, words: int) -> str:
    """The register that holds a later word of the same number."""
    found = REGISTER.fullmatch(register) if words else None
    return f"{found[1]}{int(found[2]) + words}" if found else register


class Threads:
    def __init__(self, launch: Launch) -> None:
        self.launch = launch
        self.group, self.place = np.divmod(np.arange(launch.groups * launch.group_size), launch.group_size)
        self.zero = np.zeros_like(self.place)
        self.registers: dict[str, Words] = defaultdict(lambda: self.zero)
        self.registers |= {"SR_TID.X": self.place, "SR_CTAID.X": self.group, "SR_LANEID": self.place % WARP}
        self.predicates: dict[str, Flags] = defaultdict(lambda: self.zero != 0, PT=self.zero == 0, UPT=self.zero == 0)
        self.shared = np.zeros((launch.groups, launch.shared_bytes // 4), np.uint32)
        self.constants = bytearray(ARGUMENTS_AT) + launch.arguments
        sizes = {GROUP_SIZE_AT: launch.group_size, GROUPS_AT: launch.groups, SHARED_BYTES_AT: launch.shared_bytes}
        for at, size in sizes.items():
            struct.pack_into("I", self.constants, at, size)
        self.active: Flags = self.zero == 0

    def word(self, operand: str, index: int = 0) -> Words:
        """A word of a register, a constant or a literal. A negated 0 is 2³², so that a sum carries rightly."""
        if operand.startswith(("0x", "-0x")):
            return self.zero + (int(operand, 16) >> 32 * index & WORD)
        if operand[0] in "-~":
            return (self.word(operand[1:], index) ^ WORD) + (operand[0] == "-")
        if operand.startswith("c[0x0]["):
            constant: int = struct.unpack_from("I", self.constants, int(operand[7:-1], 16) + 4 * index)[0]
            return self.zero + constant
        if operand not in self.registers and not re.fullmatch(r"U?R\d+|[US]?RZ", operand):
            raise ValueError(f"unknown operand {operand}")
        return self.registers[later(operand, index)]

    def long(self, operand: str) -> Words:
        return self.word(operand) | self.word(operand, 1) << 32

    def real(self, operand: str, is_double: bool) -> Reals:
        if operand[0] == "-":
            return -self.real(operand[1:], is_double)
        if operand[0] == "|":
            return np.abs(self.real(operand.strip("|"), is_double))
        if operand[0] not in "RUc":
            return self.zero + float(operand.replace("QNAN", "nan"))
        if is_double:
            return self.long(operand).view(np.float64)
        return self.word(operand).astype(np.uint32).view(np.float32).astype(np.float64)

    def flag(self, operand: str) -> Flags:
        return ~self.predicates[operand[1:]] if operand[0] == "!" else self.predicates[operand]

    def set_word(self, register: str, value: Words, index: int = 0) -> None:
        if not register.endswith("RZ"):
            register = later(register, index)
            self.registers[register] = np.where(self.active, value & WORD, self.registers[register])

    def set_long(self, register: str, value: Words) -> None:
        self.set_word(register, value)
        self.set_word(register, value >> 32, 1)

    def set_real(self, register: str, value: Reals, is_double: bool) -> None:
        if is_double:
            self.set_long(register, value.view(np.int64))
        else:
            self.set_word(register, value.astype(np.float32).view(np.uint32).astype(np.int64))

    def set_flag(self, predicate: str, value: Flags) -> None:
        if not predicate.endswith("PT"):
            self.predicates[predicate] = np.where(self.active, value, self.predicates[predicate])

    def locate(self, operand: str, is_shared: bool) -> tuple[NDArray[np.uint32], Words]:
        """The memory that an address such as [R2.X4+0x10] or [R2.64] is in, and each active thread's word there."""
        address = self.zero
        for term in operand.strip("[]").split("+"):
            name, _, form = term.partition(".")
            if "0x" in name:
                address = address + int(name, 16)
            else:
                address = address + (self.long(name) if form == "64" else self.word(name) * int(form[1:] or 1))
        memory = self.shared if is_shared else self.launch.memory
        words = (address & WORD if is_shared else address - self.launch.first_address)[self.active] // 4
        if ((words < 0) | (words >= memory.shape[-1])).any():
            raise IndexError(f"{operand} is outside memory")
        return memory.ravel(), words + (self.group[self.active] * memory.shape[-1] if is_shared else 0)
