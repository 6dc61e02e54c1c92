"""Running whole processes, and reporting what they took."""

import hashlib
import itertools
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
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


@dataclass(frozen=True)
class Sample:
    """One quantity, measured once in each of several rounds."""

    values: tuple[float, ...]

    @property
    def median(self) -> float:
        return statistics.median(self.values)

    def __truediv__(self, other: "Sample") -> "Sample":
        """The ratio within each round, which a slow minute of the machine leaves alone."""
        return Sample(tuple(mine / theirs for mine, theirs in zip(self.values, other.values, strict=True)))

    def spread(self) -> str:
        """Half of the range that holds the middle half of the values."""
        low, _, high = statistics.quantiles(self.values, n=4, method="inclusive")
        return f"±{(high - low) / 2 / self.median:.0%}"

    def time(self) -> str:
        return f"{duration(self.median)} {self.spread()}"

    def ratio(self) -> str:
        return f"{self.median:#.3g}".rstrip(".") + f"× {self.spread()}"


def in_turn(commands: Sequence[Command], rounds: int, measure: Callable[[Command], float]) -> list[Sample]:
    """Measures each command once in every round. The order is shuffled, so none always follows another."""
    values: list[list[float]] = [[] for _ in commands]
    order = random.Random(1)
    for _ in range(rounds):
        for index in order.sample(range(len(commands)), len(commands)):
            values[index].append(measure(commands[index]))
    return [Sample(tuple(own)) for own in values]


def seconds(commands: Sequence[Command], rounds: int) -> list[Sample]:
    """The time of each whole process. A compiler starts without the output that `-o` or `-d` names."""

    def once(command: Command) -> float:
        for flag, earlier in itertools.pairwise(command):
            if flag in ("-o", "-d"):
                subprocess.run(["rm", "-rf", earlier], check=True)
        start = time.perf_counter()
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        return time.perf_counter() - start

    return in_turn(commands, rounds, once)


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
