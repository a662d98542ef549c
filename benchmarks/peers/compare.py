"""Measures the pipeline and its peers on one capture, one after another, and prints Markdown tables."""

import argparse
import json
import math
import os
import platform
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NoReturn

HERE = Path(__file__).resolve().parent
LAUNCHER = HERE.parent.parent / "bin" / "scatterloc"
PACKAGES = {"gnuradio": "apt install gnuradio", "numpy": "apt install python3-numpy, or pip install numpy"}

# Two answers agree within a few steps of the grids. Marginal links may fall either side of a threshold.
SAME_RANGE_M = 0.25
SAME_SINE = 0.04
LEAST_AGREEMENT = 0.9

Json = dict[str, Any]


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


def print_stream(summary: Json, peers: dict[str, float]) -> None:
    signal = summary["signal_seconds"]
    ours = summary["cpu_seconds"] / signal
    stages = {name: seconds / signal for name, seconds in summary["stage_cpu_seconds"].items()}
    stages["the rest: start-up, compiler, collector"] = ours - sum(stages.values())
    print(f"\n{signal:.1f} s of signal at {signal / summary['wall_seconds']:.2f}× real time,", end=" ")
    print(f"with {summary['packets']} packets and {summary['positions']} positions.\n")
    print("| work | CPU seconds a signal second | pipeline ÷ this |\n|---|--:|--:|")
    print(f"| **whole pipeline** | {ours:.3f} | 1 |")
    for name, cost in stages.items():
        print(f"| – {name} | {cost:.3f} | |")
    for name, cost in peers.items():
        print(f"| {name} | {cost:.3f} | {ours / cost:.3f} |")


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


def compare(options: argparse.Namespace, work: Path) -> None:
    gnuradio, numpy = python_with("gnuradio"), python_with("numpy")
    capture = options.capture
    if capture is None:
        capture = work / "capture"
        run("simulate", LAUNCHER, "simulate", "--out", capture)
    meta = min(capture.glob("*.sigmf-meta"), default=capture) if capture.is_dir() else capture.with_suffix(".sigmf-meta")
    data, site = meta.with_suffix(".sigmf-data"), options.config or meta.parent / "site.yaml"
    if not (meta.is_file() and data.is_file()):
        fail(f"no SigMF recording at {capture}; give its .sigmf-meta file or its folder", 2)

    results = work / "results"
    run("pipeline", LAUNCHER, "process", "--config", site, "--out", results, "--repeat", options.repeat, meta)
    summary = json.loads((results / "summary.json").read_text())
    header = json.loads(meta.read_text())["global"]
    if header["core:datatype"] != "ci16_le":
        fail(f"the peers read ci16_le, and {meta} is {header['core:datatype']}; use another capture", 2)
    java = [os.environ["BENCHMARK_JAVA"], *os.environ["BENCHMARK_JAVA_OPTIONS"].split()]
    run("estimators", *java, "io.scatterloc.benchmarks.PeerInputs", site, meta, work, options.seconds)
    inputs = json.loads((work / "inputs.json").read_text())

    channels, rate_hz = header["core:num_channels"], inputs["sample_rate_hz"]
    peers = {}
    if gnuradio:
        frame_seconds = inputs["period"] * inputs["fold"] / rate_hz
        frames = math.ceil(options.seconds / frame_seconds)
        radio = peer(gnuradio, "gnuradio_front_end.py", data, channels, inputs["period"], inputs["fold"], frames)
        for graph, seconds in radio["cpu_seconds"].items():
            peers[f"GNU Radio {radio['version']}, front end alone, {graph}"] = seconds / (frames * frame_seconds)
    if numpy:
        capture_seconds = data.stat().st_size / (4 * channels * rate_hz)
        copy = peer(numpy, "plain_copy.py", data, math.ceil(options.seconds / capture_seconds))
        peers["one plain copy of the stream"] = copy["cpu_seconds"] / capture_seconds
    estimates = peer(numpy, "numpy_estimators.py", work, options.seconds) if numpy else None

    print(f"{hardware()}; Java {inputs['java']}; {channels} channels, fold {inputs['fold']}.")
    print_stream(summary, peers)
    if estimates and not print_estimators(inputs["ours"], estimates):
        fail(f"the estimators agree on fewer than {LEAST_AGREEMENT:.0%} of the links, so their times do not compare", 1)
    if not (gnuradio and numpy):
        fail("a peer was missing; see above", 1)


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmark peers", description=__doc__)
    parser.add_argument("--capture", type=Path, help="a SigMF recording or its folder (default: simulate one, 1.2 GB)")
    parser.add_argument("--config", type=Path, help="the site file (default: site.yaml beside the capture)")
    parser.add_argument("--repeat", type=int, default=50, help="passes of the pipeline over the capture (default: 50)")
    parser.add_argument(
        "--seconds", type=float, default=3, help="of signal for each stream peer, of CPU for each estimator (default: 3)"
    )
    options = parser.parse_args()
    if options.repeat < 1 or not 0 < options.seconds < math.inf:
        parser.error("--repeat and --seconds must be positive")
    with tempfile.TemporaryDirectory(prefix="scatterloc-benchmark-") as work:
        compare(options, Path(work))


if __name__ == "__main__":
    main()
