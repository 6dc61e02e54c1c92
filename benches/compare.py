#!/usr/bin/env python3
"""Runs impc beside its peers, checks that the results agree, and prints what docs/performance.md holds."""

import argparse
import os
import platform
import re
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import GNU_TIME, Command, agree, chart, in_turn, megabytes, output, seconds, table
from twins import write_twins

ROOT: Path = Path(__file__).resolve().parent.parent
RELEASE: Path = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release"
IMPC: Path = RELEASE / "impc"
ASM: str = os.environ.get("ASM_JAR", "/usr/share/java/asm-all.jar")
# What each peer is found by, and its Debian package.
PEERS: dict[str, str] = {
    "javac": "default-jdk-headless",
    "ecj": "ecj",
    "tcc": "tcc",
    GNU_TIME: "time",
    ASM: "libasm-java",
}


def twins(work: Path, shape: str, size: int) -> Path:
    folder = work / f"{shape}-{size}"
    if not folder.exists():
        write_twins(shape, size, "1", folder)
    return folder


def impc(folder: Path, *flags: str) -> Command:
    return [IMPC, "build", folder / "twin.imp", "-o", folder / "impc", *flags]


def javac(folder: Path) -> Command:
    return ["javac", "-d", folder / "javac", folder / "Twin.java"]


def java(folder: Path, name: str = "Twin") -> Command:
    return ["java", "-cp", folder, name]


def compiling(work: Path) -> str:
    folder = twins(work, "functions", 2000)
    commands: dict[str, Command] = {
        "javac": javac(folder),
        "ecj": ["ecj", "-proc:none", "-nowarn", "-8", "-d", folder / "ecj", folder / "Twin.java"],
        "impc build": impc(folder),
        "impc build --no-verify": impc(folder, "--no-verify"),
        "tcc, to x86-64": ["tcc", "-o", folder / "twin", folder / "twin.c"],
    }
    peaks = [megabytes(command) for command in commands.values()]
    agree("the twins", [*(java(folder / peer) for peer in ("javac", "ecj", "impc")), [folder / "twin"]])
    times = seconds(list(commands.values()), 15)
    classes = [f"{(folder / peer / 'Twin.class').stat().st_size:,}" for peer in ("javac", "ecj", "impc", "impc")]
    rows = [
        [name, time.time(), (time / times[-1]).ratio(), f"{peak:.0f} MB", f"{peak / peaks[0]:.3f}", size]
        for name, time, peak, size in zip(commands, times, peaks, [*classes, ""])
    ]
    header = ["", "time", "to tcc's", "peak memory", "to javac's", "class bytes"]
    return f"{table(header, rows)}\n\n{chart({name: time.median for name, time in zip(commands, times)})}"


def small(work: Path) -> str:
    folder = twins(work, "script", 7)
    lines = len((folder / "twin.imp").read_text().strip().splitlines())
    theirs, ours = seconds([javac(folder), impc(folder)], 31)
    agree("the small twins", [java(folder / "javac"), java(folder / "impc")])
    row = [f"{lines} lines", theirs.time(), ours.time(), (theirs / ours).ratio()]
    return table(["", "javac", "impc build", "speed to javac"], [row])


def java_sources(work: Path) -> str:
    rows: list[list[str]] = []
    large, course = twins(work, "functions", 2000) / "Twin.java", ROOT / "examples" / "Machine.java"
    for source, rounds in ((large, 15), (course, 31)):
        folders = [work / source.stem / peer for peer in ("javac", "impc")]
        commands: list[Command] = [["javac", "-d", folders[0], source], [IMPC, "build", source, "-o", folders[1]]]
        theirs, ours = seconds(commands, rounds)
        agree(source.name, [java(folder, source.stem) for folder in folders])
        lines = len(source.read_text(encoding="utf-8").splitlines())
        rows.append([f"{source.name}, {lines:,} lines", theirs.time(), ours.time(), (theirs / ours).ratio()])
    return table(["", "javac", "impc build", "speed to javac"], rows)


def scaling(work: Path) -> str:
    pairs = {"twins, 20,000 functions": [twins(work, "functions", size) / "twin.imp" for size in (2000, 20000)]}
    for divisor in ("10", "1"):
        output([RELEASE / "examples" / "write_shapes", work / f"shapes-{divisor}", divisor])
    for program in sorted(it for it in (work / "shapes-1").iterdir() if it.suffix != ".out"):
        pairs[program.stem.replace("_", " ")] = [work / "shapes-10" / program.name, program]
    rows: list[list[str]] = []
    for name, programs in pairs.items():
        commands: list[Command] = [[IMPC, "build", it, "--class", "Large", "-o", work / "scaled"] for it in programs]
        (tenth, whole), (less, more) = seconds(commands, 9), map(megabytes, commands)
        expected = programs[1].with_suffix(".out")
        if expected.exists():
            agree(name, [java(work / "scaled", "Large"), ["cat", expected]])
        rows.append([name, whole.time(), (whole / tenth).ratio(), f"{more:.0f} MB", f"{more / less:.1f}×"])
    return table(["", "time", "to a tenth of it", "peak memory", "to a tenth of it"], rows)


def emitter(work: Path) -> str:
    output(["javac", "-cp", ASM, "-d", work, ROOT / "benches" / "peers" / "AsmThroughput.java"])
    commands: list[Command] = [
        ["java", "-cp", f"{ASM}{os.pathsep}{work}", "AsmThroughput"],
        [RELEASE / "examples" / "throughput"],
    ]
    counts: set[str] = set()

    def speed(command: Command) -> float:
        count, time = output(command).split()
        counts.add(count)
        return int(count) / float(time) / 1e6

    asm, ours = in_turn(commands, 9, speed)
    if len(counts) != 1:
        sys.exit("the two emitters wrote different numbers of instructions")
    speeds = [f"{it.median:.0f} {it.spread()}" for it in (asm, ours)]
    row = ["million instructions a second", *speeds, (ours / asm).ratio()]
    return table(["", "ASM", "jvm-emit", "speed to ASM"], [row])


def running(work: Path) -> str:
    def row(name: str, commands: list[Command], runs: int) -> list[str]:
        agree(name, commands)
        theirs, ours = seconds(commands, runs)
        return [name, theirs.time(), ours.time(), (ours / theirs).ratio()]

    rows: list[list[str]] = []
    for twin in sorted((ROOT / "benches" / "kernels").glob("*.java")):
        # A kernel that has no twin in another language is compiled as it is.
        twins_of_it = (twin.with_name(f"{twin.stem.lower()}.{extension}") for extension in ("imp", "f"))
        output(["javac", "-d", work / "javac", twin])
        output([IMPC, "build", next(filter(Path.exists, twins_of_it), twin), "-o", work / "impc"])
        rows.append(row(twin.stem, [java(work / peer, twin.stem) for peer in ("javac", "impc")], 9))
    folder = twins(work, "loop", 1200)
    for command in (javac(folder), impc(folder)):
        output(command)
    rows.append(row("A loop of 1,200 statements", [java(folder / "javac"), java(folder / "impc")], 3))
    return table(["", "javac's class", "impc's class", "time to javac's"], rows)


def unbounded(work: Path) -> str:
    kernel = ROOT / "benches" / "kernels" / "unbounded.imp"
    output([IMPC, "build", kernel, "--int", "big", "-o", work / "impc"])
    commands: list[Command] = [[sys.executable, kernel.with_suffix(".py")], java(work / "impc", "Unbounded")]
    agree("the unbounded twins", commands)
    theirs, ours = seconds(commands, 9)
    row = ["Collatz", theirs.time(), ours.time(), (theirs / ours).ratio()]
    return table(["", f"CPython {platform.python_version()}", "impc's class", "speed to CPython"], [row])


SECTIONS: dict[str, Callable[[Path], str]] = {
    it.__name__: it for it in (compiling, small, java_sources, scaling, emitter, running, unbounded)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of {', '.join(SECTIONS)}; default all")
    parser.add_argument("--write", action="store_true", help="put the results into docs/performance.md")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(unknown)}")
    if missing := [package for peer, package in PEERS.items() if not (shutil.which(peer) or Path(peer).is_file())]:
        sys.exit(f"some peers are missing; on Debian: apt-get install {' '.join(missing)}")
    targets = ["--bin", "impc", "--example", "write_shapes", "--example", "throughput"]
    output(["cargo", "build", "--release", "--manifest-path", ROOT / "Cargo.toml", *targets])

    page = ROOT / "docs" / "performance.md"
    with tempfile.TemporaryDirectory() as work:
        for name in arguments.sections or SECTIONS:
            result = SECTIONS[name](Path(work))
            print(f"## {name}\n\n{result}\n", flush=True)
            if arguments.write:
                before, _, after = re.split(f"(?s)(<!-- {name} -->.*?<!-- end -->)", page.read_text(encoding="utf-8"))
                page.write_text(f"{before}<!-- {name} -->\n{result}\n<!-- end -->{after}", encoding="utf-8")


if __name__ == "__main__":
    main()
