#!/usr/bin/env python3
"""Writes one random program three times, as IMP, Java and C, so that peers do the same work.

Usage: twins.py SHAPE SIZE SEED DIR. It writes DIR/twin.imp, DIR/Twin.java and DIR/twin.c.
  functions  SIZE functions of about 50 lines each
  loop       one hot loop whose body has SIZE statements
  script     SIZE top-level statements, run once
"""

import random
import sys
from pathlib import Path

NAMES: list[str] = ["alpha", "beta", "count", "delta", "index", "total"]


class Maker:
    """Random code in the part of the three languages that they share."""

    def __init__(self, seed: str) -> None:
        self.random = random.Random(seed)
        self.loops: int = 0

    def number(self, depth: int) -> str:
        roll, pick = self.random.random(), self.random.choice
        if depth == 0 or roll < 0.15:
            return pick(NAMES)
        if roll < 0.35:
            return f"({self.number(depth - 1)} {pick('/%+*')} {self.random.randint(2, 999)})"
        if roll < 0.42:
            return f"({self.truth(0)} ? {self.number(depth - 1)} : {self.random.randint(0, 99)})"
        return f"({self.number(depth - 1)} {pick('++--*^&|')} {self.number(depth - 1)})"

    def truth(self, depth: int) -> str:
        pick = self.random.choice
        if depth and self.random.random() < 0.4:
            return f"({self.truth(depth - 1)} {pick(['&&', '||'])} {self.truth(depth - 1)})"
        return f"({self.number(1)} {pick(['<', '<=', '>', '>=', '==', '!='])} {self.number(1)})"

    def statements(self, count: int, depth: int, pad: str) -> list[str]:
        lines: list[str] = []
        for _ in range(count):
            roll, inner = self.random.random(), pad + "  "
            if depth and roll < 0.2:
                lines += [f"{pad}if {self.truth(2)} {{", *self.statements(2, depth - 1, inner)]
                lines += [pad + "} else {", *self.statements(1, depth - 1, inner), pad + "}"]
            elif depth and roll < 0.3:
                self.loops += 1
                i = f"i{self.loops % 1000}"
                lines += [f"{pad}for (int {i} = 0; {i} < 3; {i}++) {{", f"{inner}total = total * 31 + {i};"]
                lines += [*self.statements(2, depth - 1, inner), pad + "}"]
            else:
                lines.append(f"{pad}{self.random.choice(NAMES)} += {self.number(2)};")
        return lines


def write_twins(shape: str, size: int, seed: str, folder: Path) -> None:
    maker, mix = Maker(seed), " ^ ".join(NAMES)
    start = "int " + ", ".join(f"{name} = {7 * n + 3}" for n, name in enumerate(NAMES)) + ";"
    declared: list[str] = []
    if shape == "functions":
        for n in range(size):
            previous = f"f{n - 1}(seed)" if n % 50 else "seed"
            declared += [f"@int f{n}(int seed) {{", f"  {start}", f"  alpha += {previous};"]
            declared += [*maker.statements(15, 2, "  "), f"  return {mix};", "}"]
        top = [f"total = total * 31 + f{n}({n});" for n in range(49, size, 50)]
    elif shape == "loop":
        top = ["for (int round = 0; round < 200000; round++) {", *maker.statements(size, 0, "  "), "}"]
    else:
        top = maker.statements(size, 2, "")
    functions, body = "\n".join(declared), "\n".join([start, *top])
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "twin.imp").write_text(f"{functions.replace('@', '')}\n{body}\nprintln({mix});\n")
    (folder / "Twin.java").write_text(
        f"public class Twin {{\n{functions.replace('@', 'public static ')}\n"
        f"public static void main(String[] args) {{\n{body}\nSystem.out.println({mix});\n}}\n}}\n"
    )
    (folder / "twin.c").write_text(
        f"int printf(const char *, ...);\n{functions.replace('@', '')}\n"
        f'int main(void) {{\n{body}\nprintf("%d\\n", {mix});\nreturn 0;\n}}\n'
    )


if __name__ == "__main__":
    if len(sys.argv) != 5 or sys.argv[1] not in ("functions", "loop", "script"):
        sys.exit(__doc__)
    write_twins(sys.argv[1], int(sys.argv[2]), sys.argv[3], Path(sys.argv[4]))
