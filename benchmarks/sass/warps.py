"""Runs a launch's machine code, and counts the instructions that its warps issue.

A warp whose threads take different branches splits into parts, each of which issues its instructions apart. The parts
join again where the code says so: at BSYNC, WARPSYNC or BAR.
"""

import numpy as np
from launch import Launch
from listing import INSTRUCTION_BYTES, Instruction, Listing
from operations import OPERATIONS
from threads import WARP, WORD, Flags, Threads, Words

# The opcodes that change where threads go, with the modifiers that they may have.
CONTROLS = {
    **dict.fromkeys(["BSSY", "BSYNC", "BREAK", "WARPSYNC", "EXIT"], set[str]()),
    "BRA": {"CONV"},
    "CALL": {"REL", "NOINC"},
    "RET": {"REL", "NODEC"},
    "BAR": {"SYNC", "DEFER_BLOCKING"},
}
JOINS = ("BSYNC", "WARPSYNC", "BAR")


def require_known(listing: Listing) -> None:
    known = CONTROLS | {name: modifiers for name, (_, modifiers) in OPERATIONS.items()}
    for i in listing.instructions:
        if i.name not in known or not i.modifiers <= known[i.name]:
            raise ValueError(f"unknown opcode {'.'.join([i.name, *sorted(i.modifiers)])}")


class Warps:
    """A set of a warp's threads is a word with a bit for each."""

    def __init__(self, listing: Listing, launch: Launch) -> None:
        require_known(listing)
        self.listing, self.threads = listing, Threads(launch)
        zero = self.threads.zero
        self.issued = [0] * len(listing.instructions)
        self.bit: Words = 1 << self.threads.place % WARP
        self.next: Words = zero
        self.part: Words = zero + WORD
        self.parts_to_join: dict[str, Words] = {}
        self.waiting: Flags = zero != 0
        self.alive: Flags = zero == 0

    def run(self) -> int:
        while self.alive.any():
            ready = self.alive & ~self.waiting
            if ready.any():
                place = int(self.next[ready].min())
                self.run_block(place, ready & (self.next == place))
            else:
                self.join()
        return sum(self.issued)

    def ballot(self, flags: Flags) -> Words:
        """For each thread, the set of those in its warp for which the flag holds."""
        return np.repeat(np.packbits(flags, bitorder="little").view(np.uint32), WARP).astype(np.int64)

    def run_block(self, place: int, running: Flags) -> None:
        """Runs some threads up to and through their next instruction of control."""
        parts = int(np.count_nonzero(running & (self.part & -self.part == self.bit)))
        whole_warps = self.ballot(running) != 0
        while True:
            i = self.listing.instructions[place]
            self.issued[place] += parts
            # A uniform instruction writes registers that the whole warp shares.
            active = whole_warps if i.operands and i.operands[0].startswith("U") else running
            self.threads.active = active & self.threads.flag(i.guard) if i.guard else active
            if i.name in CONTROLS:
                self.next = np.where(running, place + 1, self.next)
                self.control(i, running, self.threads.active)
                return
            OPERATIONS[i.name][0](self.threads, i)
            place += 1

    def control(self, i: Instruction, running: Flags, active: Flags) -> None:
        if i.name in ("BRA", "BREAK") and len(i.operands) > 1:
            active = active & (self.part == WORD if "CONV" in i.modifiers else self.threads.flag(i.operands[0]))
        if i.name in JOINS:
            self.waiting = self.waiting | active
        elif i.name == "BSSY":
            self.parts_to_join[i.operands[0]] = np.where(active, self.part, self.parts_to_join.get(i.operands[0], 0))
        elif i.name == "BREAK":
            self.parts_to_join[i.operands[-1]] &= ~self.ballot(active)
        else:
            leaving = self.ballot(active)
            self.part = np.where(running, self.part & np.where(active, leaving, ~leaving), self.part)
            if i.name == "EXIT":
                self.alive = self.alive & ~active
            elif i.name == "RET":
                self.next = np.where(active, self.threads.word(i.operands[0]) // INSTRUCTION_BYTES, self.next)
            else:
                self.next = np.where(active, self.listing.target(i), self.next)

    def join(self) -> None:
        """With every thread waiting, lets those go on whose parts have all arrived. A group's barrier comes last."""
        alive, at_barrier = self.ballot(self.alive), self.alive.copy()
        for place in np.unique(self.next[self.alive]):
            i, here = self.listing.instructions[place - 1], self.alive & (self.next == place)
            if i.name != "BAR":
                wanted = alive & self.parts_to_join[i.operands[0]] if i.name == "BSYNC" else alive
                joined = here & (wanted & ~self.ballot(here) == 0)
                self.part, self.waiting = np.where(joined, wanted, self.part), self.waiting & ~joined
                at_barrier &= ~here
        if np.array_equal(at_barrier, self.alive):
            self.part, self.waiting = alive, ~self.alive
        elif self.waiting[self.alive].all():
            raise RuntimeError("the threads wait for each other")
