"""Translates one of ILGPU's PTX kernels to C, an instruction a statement. usage: translate.py KERNEL.ptx

It knows only the instructions that the kernels use, and stops at any other. emulator.h describes the result.
"""

import re
import sys
from pathlib import Path

TYPES = {
    "pred": "bool",
    "f32": "float",
    "f64": "double",
    **{f"{kind}{bits}": f"uint{bits}_t" for kind in "bu" for bits in (16, 32, 64)},
    **{f"s{bits}": f"int{bits}_t" for bits in (16, 32, 64)},
}

REGISTER_KINDS = {"p": "pred", "rs": "b16", "r": "b32", "rd": "b64", "f": "f32", "fd": "f64"}

# Integers wrap, since the C is compiled with -fwrapv. Comparisons that end in u hold if an operand is NaN.
EXPRESSIONS = {
    "mov": "{0}",
    "cvt": "{0}",
    "cvt.rn": "{0}",
    "cvta.shared": "{0}",
    "neg": "-{0}",
    "not": "!{0}",
    "add": "{0} + {1}",
    "sub": "{0} - {1}",
    "mul": "{0} * {1}",
    "mul.lo": "{0} * {1}",
    "mul.wide": "(uint64_t){0} * {1}",
    "mad.lo": "{0} * {1} + {2}",
    "div": "{0} / {1}",
    "div.rn": "{0} / {1}",
    "rem": "{0} % {1}",
    "rcp.rn": "1 / {0}",
    "sqrt.rn": "sqrt({0})",
    "rsqrt.approx.ftz": "1 / sqrt({0})",
    "min": "{0} < {1} || {1} != {1} ? {0} : {1}",
    "max": "{0} > {1} || {1} != {1} ? {0} : {1}",
    "and": "{0} & {1}",
    "or": "{0} | {1}",
    "xor": "{0} ^ {1}",
    "shl": "{0} << {1}",
    "shr": "{0} >> {1}",
    "selp": "{2} ? {0} : {1}",
    "testp.notanumber": "isnan({0})",
    "setp.eq": "{0} == {1}",
    "setp.ne": "{0} < {1} || {0} > {1}",
    "setp.lt": "{0} < {1}",
    "setp.le": "{0} <= {1}",
    "setp.gt": "{0} > {1}",
    "setp.ge": "{0} >= {1}",
    "setp.gtu": "!({0} <= {1})",
    "setp.leu": "!({0} > {1})",
}

PRELUDE = """\
#include "emulator.h"
#include <math.h>
#include <stdbool.h>
#define BITS(from, to, value) ((union { from given; to wanted; }){.given = (value)}.wanted)"""


def register_kind(operand: str) -> str | None:
    match = re.fullmatch(r"%([a-z]+)\d+", operand)
    return REGISTER_KINDS[match[1]] if match else None


def reinterpreted(expression: str, given: str, wanted: str) -> str:
    """Moves between a float and an integer keep the bits."""
    if given.startswith("f") != wanted.startswith("f") and "pred" not in (given, wanted):
        return f"BITS({TYPES[given]}, {TYPES[wanted]}, {expression})"
    return f"({TYPES[wanted]})({expression})"


def value(operand: str, kind: str) -> str:
    """A register, a literal or a symbol, read as the instruction's type."""
    if operand.startswith(("0d", "0f")):
        return reinterpreted(f"0x{operand[2:]}u", "b64" if operand[1] == "d" else "b32", kind)
    if operand.lstrip("-").isdigit():
        return f"({TYPES[kind]}){operand}ull"
    if own := register_kind(operand):
        return reinterpreted(f"R->{operand[1:]}", own, kind)
    if operand.startswith("%"):
        return f"({TYPES[kind]})t->{operand[1:].removesuffix('.x')}"
    return f"(uint64_t){operand}"


def assignment(target: str, expression: str, kind: str) -> str:
    own = register_kind(target)
    assert own, target
    if own.startswith("f") or kind.startswith("f"):
        expression = reinterpreted(expression, kind, own)
    return f"R->{target[1:]} = {expression};"


def address(operand: str) -> str:
    base, _, offset = operand.strip("[]").partition("+")
    return f"{value(base, 'u64')} + {offset or 0}"


def memory(operand: str, kind: str, count: int, access: str) -> str:
    return f"{TYPES[kind]} *at = checked(t, {address(operand)}, {count} * sizeof *at, {access});"


def memory_statement(parts: list[str], kind: str, operands: list[str]) -> str:
    """A load, a store or an atomic update, of one number or of a vector."""
    if parts == ["ld", "param"]:
        return assignment(operands[0], f"*({TYPES[kind]} *)({address(operands[1])})", kind)
    if parts[0] == "ld":
        loads = (assignment(target, f"at[{n}]", kind) for n, target in enumerate(operands[:-1]))
        return f"{{ {memory(operands[-1], kind, len(operands) - 1, 'READ')} {' '.join(loads)} }}"
    if parts[0] == "st":
        stores = (f"at[{n}] = {value(source, kind)};" for n, source in enumerate(operands[1:]))
        return f"{{ {memory(operands[0], kind, len(operands) - 1, 'WRITE')} {' '.join(stores)} }}"
    update = EXPRESSIONS[parts[1]].format("*at", value(operands[1], kind))
    return f"{{ {memory(operands[0], kind, 1, 'ATOMIC')} *at = {update}; }}"


class Translation:
    def __init__(self) -> None:
        self.declarations: list[str] = []
        self.registers: list[str] = []
        self.shared_bytes = 0
        self.stops = 0

    def stop(self, reason: str) -> str:
        """Returns to the driver, which calls again when the others have arrived."""
        self.stops += 1
        return f"t->resume = {self.stops}; return {reason}; resume{self.stops}:;"

    def shuffle_down(self, target: str, offered: str, distance: str, last_lane: str, mask: str) -> str:
        assert (last_lane, mask) == ("31", "4294967295"), "only whole warps shuffle"
        source = f"t->laneid + {value(distance, 'u32')}"
        offer = f"t->offered = {value(offered, 'b32')}; t->source_lane = {source} < WARP ? {source} : t->laneid;"
        return f"{offer} {self.stop('AT_SHUFFLE')} {assignment(target, 't->received', 'b32')}"

    def declare(self, line: str) -> None:
        if registers := re.fullmatch(r"\.reg \.(\w+)\s+%(\w+)<(\d+)>;", line):
            kind, prefix, count = registers.groups()
            self.registers += [f"{TYPES[kind]} {prefix}{n};" for n in range(int(count))]
        elif shared := re.fullmatch(r"\.shared \.align \d+ \.b8 (\w+)\[(\d+)\];", line):
            self.declarations.append(f"char *{shared[1]} = t->shared + {self.shared_bytes};")
            self.shared_bytes += -(-int(shared[2]) // 16) * 16
        else:
            raise ValueError(line)

    def statement(self, line: str) -> str:
        if line.endswith(":"):
            return f"{line};"
        opcode, *operands = re.sub(r"[,;{}]", " ", line).split()
        if opcode.startswith("@"):
            return f"if ({opcode[1:].replace('%', 'R->')}) {{ {self.statement(' '.join(operands))} }}"
        *parts, kind = opcode.split(".")
        if opcode == "ret":
            return "return FINISHED;"
        if opcode in ("bra", "bra.uni"):
            return f"goto {operands[0]};"
        if opcode == "bar.sync":
            return self.stop("AT_BARRIER")
        if opcode == "bar.warp.sync":
            assert operands == ["4294967295"], "only whole warps wait"
            return self.stop("AT_WARP_BARRIER")
        if opcode == "shfl.sync.down.b32":
            return self.shuffle_down(*operands)
        if parts[0] in ("ld", "st", "red"):
            return memory_statement(parts, kind, operands)

        assert parts[0] != "not" or kind == "pred", line
        result = parts.pop() if parts[0] == "cvt" else "pred" if parts[0] in ("setp", "testp") else kind
        expression = EXPRESSIONS[".".join(parts)].format(*(value(operand, kind) for operand in operands[1:]))
        return assignment(operands[0], expression, result)


def renumbered(ptx: str) -> str:
    """Labels and parameters are numbered in their order, so that one kernel always gives one text."""
    names: dict[str, str] = {}
    pattern = r"\b(?:L|_kernel|_launch)_\d+\b"
    return re.sub(pattern, lambda found: names.setdefault(found[0], f"name{len(names)}"), ptx)


def translate(ptx: str) -> str:
    # ILGPU declares a function for each intrinsic, and never calls it.
    preamble, entry = ptx.split(".entry")
    head, body = renumbered(entry).split("{", 1)
    translation, end = Translation(), 0
    for alignment, name, size in re.findall(r"\.param \.align (\d+) \.b8 (\w+)\[(\d+)\]", head):
        start = end + -end % int(alignment)
        translation.declarations.append(f"const char *{name} = t->arguments + {start};")
        end = start + int(size)
    statements = []
    for line in filter(None, map(str.strip, body.rsplit("}", 1)[0].splitlines())):
        if line.startswith("."):
            translation.declare(line)
        else:
            statements.append(translation.statement(line))
    for name in re.findall(r"\.extern \.shared \.align \d+ \.b8 (\w+)\[\]", preamble):
        translation.declarations.append(f"char *{name} = t->shared + {translation.shared_bytes};")

    # The registers of a kernel that never stops can be the processor's.
    stops = translation.stops
    return "\n".join(
        [
            PRELUDE,
            f"struct registers {{ {' '.join(translation.registers)} }};",
            "static enum stop run(struct thread *t) {",
            "struct registers *R = t->registers;" if stops else "struct registers own, *R = &own;",
            *translation.declarations,
            *(f"if (t->resume == {n}) goto resume{n};" for n in range(1, stops + 1)),
            *statements,
            "}",
            f"const struct kernel kernel = {{run, {end}, sizeof(struct registers), {translation.shared_bytes}}};",
        ]
    )


if __name__ == "__main__":
    print(translate(Path(sys.argv[1]).read_text()))
