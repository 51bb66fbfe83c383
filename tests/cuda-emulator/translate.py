"""Translates one of ILGPU's PTX kernels to C, an instruction a statement. usage: translate.py KERNEL.ptx

It knows only the instructions that the kernels use, and stops at any other.
"""

import re
import sys
from pathlib import Path

TYPES = {
    "pred": "bool",
    "f64": "double",
    **{f"{kind}{bits}": f"uint{bits}_t" for kind in "bu" for bits in (32, 64)},
    **{f"s{bits}": f"int{bits}_t" for bits in (32, 64)},
}

# Integers wrap, since the C is compiled with -fwrapv. Comparisons that end in u hold if an operand is NaN.
EXPRESSIONS = {
    "mov": "{0}",
    "cvt": "{0}",
    "cvt.rn": "{0}",
    "neg": "-{0}",
    "add": "{0} + {1}",
    "sub": "{0} - {1}",
    "mul": "{0} * {1}",
    "mul.lo": "{0} * {1}",
    "mul.wide": "(int64_t){0} * {1}",
    "div": "{0} / {1}",
    "div.rn": "{0} / {1}",
    "rcp.rn": "1 / {0}",
    "sqrt.rn": "sqrt({0})",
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
}


def c_name(operand: str) -> str:
    return operand.removeprefix("%").removesuffix(".x")


def value(operand: str, kind: str) -> str:
    """A register or a literal, read as the instruction's type."""
    if operand.startswith("0d"):
        return f"as_double(0x{operand[2:]}u)"
    if operand.lstrip("-").isdigit():
        return f"({TYPES[kind]}){operand}ull"
    if operand.startswith("%fd") and kind != "f64":
        return f"as_bits({c_name(operand)})"
    if operand.startswith("%rd") and kind == "f64":
        return f"as_double({c_name(operand)})"
    return f"({TYPES[kind]}){c_name(operand)}"


def statement(line: str) -> str:
    if line.endswith(":"):
        return f"{line};"
    opcode, *operands = line.rstrip(";").replace(",", " ").split()
    if opcode.startswith("@"):
        return f"if ({opcode[1:].replace('%', '')}) {statement(' '.join(operands))}"
    *parts, kind = opcode.split(".")
    if opcode == "ret":
        return "return;"
    if opcode in ("bra", "bra.uni"):
        return f"goto {operands[0]};"
    if opcode == ".reg":
        prefix, count = operands[1].strip("%>").split("<")
        return f"{TYPES[operands[0][1:]]} {', '.join(f'{prefix}{n}' for n in range(int(count)))};"
    if parts == ["st"]:
        return f"*({TYPES[kind]} *)({c_name(operands[0][1:-1])}) = {value(operands[1], kind)};"
    if parts == ["ld", "v2"]:
        first, second, address = (c_name(operand.strip("{}[]")) for operand in operands)
        return f"{{ pair both = *(pair *)({address}); {first} = both.first; {second} = both.second; }}"

    target = c_name(operands[0])
    if parts in (["ld"], ["ld", "param"]):
        return f"{target} = *({TYPES[kind]} *)({c_name(operands[1][1:-1])});"
    result = parts.pop() if parts[0] == "cvt" else kind
    expression = EXPRESSIONS[".".join(parts)].format(*(value(operand, kind) for operand in operands[1:]))
    if target.startswith("fd") and result != "f64":
        expression = f"as_double({expression})"
    return f"{target} = {expression};"


def translate(ptx: str) -> str:
    head, body = ptx.split("{", 1)
    parameters, end = [], 0
    for alignment, name, size in re.findall(r"\.param \.align (\d+) \.b8 (\w+)\[(\d+)\]", head):
        start = end + -end % int(alignment)
        parameters.append(f"const char *{name} = arguments + {start};")
        end = start + int(size)
    lines = [line.strip() for line in body.rsplit("}", 1)[0].splitlines()]
    return "\n".join(
        [
            "#include <math.h>\n#include <stdbool.h>\n#include <stdint.h>",
            "typedef union { double number; uint64_t bits; } word;",
            "typedef struct { _Alignas(16) double first; double second; } pair;",
            "static double as_double(uint64_t bits) { return (word){.bits = bits}.number; }",
            "static uint64_t as_bits(double number) { return (word){.number = number}.bits; }",
            f"const uint64_t argument_bytes = {end};",
            "void thread(const char *arguments, uint32_t ctaid, uint32_t ntid, uint32_t tid) {",
            *parameters,
            *(statement(line) for line in lines if line),
            "}",
        ]
    )


if __name__ == "__main__":
    print(translate(Path(sys.argv[1]).read_text()))
