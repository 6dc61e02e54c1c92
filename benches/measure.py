"""Running whole processes, and reporting what they took."""

import hashlib
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

Command = Sequence[str | Path]
GNU_TIME: str = "/usr/bin/time"
BAR_WIDTH: int = 50


def output(command: Command) -> str:
    """What a command prints. It has to succeed."""
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return done.stdout


def agree(what: str, commands: Iterable[Command]) -> None:
    """Stops unless all the commands print the same."""
    if len({hashlib.sha256(output(command).encode()).digest() for command in commands}) != 1:
        sys.exit(f"the results of {what} differ")


def seconds(commands: Sequence[Command], runs: int) -> list[float]:
    """The median time of each command. They take turns, so that a busy moment costs them alike."""
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(runs):
        for command, own in zip(commands, times):
            start = time.perf_counter()
            subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
            own.append(time.perf_counter() - start)
    return [statistics.median(own) for own in times]


def megabytes(command: Command) -> float:
    """The median peak resident memory. A child of Python would start from Python's own peak."""
    peaks: list[float] = []
    with tempfile.NamedTemporaryFile("r") as report:
        for _ in range(3):
            output([GNU_TIME, "-f", "%M", "-o", report.name, *command])
            peaks.append(int(Path(report.name).read_text()) * 1024 / 1e6)
    return statistics.median(peaks)


def duration(value: float) -> str:
    return f"{value:.2f} s" if value >= 1 else f"{value * 1e3:.3g} ms"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    rule = ["---"] + ["--:"] * (len(header) - 1)
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, rule, *rows])


def chart(bars: dict[str, float]) -> str:
    """Times as bars, to an eighth of a character."""
    lines: list[str] = []
    for name, value in bars.items():
        whole, part = divmod(max(1, round(8 * BAR_WIDTH * value / max(bars.values()))), 8)
        lines.append(f"{name:<{max(map(len, bars))}}  {'█' * whole}{' ▏▎▍▌▋▊▉'[part].strip()} {duration(value)}")
    return "\n".join(["```text", *lines, "```"])
