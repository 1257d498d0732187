"""Checks the formula on each constant and ROM field of a Verilog core, as a reviewer would.

The permutation and its inverse come from brute force. Prints how many values were checked.
Usage: derivations.py CORE.v LANES WINDOW [N F1 F2]. Without N, the sizes are those of the ROM.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

DECLARATION = re.compile(
    r"((?: *//.*\n)*) *(?:localparam|wire) \[(\d+):(\d+)\] +(rom_\w+|[A-Z][A-Z0-9_]*) +=\s([^;]*);(.*)"
)
ROM_LINE = re.compile(r"<= word\((.*)\); // N = (\d+), f1 = (\d+), f2 = (\d+)")
PORT = re.compile(r"output wire (\[\d+:\d+\]) +(rom_\w+),? +//(.*(?:\n {8,}//.*)*)")


def symbols(n: int, f1: int, f2: int, lanes: int, window: int) -> dict[str, Any]:
    """Every name that a formula may use."""
    m = n // lanes
    forward = [(f1 * x + f2 * x * x) % n for x in range(n)]
    backward = sorted(range(n), key=forward.__getitem__)
    own, other = (backward, forward) if "deinterleaver" in sys.argv[1] else (forward, backward)
    return {
        "N": n,
        "M": m,
        "P": lanes,
        "F": min(window, m),
        "f1": f1,
        "f2": f2,
        "pi": lambda x: forward[x % n],
        "inv": lambda x: backward[x % n],
        "row": lambda t, x: own[(x * lanes + t) % n] // lanes,
        "bank": lambda t, x: own[(x + t * m) % n] // m,
        "lane": lambda b, x: (other[(own[x % n] % m + b * m) % n] - x) % n // m,
        "route": lambda c, x: (other[(own[x % n] + c * m) % n] - x) % n // m,
    }


def evaluations(formula: str, names: dict[str, Any], row_width: int) -> Iterator[int]:
    """The value of each side of a formula."""
    formula, _, bias = formula.partition(", biased by -")
    formula, in_digits, _ = formula.partition(", in digits")
    sides, modulus = [formula], ""
    if congruence := re.fullmatch(r"(.*)(?: \(mod (\w)\)|, mod (\w))", formula):
        sides, modulus = congruence[1].split(" = "), congruence[2] or congruence[3]
    for side in sides:
        for word, operator in [("^", "**"), (" mod ", " % "), (" div ", " // "), (" XOR ", " ^ ")]:
            side = side.replace(word, operator)
        value: int = eval(side, dict(names))
        value = value % names[modulus] if modulus else value
        bank, row = divmod(value, names["M"]) if in_digits else (0, value)
        row -= names[bias] if bias else 0
        yield bank << row_width | row % (1 << row_width) if in_digits else row


def bits(expression: str, word: str) -> str:
    """The binary digits of a concatenation of literals and slices of the ROM's word."""
    digits = ""
    for term in expression.strip("{} \n").split(","):
        if literal := re.fullmatch(r"\s*(\d+)'[bd](\d+)", term):
            digits += f"{int(literal[2]):0{literal[1]}b}"
        else:
            ends = [len(word) - 1 - int(bit) for bit in re.findall(r"\d+", term)]
            digits += word[ends[0] : ends[-1] + 1]
    return digits


def packed(text: str, arguments: str) -> str:
    """The binary digits that the core's function `word` makes of these arguments."""
    function = re.split(r"function .* word;|endfunction", text)[1]
    inputs, concatenation = function.split("word =")
    values = iter(arguments.split(","))
    fields = {
        name: f"{int(next(values)):0{int(high) + 1}b}"
        for high, names in re.findall(r"input \[(\d+):0\]([^;]*);", inputs)
        for name in re.findall(r"\w+", names)
    }
    terms = re.findall(r"(\w+)(\[[\d:]+\])?", concatenation)
    return "".join(bits(part, fields[name]) if part else fields[name] for name, part in terms)


def with_ports_as_wires(text: str) -> str:
    """A field that is a port has its formula in the port list. This puts it at the assignment."""
    for shape, name, formula in PORT.findall(text):
        text = re.sub(
            rf"(?: *//.*\n)* *assign +{name} +=", f"//{formula}\nwire {shape} {name} =", text
        )
    return text


def check(text: str, size: list[int], word: str) -> int:
    lanes, window = int(sys.argv[2]), int(sys.argv[3])
    permuted = symbols(size[0], size[1], size[2], lanes, window)
    identity = symbols(size[0], 1, 0, lanes, window)
    formulas: dict[str, str] = {}
    values: dict[str, str] = {}
    checked = 0
    for above, high, low, name, value, beside in DECLARATION.findall(text):
        formula = " ".join((beside or above).replace("//", "").split())
        formula = re.split(r"\. Shared|\. Same as", formula)[0]
        value = values[name] = values.get(value.strip(), value)
        formulas[name.lower().removeprefix("rom_")] = formula
        names = permuted
        if bypassed := re.fullmatch(r"(\w+) for f1 = 1, f2 = 0", formula):
            base = bypassed[1]
            formula, names = formulas.get(base) or formulas.get(f"{base}_qpp", ""), identity
        if not re.search(r"(pi|inv|row|bank|lane|route)\(|f[12]", formula):
            continue
        if name.startswith("rom_"):
            actual = int(bits(value, word), 2) << int(low)
        else:
            actual = eval(re.sub(r"\d+'d|\{1'd0,|\}", "", value).strip(), dict(permuted))
        if not bypassed:
            permuted[name.lower().removeprefix("rom_")] = actual
        for expected in evaluations(formula, names, int(high) + 1 - (lanes - 1).bit_length()):
            wrong = (expected ^ actual) % (2 << int(high)) >> int(low)
            assert not wrong, f"N = {size[0]}: {name} is {actual}, but {formula} is {expected}"
            checked += 1
    return checked


def main() -> None:
    text = with_ports_as_wires(Path(sys.argv[1]).read_text(encoding="utf-8"))
    words = [(packed(text, word), size) for word, *size in ROM_LINE.findall(text)]
    sizes = words or [("", sys.argv[4:])]
    print(sum(check(text, [int(number) for number in size], word) for word, size in sizes))


main()
