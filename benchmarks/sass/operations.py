"""What each instruction that is no branch does to the active threads. Reals are always rounded to the nearest."""

import operator
from collections.abc import Callable

import numpy as np
from listing import Instruction
from threads import PREDICATE, WORD, Flags, Reals, Threads, Words, signed

type Operation = Callable[[Threads, Instruction], None]

# For each opcode, its operation and the modifiers that it may have.
OPERATIONS: dict[str, tuple[Operation, set[str]]] = {}

ORDERS = {name: getattr(operator, name.lower()) for name in ("EQ", "NE", "LT", "LE", "GT", "GE")}
COMPARISONS = " ".join(f"{name} {name}U" for name in ORDERS)


def implements(names: str, modifiers: str = "") -> Callable[[Operation], Operation]:
    def register(operation: Operation) -> Operation:
        OPERATIONS.update(dict.fromkeys(names.split(), (operation, set(modifiers.split()))))
        return operation

    return register


def split(operands: list[str]) -> tuple[list[str], list[str]]:
    """The predicates, and the others."""
    return [x for x in operands if PREDICATE.fullmatch(x)], [x for x in operands if not PREDICATE.fullmatch(x)]


def word_count(instruction: Instruction) -> int:
    return 4 if "128" in instruction.modifiers else 2 if "64" in instruction.modifiers else 1


@implements("NOP")
def nothing(t: Threads, i: Instruction) -> None:
    pass


@implements("MOV UMOV ULDC S2R S2UR CS2R", "64")
def move(t: Threads, i: Instruction) -> None:
    for index in range(2 if i.name == "CS2R" else word_count(i)):
        t.set_word(i.operands[0], t.word(i.operands[1], index), index)


@implements("R2UR")
def make_uniform(t: Threads, i: Instruction) -> None:
    """The assembler uses it only for a value that all threads of the warp hold."""
    t.set_word(i.operands[0], t.word(i.operands[1]))


@implements("SEL USEL")
def select(t: Threads, i: Instruction) -> None:
    target, first, second, choice = i.operands
    t.set_word(target, np.where(t.flag(choice), t.word(first), t.word(second)))


@implements("FSEL")
def select_real(t: Threads, i: Instruction) -> None:
    target, first, second, choice = i.operands
    if first.startswith("R") and second.startswith("R"):
        select(t, i)  # They may be the halves of doubles, whose bits must not change.
    else:
        t.set_real(target, np.where(t.flag(choice), t.real(first, False), t.real(second, False)), False)


@implements("IABS")
def absolute(t: Threads, i: Instruction) -> None:
    t.set_word(i.operands[0], np.abs(signed(t.word(i.operands[1]))))


@implements("IMNMX", "U32")
def least_or_greatest(t: Threads, i: Instruction) -> None:
    a, b = (t.word(x) if "U32" in i.modifiers else signed(t.word(x)) for x in i.operands[1:3])
    t.set_word(i.operands[0], np.where(t.flag(i.operands[3]), np.minimum(a, b), np.maximum(a, b)))


def set_sum(t: Threads, i: Instruction, total: Words) -> None:
    """With .X the predicates are carries to add. Otherwise they receive the carries."""
    for index, predicate in enumerate(split(i.operands)[0]):
        if "X" in i.modifiers:
            total = total + t.flag(predicate)
        else:
            t.set_flag(predicate, total >> 32 > index)
    t.set_word(i.operands[0], total)


@implements("IADD3 UIADD3", "X")
def add(t: Threads, i: Instruction) -> None:
    _, a, b, c = split(i.operands)[1]
    set_sum(t, i, t.word(a) + t.word(b) + t.word(c))


@implements("LEA ULEA", "HI SX32 X")
def shift_and_add(t: Threads, i: Instruction) -> None:
    _, low, addend, *high, bits = split(i.operands)[1]
    value = t.word(low) & WORD
    value = signed(value) if "SX32" in i.modifiers else value | t.word(high[0]) << 32 if high else value
    shifted = value << int(bits, 16) >> (32 if "HI" in i.modifiers else 0)
    set_sum(t, i, (shifted & WORD) + t.word(addend))


@implements("IMAD UIMAD", "MOV IADD SHL U32 WIDE HI X")
def multiply_and_add(t: Threads, i: Instruction) -> None:
    target, first, second, addend = split(i.operands)[1]
    a, b = (t.word(x) if "U32" in i.modifiers else signed(t.word(x)) for x in (first, second))
    if "WIDE" in i.modifiers:
        t.set_long(target, a * b + t.long(addend))
    elif "HI" in i.modifiers:
        t.set_word(target, a * b + t.long(addend) >> 32)
    else:
        set_sum(t, i, a * b + t.word(addend))


@implements("SHF USHF", "L R W U32 S32 U64 HI")
def funnel_shift(t: Threads, i: Instruction) -> None:
    target, low, count, high = i.operands
    width = 64 if "U64" in i.modifiers else 32
    value = t.word(low) | t.word(high) << 32
    bits = t.word(count) % width if "W" in i.modifiers else np.minimum(t.word(count), width)
    if "L" in i.modifiers:
        value = value << bits
    elif "S32" in i.modifiers:
        value = value >> bits
    else:
        value = (value.view(np.uint64) >> bits.view(np.uint64)).view(np.int64)
    t.set_word(target, value >> 32 if "HI" in i.modifiers else value)


def look_up(table: str, a: Words, b: Words, c: Words) -> Words:
    """Bit 4a + 2b + c of the table is the result for the bits a, b and c."""
    result = np.zeros_like(a)
    for case in range(8):
        if int(table, 16) >> case & 1:
            result |= (a if case & 4 else ~a) & (b if case & 2 else ~b) & (c if case & 1 else ~c)
    return result & WORD


@implements("LOP3 ULOP3", "LUT")
def logic(t: Threads, i: Instruction) -> None:
    target, *inputs, table = split(i.operands)[1]
    result = look_up(table, *map(t.word, inputs))
    if PREDICATE.fullmatch(i.operands[0]):
        t.set_flag(i.operands[0], result != 0)
    t.set_word(target, result)


@implements("PLOP3 UPLOP3", "LUT")
def predicate_logic(t: Threads, i: Instruction) -> None:
    inputs = [t.flag(x).astype(np.int64) for x in i.operands[2:5]]
    for target, table in zip(i.operands[:2], i.operands[5:], strict=True):
        t.set_flag(target, look_up(table, *inputs) & 1 == 1)


def set_comparison(t: Threads, i: Instruction, result: Flags) -> None:
    combine, other = operator.or_ if "OR" in i.modifiers else operator.and_, t.flag(i.operands[4])
    t.set_flag(i.operands[0], combine(result, other))
    t.set_flag(i.operands[1], combine(~result, other))


@implements("ISETP UISETP", f"{' '.join(ORDERS)} U32 AND OR EX")
def compare(t: Threads, i: Instruction) -> None:
    a, b = (t.word(x) if "U32" in i.modifiers else signed(t.word(x)) for x in i.operands[2:4])
    (order,) = i.modifiers & ORDERS.keys()
    result = ORDERS[order](a, b)
    set_comparison(t, i, np.where(a == b, t.flag(i.operands[5]), result) if "EX" in i.modifiers else result)


@implements("FSETP DSETP", f"{COMPARISONS} NAN FTZ AND OR")
def compare_reals(t: Threads, i: Instruction) -> None:
    a, b = (t.real(x, i.name == "DSETP") for x in i.operands[2:4])
    (order,) = i.modifiers - {"FTZ", "AND", "OR"}
    unordered = np.isnan(a) | np.isnan(b)
    result = unordered if order == "NAN" else np.where(unordered, order.endswith("U"), ORDERS[order[:2]](a, b))
    set_comparison(t, i, result)


@implements("FADD FMUL FFMA DADD DMUL DFMA", "FTZ RM RP RZ")
def arithmetic(t: Threads, i: Instruction) -> None:
    is_double = i.name.startswith("D")
    a, b, *addend = (t.real(x, is_double) for x in i.operands[1:])
    t.set_real(i.operands[0], a * b + addend[0] if addend else a + b if "ADD" in i.name else a * b, is_double)


@implements("MUFU", "RCP RSQ RCP64H RSQ64H")
def reciprocal(t: Threads, i: Instruction) -> None:
    def of(x: Reals) -> Reals:
        return 1 / x if i.modifiers & {"RCP", "RCP64H"} else 1 / np.sqrt(x)

    target, source = i.operands
    if i.modifiers & {"RCP64H", "RSQ64H"}:
        t.set_word(target, of((t.word(source) << 32).view(np.float64)).view(np.int64) >> 32)
    else:
        t.set_real(target, of(t.real(source, False)), False)


@implements("FCHK")
def check_division(t: Threads, i: Instruction) -> None:
    """Whether a division needs its slow routine, as it does only for extreme numbers."""
    quotient = t.real(i.operands[1], False) / t.real(i.operands[2], False)
    t.set_flag(i.operands[0], ~np.isfinite(quotient))


@implements("I2F I2FP", "RP U32 S32 F32 F64")
def to_real(t: Threads, i: Instruction) -> None:
    value = t.word(i.operands[1]) if "U32" in i.modifiers else signed(t.word(i.operands[1]))
    t.set_real(i.operands[0], value.astype(np.float64), "F64" in i.modifiers)


@implements("F2I", "FTZ U32 TRUNC NTZ")
def to_unsigned(t: Threads, i: Instruction) -> None:
    t.set_word(i.operands[0], np.nan_to_num(t.real(i.operands[1], False)).clip(0, WORD).astype(np.int64))


@implements("F2F", "F64 F32")
def to_double(t: Threads, i: Instruction) -> None:
    t.set_real(i.operands[0], t.real(i.operands[1], False), True)


@implements("LD LDG LDS", "E 64 128")
def load(t: Threads, i: Instruction) -> None:
    memory, words = t.locate(i.operands[1], i.name == "LDS")
    for index in range(word_count(i)):
        value = t.zero.copy()
        value[t.active] = memory[words + index]
        t.set_word(i.operands[0], value, index)


@implements("ST STG STS", "E 64 128")
def store(t: Threads, i: Instruction) -> None:
    memory, words = t.locate(i.operands[0], i.name == "STS")
    for index in range(word_count(i)):
        memory[words + index] = t.word(i.operands[1], index)[t.active]
