"""Watches a run of `process` from outside, and tells its steady state from its start. Needs Linux's /proc."""

import json
import os
import re
import subprocess
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

STAGES = ("source", "carrier", "channelise", "decode", "locate", "report")
OUTPUTS, REST, COMPILER = "outputs", "the rest", "compiler"

POLL_SECONDS = 0.02
TAIL_BYTES = 1 << 14
LEAST_READINGS = 4
STRETCH_SIGNAL_SECONDS = 2


@dataclass(frozen=True)
class Reading:
    """The clocks at a moment when positions.jsonl had just grown."""

    wall_seconds: float
    signal_seconds: float
    cpu_seconds: Counter[str]


@dataclass(frozen=True)
class Run:
    """The second half of a run, in CPU seconds a signal second, and what came before it."""

    cores: dict[str, float]
    stretch_cores: list[float]
    compiler_cores: float
    times_real_time: float
    signal_seconds: float
    first_position_seconds: float
    start_cpu_seconds: float

    @property
    def total_cores(self) -> float:
        return sum(self.cores.values())


class Failed(Exception):
    """The run gave no figures; the message says why."""


def part_of(thread: str) -> str:
    stage = re.sub(r"-\d+$", "", thread)
    if stage in STAGES:
        return stage
    return COMPILER if re.match(r"C\d Compiler", thread) else OUTPUTS if thread.startswith("output") else REST


def read_threads(pid: int, known: dict[str, tuple[str, float]]) -> Counter[str]:
    """A thread that has ended keeps its last time in `known`."""
    for task in Path(f"/proc/{pid}/task").glob("*"):
        try:
            nanos = int((task / "schedstat").read_text().split()[0])
            known[task.name] = part_of((task / "comm").read_text().strip()), 1e-9 * nanos
        except (FileNotFoundError, ProcessLookupError):
            continue
    seconds: Counter[str] = Counter()
    for part, spent in known.values():
        seconds[part] += spent
    return seconds


def latest_signal_seconds(positions: Path) -> float | None:
    """The time of the last whole line."""
    try:
        with positions.open("rb") as file:
            file.seek(max(0, os.fstat(file.fileno()).st_size - TAIL_BYTES))
            lines = file.read().split(b"\n")
    except FileNotFoundError:
        return None
    return json.loads(lines[-2])["t"] if len(lines) > 2 else None


def watch(child: subprocess.Popen[bytes], positions: Path, limit_seconds: float) -> list[Reading]:
    start = time.monotonic()
    readings: list[Reading] = []
    known: dict[str, tuple[str, float]] = {}
    while child.poll() is None and time.monotonic() - start < limit_seconds:
        signal = latest_signal_seconds(positions)
        if signal is not None and (not readings or signal > readings[-1].signal_seconds):
            readings.append(Reading(time.monotonic() - start, signal, read_threads(child.pid, known)))
        time.sleep(POLL_SECONDS)
    return readings


def stretch_cores(readings: list[Reading]) -> list[float]:
    """The total in each stretch of the signal. On a shared host their spread shows how far to trust the mean."""
    totals = []
    first = readings[0]
    for last in readings:
        signal = last.signal_seconds - first.signal_seconds
        if signal >= STRETCH_SIGNAL_SECONDS:
            spent = last.cpu_seconds - first.cpu_seconds
            totals.append((sum(spent.values()) - spent[COMPILER]) / signal)
            first = last
    return totals


def measure(command: list[object], results: Path, limit_seconds: float) -> Run:
    """Runs a command that writes into `results`, until it ends or the time is up."""
    log = results.with_suffix(".log")
    with log.open("wb") as output, subprocess.Popen(list(map(str, command)), stdout=output, stderr=output) as child:
        try:
            readings = watch(child, results / "positions.jsonl", limit_seconds)
            status = child.poll()
        finally:
            child.terminate()
    if status:
        raise Failed(f"the pipeline failed:\n{log.read_text()[-4000:]}")
    half = [reading for reading in readings if reading.wall_seconds >= readings[-1].wall_seconds / 2]
    if len(half) < LEAST_READINGS:
        raise Failed("too few positions came to time the pipeline; use a capture with tags, or a longer run")

    first, last = half[0], half[-1]
    signal = last.signal_seconds - first.signal_seconds
    spent = last.cpu_seconds - first.cpu_seconds
    cores = {part: spent[part] / signal for part in (*STAGES, OUTPUTS, REST)}
    return Run(
        cores=cores,
        stretch_cores=stretch_cores(half) or [sum(cores.values())],
        compiler_cores=spent[COMPILER] / signal,
        times_real_time=signal / (last.wall_seconds - first.wall_seconds),
        signal_seconds=signal,
        first_position_seconds=readings[0].wall_seconds,
        start_cpu_seconds=sum(last.cpu_seconds.values()) - sum(cores.values()) * last.signal_seconds,
    )
