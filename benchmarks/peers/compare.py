"""Measures the pipeline and its peers on each capture, one after another, and prints Markdown tables."""

import argparse
import json
import math
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from array import array
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

import steady_state

HERE = Path(__file__).resolve().parent
LAUNCHER = HERE.parent.parent / "bin" / "scatterloc"
PACKAGES = {"gnuradio": "apt install gnuradio", "numpy": "apt install python3-numpy, or pip install numpy"}
PARTS = ("interleaved", "planar", "floor", "gnuradio", "estimators")

# So many passes that a run ends only when its time is up.
ENDLESS = 1_000_000
SPLIT_SAMPLES = 1 << 14

# Two answers agree within a few steps of the grids. Marginal links may fall either side of a threshold.
SAME_RANGE_M = 0.25
SAME_SINE = 0.04
LEAST_AGREEMENT = 0.9

Json = dict[str, Any]


@dataclass(frozen=True)
class Capture:
    name: str
    meta: Path
    data: Path
    site: Path
    channels: int


def fail(message: str, status: int) -> NoReturn:
    print(f"benchmark: {message}", file=sys.stderr)
    sys.exit(status)


def run(what: str, *command: object, env: dict[str, str] | None = None) -> str:
    print(f"benchmark: {what}", file=sys.stderr)
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, env=env, check=False)
    if done.returncode != 0:
        fail(f"{what} failed:\n{done.stderr}", 2 if done.returncode == 2 else 1)
    return done.stdout


def python_with(module: str) -> str | None:
    """Debian's GNU Radio is visible only to Debian's own Python."""
    for python in (sys.executable, "/usr/bin/python3"):
        command = [python, "-c", f"import {module}"]
        if Path(python).exists() and subprocess.run(command, capture_output=True, check=False).returncode == 0:
            return python
    print(f"benchmark: {module} is missing, so its rows are left out; {PACKAGES[module]}", file=sys.stderr)
    return None


def peer(python: str, script: str, *arguments: object) -> Json:
    """On one BLAS thread, with the BLAS kernels that the library picks for this processor."""
    env = {name: value for name, value in os.environ.items() if name not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")}
    env |= {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
    return json.loads(run(script, python, HERE / script, *arguments, env=env).splitlines()[-1])


def agree(ours: list[float], theirs: list[float]) -> bool:
    if not ours or not theirs:
        return ours == theirs
    # The sine is a circle of length 2 at half-wavelength spacing.
    return abs(ours[0] - theirs[0]) <= SAME_RANGE_M and abs(math.remainder(ours[1] - theirs[1], 2)) <= SAME_SINE


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    threads = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return f"{model[1] if model else platform.machine()}, {threads} hardware threads"


def find_capture(path: Path, site: Path | None) -> Capture:
    meta = min(path.glob("*.sigmf-meta"), default=path) if path.is_dir() else path.with_suffix(".sigmf-meta")
    data = meta.with_suffix(".sigmf-data")
    if not (meta.is_file() and data.is_file()):
        fail(f"no SigMF recording at {path}; give its .sigmf-meta file or its folder", 2)
    header = json.loads(meta.read_text())["global"]
    if header["core:datatype"] != "ci16_le":
        fail(f"the peers read ci16_le, and {meta} is {header['core:datatype']}; use another capture", 2)
    name = meta.absolute().parent.name
    return Capture(name, meta, data, site or meta.parent / "site.yaml", header.get("core:num_channels", 1))


def split(capture: Capture, folder: Path) -> list[Path]:
    """Writes a raw file for each channel, which `process` reads into planar blocks as it would a radio."""
    paths = [folder / f"{capture.meta.stem}-{channel}.sc16" for channel in range(capture.channels)]
    with ExitStack() as stack:
        source = stack.enter_context(capture.data.open("rb"))
        files = [stack.enter_context(path.open("wb")) for path in paths]
        while words := array("I", source.read(4 * capture.channels * SPLIT_SAMPLES)):
            for channel, file in enumerate(files):
                words[channel :: capture.channels].tofile(file)
    return paths


def pipeline(options: argparse.Namespace, capture: Capture, layout: str, work: Path) -> steady_state.Run:
    print(f"benchmark: pipeline, {capture.name}, {layout}", file=sys.stderr)
    with tempfile.TemporaryDirectory(dir=work) as folder:
        results = Path(folder) / "results"
        command = [LAUNCHER, "process", "--config", capture.site, "--out", results, "--repeat", options.repeat or ENDLESS]
        command += ["--locator", options.locator] if options.locator else []
        command += ["--sample-type", "sc16", *split(capture, Path(folder))] if layout == "planar" else [capture.meta]
        try:
            return steady_state.measure(command, results, math.inf if options.repeat else options.run_seconds)
        except steady_state.Failed as failure:
            fail(str(failure), 1)


def floor(compiler: str, capture: Capture, rate_hz: float, seconds: float, work: Path) -> dict[str, float]:
    run("building the floor", compiler, "-O3", "-march=native", "-o", work / "floor", HERE / "floor.c")
    capture_seconds = capture.data.stat().st_size / (4 * capture.channels * rate_hz)
    spent = json.loads(run("floor", work / "floor", capture.data, math.ceil(seconds / capture_seconds)))
    return {
        "the floor: a C loop reads the stream once": spent["read_seconds"] / capture_seconds,
        "mapping this file, which only a first pass pays": spent["map_seconds"] / capture_seconds,
    }


def gnu_radio(python: str, capture: Capture, inputs: Json, seconds: float) -> dict[str, float]:
    frame_seconds = inputs["period"] * inputs["fold"] / inputs["sample_rate_hz"]
    frames = math.ceil(seconds / frame_seconds)
    radio = peer(python, "gnuradio_front_end.py", capture.data, capture.channels, inputs["period"], inputs["fold"], frames)
    return {
        f"GNU Radio {radio['version']}, front end alone, {graph}": spent / (frames * frame_seconds)
        for graph, spent in radio["cpu_seconds"].items()
    }


def print_stream(runs: list[tuple[str, steady_state.Run]], peers: dict[str, float]) -> None:
    def row(label: str, cells: list[str]) -> None:
        print(f"| {label} | {' | '.join(cells)} |")

    if runs:
        each = [measured for _, measured in runs]
        print("\nCores are CPU seconds a signal second, in the second half of each run.\n")
        row("", [name for name, _ in runs])
        print("|---" + "|--:" * len(runs) + "|")
        row("**cores, steady state**", [f"**{one.total_cores:.3f}**" for one in each])
        for part in each[0].cores:
            row(f"– {part}", [f"{one.cores[part]:.3f}" for one in each])
        row("**× real time**", [f"**{one.times_real_time:.2f}**" for one in each])
        spreads = [f"{min(one.stretch_cores):.2f} to {max(one.stretch_cores):.2f}" for one in each]
        row(f"cores in stretches of {steady_state.STRETCH_SIGNAL_SECONDS} s", spreads)
        row("cores of the compiler, not in the sum", [f"{one.compiler_cores:.3f}" for one in each])
        row("seconds of signal timed", [f"{one.signal_seconds:.1f}" for one in each])
        row("start-up: seconds to the first position", [f"{one.first_position_seconds:.1f}" for one in each])
        row("start-up: CPU seconds above the steady state", [f"{one.start_cpu_seconds:.1f}" for one in each])
    if peers:
        print("\n| peer | cores | first column ÷ this |\n|---|--:|--:|")
        for name, cores in peers.items():
            row(name, [f"{cores:.3f}", f"{runs[0][1].total_cores / cores:.2f}" if runs else ""])


def print_estimators(ours: Json, theirs: Json) -> bool:
    """Returns whether the answers agree where the mathematics is the same."""
    print(f"\n| one link | NumPy's subspace | scatterloc, µs | NumPy {theirs['version']}, µs | ratio | same answer |")
    print("|---|---|--:|--:|--:|--:|")
    agreed = True
    for subspace, label in (("covariance", "covariance, as the paper"), ("mean", "mean, as scatterloc")):
        for name, their in theirs[subspace].items():
            same = list(map(agree, ours[name]["answers"], their["answers"]))
            our_us, their_us = (1e6 * side["seconds_per_link"] for side in (ours[name], their))
            times = f"{our_us:.1f} | {their_us:.1f} | {their_us / our_us:.1f}"
            print(f"| {name.upper()} | {label} | {times} | {sum(same)} of {len(same)} |")
            agreed &= subspace != "mean" or sum(same) >= LEAST_AGREEMENT * len(same)
    return agreed


def c_compiler() -> str | None:
    compiler = shutil.which(os.environ.get("CC", "cc"))
    if not compiler:
        print("benchmark: a C compiler is missing, so the floor is left out; apt install gcc", file=sys.stderr)
    return compiler


def compare(options: argparse.Namespace, work: Path) -> None:
    wanted = [part for part in PARTS if part not in options.skip]
    finders = {"floor": c_compiler, "gnuradio": lambda: python_with("gnuradio"), "estimators": lambda: python_with("numpy")}
    tools = {part: find() for part, find in finders.items() if part in wanted}
    run("building the product", LAUNCHER, "--version")  # Or the first run's start would include that.
    if not options.capture:
        options.capture = [work / "simulated"]
        run("simulate", LAUNCHER, "simulate", "--out", options.capture[0])
    captures = [find_capture(path, options.config) for path in options.capture]

    # The peers' costs do not depend on the tags, so they see only the first capture.
    first = captures[0]
    java = [os.environ["BENCHMARK_JAVA"], *os.environ["BENCHMARK_JAVA_OPTIONS"].split()]
    numpy = tools.get("estimators")
    main_class = "io.scatterloc.benchmarks.PeerInputs"
    run("peers' inputs", *java, main_class, first.site, first.meta, work, options.seconds if numpy else 0)
    inputs = json.loads((work / "inputs.json").read_text())
    peers = {}
    if compiler := tools.get("floor"):
        peers |= floor(compiler, first, inputs["sample_rate_hz"], options.seconds, work)
    if python := tools.get("gnuradio"):
        peers |= gnu_radio(python, first, inputs, options.seconds)
    runs = [
        (f"{capture.name}, {layout}", pipeline(options, capture, layout, work))
        for capture in captures
        for layout in ("interleaved", "planar")
        if layout in wanted
    ]
    estimates = peer(numpy, "numpy_estimators.py", work, options.seconds) if numpy else None

    print(f"{hardware()}; Java {inputs['java']}; {first.channels} channels, fold {inputs['fold']};", end=" ")
    print(f"locator {options.locator or 'as in the site file'}.")
    print_stream(runs, peers)
    if estimates and not print_estimators(inputs["ours"], estimates):
        fail(f"the estimators agree on fewer than {LEAST_AGREEMENT:.0%} of the links, so their times do not compare", 1)
    if not all(tools.values()):
        fail("a peer was missing; see above", 1)


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmark peers", description=__doc__)
    several = {"nargs": "+", "action": "extend", "default": []}
    parser.add_argument(
        "--capture", type=Path, **several, help="SigMF recordings or their folders (default: simulate one, 1.2 GB)"
    )
    parser.add_argument("--config", type=Path, help="the site file (default: site.yaml beside each capture)")
    parser.add_argument("--locator", help="passed on to process (default: the site file's)")
    parser.add_argument("--skip", choices=PARTS, **several, help="parts to leave out")
    length = parser.add_mutually_exclusive_group()
    length.add_argument("--run-seconds", type=float, default=25, help="how long each pipeline runs (default: 25)")
    length.add_argument("--repeat", type=int, help="passes of each pipeline over its capture, in place of a time")
    parser.add_argument(
        "--seconds", type=float, default=3, help="of signal for each stream peer, of CPU for each estimator (default: 3)"
    )
    options = parser.parse_args()
    lengths = (options.run_seconds, options.seconds, 1 if options.repeat is None else options.repeat)
    if not all(0 < length < math.inf for length in lengths):
        parser.error("--run-seconds, --repeat and --seconds must be positive")
    with tempfile.TemporaryDirectory(prefix="scatterloc-benchmark-") as work:
        compare(options, Path(work))


if __name__ == "__main__":
    main()
