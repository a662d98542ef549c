#!/usr/bin/env python3
"""Runs the daemon through libuhd on the fake radio, with faults throughout, and judges whether anything grows.

Needs Linux, a JDK, g++ and UHD's headers. The signal is simulated. Exit status: 0 passed, 1 failed.
"""

import argparse
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import time
import urllib.request
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
LAUNCHER = str(ROOT / "bin" / "scatterloc")
SCENARIO = "--room free --tags 4 --snr 15 --no-collisions --window 0.25 --seconds 1"
PACKETS_PER_SECOND = 16
PACKET_SECONDS = 0.04
RATE_HZ = 1.92e6
FAULTS = ["overflow", "lost_packet", "timeout", "late_start", "alignment", "bad_packet", "device_error", "open_failed"]
# A heap that is resident from the start leaves only native memory to move the resident size.
JVM_OPTIONS = "-Xms256m -Xmx256m -XX:+AlwaysPreTouch"
MOST_GROWTH = {"heap_mb": 1.0, "resident_mb": 8.0, "threads": 1.0, "files": 1.0}
LEAST_SAMPLES = 10


@dataclass(frozen=True)
class Sample:
    seconds: float
    usage: dict[str, float]
    metrics: dict[str, float]
    cpu_seconds: float
    packet_age_seconds: float


def prepare(work: Path, fault_every: float) -> Path:
    """Builds the fake radio, and gives it a signal to play. Returns the site file."""
    subprocess.run(["sh", str(ROOT / "usrp-driver/src/test/cpp/build.sh"), str(work / "modules")], check=True)
    site = HERE / "site.yaml"
    subprocess.run(
        [LAUNCHER, "simulate", "--config", str(site), "--out", str(work / "signal"), *SCENARIO.split()], check=True
    )
    playing = f"file={work}/signal/rx1.sigmf-data,channels=4,loop=1,paced=1"
    args = f"type=scatterloc_fake,quick=1,{playing},fault_every={fault_every}"
    # The small cap makes the largest file rotate.
    tail = f'    radio: {{args: "{args}"}}\noutputs: {{measurements: {{max_mb: 1}}}}\n'
    (work / "site.yaml").write_text(site.read_text() + tail)
    return work / "site.yaml"


def await_url(daemon: subprocess.Popen[bytes], log: Path) -> str:
    deadline = time.monotonic() + 180
    while "New tag" not in log.read_text():
        if daemon.poll() is not None or time.monotonic() > deadline:
            raise RuntimeError(f"the daemon decoded nothing; see {log}")
        time.sleep(0.5)
    return str(re.findall(r"http://127\.0\.0\.1:\d+", log.read_text())[0])


def live_heap_mb(pid: int) -> float:
    """The class histogram collects first, so its total is what is really in use."""
    home = os.environ.get("JAVA_HOME")
    jcmd = f"{home}/bin/jcmd" if home else "jcmd"
    text = subprocess.run([jcmd, str(pid), "GC.class_histogram"], check=True, capture_output=True, timeout=60).stdout
    return int(text.split()[-1]) / 1e6


def packets(work: Path) -> list[dict[str, str]]:
    """Whole lines only, since the daemon may be writing."""
    return [json.loads(line) for line in (work / "data/packets.jsonl").read_text().split("\n")[:-1]]


def measure(pid: int, url: str, work: Path, seconds: float) -> Sample:
    proc = Path(f"/proc/{pid}")
    heap_mb = live_heap_mb(pid)
    status = dict(line.split(":", 1) for line in (proc / "status").read_text().splitlines())
    usage = {
        "heap_mb": heap_mb,
        "resident_mb": int(status["VmRSS"].split()[0]) * 1024 / 1e6,
        "threads": float(status["Threads"]),
        "files": float(len(os.listdir(proc / "fd"))),
    }
    ticks = (proc / "stat").read_text().rpartition(")")[2].split()[11:13]
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url + "/metrics", timeout=30) as reply:
        lines = [line.rpartition(" ") for line in reply.read().decode().splitlines() if not line.startswith("#")]
    metrics = {name.removeprefix("scatterloc_"): float(value) for name, _, value in lines}
    stamps = [datetime.fromisoformat(each["time"].replace("Z", "+00:00")).timestamp() for each in packets(work)[-1:]]
    age = time.time() - max(stamps, default=0)
    return Sample(seconds, usage, metrics, sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK"), age)


def watch(daemon: subprocess.Popen[bytes], work: Path, seconds: float, count: int) -> list[Sample]:
    url = await_url(daemon, work / "daemon.log")
    start = time.monotonic()
    samples: list[Sample] = []
    print("seconds  heap_mb  resident_mb  threads  files  packets  faults  opens")
    for n in range(1, count + 1):
        time.sleep(max(0, start + seconds * n / count - time.monotonic()))
        if daemon.poll() is not None:
            raise RuntimeError(f"the daemon ended with status {daemon.returncode}; see {work}/daemon.log")
        now = measure(daemon.pid, url, work, time.monotonic() - start)
        samples.append(now)
        heap, resident, threads, files = now.usage.values()
        print(
            f"{now.seconds:7.0f} {heap:8.2f} {resident:12.1f} {threads:8.0f} {files:6.0f}"
            f" {now.metrics['packets_decoded_total']:8.0f} {sum(faults(now, kind) for kind in FAULTS):7.0f}"
            f" {now.metrics['radio_opens_total']:6.0f}"
        )
    return samples


def faults(sample: Sample, kind: str) -> float:
    return sample.metrics[f'radio_faults_total{{kind="{kind}"}}']


def judge(samples: list[Sample], work: Path) -> list[tuple[bool, str]]:
    """Compares the run's third fifth with its last, by their medians.

    The time before that is for the compiler to settle and for the bounded buffers to fill. The slowest is the API's ring
    of 16,384 messages, which takes 6 MB and, at this packet rate, 21 minutes.
    """
    fifth = len(samples) // 5
    early, late = samples[2 * fifth : 3 * fifth], samples[-fifth:]
    first, last = early[0], late[-1]
    checks: list[tuple[bool, str]] = []
    for name, limit in MOST_GROWTH.items():
        before, after = (statistics.median(each.usage[name] for each in part) for part in (early, late))
        checks.append((after - before <= limit, f"{name}: {before:.2f} to {after:.2f}; may grow by {limit:g}"))
    for kind in FAULTS:
        struck = faults(last, kind) - faults(first, kind)
        checks.append((struck > 0, f"{kind}: {struck:.0f} faults meanwhile, {faults(last, kind):.0f} in all"))
    share = last.metrics["packets_decoded_total"] / (
        PACKETS_PER_SECOND * last.metrics["samples_received_total"] / RATE_HZ
    )
    checks.append((0.9 <= share <= 1.01, f"decoded {share:.1%} of the packets in the samples received; at least 90%"))
    age = min(each.packet_age_seconds for each in late)
    sound = age < 2 and all(each.packet_age_seconds > 0 for each in samples)
    checks.append((sound, f"near the end the newest packet's time is {age:.2f} s ago; never ahead, and within 2 s"))
    rows = packets(work)
    # The signal's packets never overlap, so two that start within a packet's length are one, reported twice.
    close = sum(float(b["t"]) - float(a["t"]) < PACKET_SECONDS / 2 or b["time"] <= a["time"] for a, b in zip(rows, rows[1:]))
    checks.append((close == 0, f"{close} of {len(rows)} packets repeat or run back"))
    print(f"\nThe daemon took {(last.cpu_seconds - first.cpu_seconds) / (last.seconds - first.seconds):.2f} of a core.")
    return checks


def soak(work: Path, seconds: float, count: int, fault_every: float) -> list[tuple[bool, str]]:
    site = prepare(work, fault_every)
    options = f"{JVM_OPTIONS} {os.environ.get('SCATTERLOC_OPTS', '')}"
    environment = dict(os.environ, UHD_MODULE_PATH=str(work / "modules"), SCATTERLOC_OPTS=options)
    command = [LAUNCHER, "run", f"--config={site}", f"--data-dir={work}/data", "--listen=127.0.0.1:0", "--buffer=1500ms"]
    with (work / "daemon.log").open("wb") as log:
        daemon = subprocess.Popen(command, env=environment, stdout=log, stderr=log)
    try:
        samples = watch(daemon, work, seconds, count)
        daemon.terminate()
        status = daemon.wait(timeout=5)
    finally:
        daemon.kill()
    return [*judge(samples, work), (status == 0, f"exit status {status} within 5 s of SIGTERM")]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, required=True, help="folder for the signal, the results and the log")
    parser.add_argument("--minutes", type=float, default=45, help="in less, a buffer that fills passes for a leak")
    parser.add_argument("--samples", type=int, default=60, help="measurements in that time")
    parser.add_argument("--fault-every", type=float, default=2, help="seconds of streaming between faults")
    options = parser.parse_args()
    work = options.work.resolve()
    if options.samples < LEAST_SAMPLES:
        parser.error(f"a verdict needs at least {LEAST_SAMPLES} samples")
    if (work / "signal").exists():
        parser.error(f"{work} holds an earlier soak; choose another folder")
    if shutil.which("jcmd") is None and "JAVA_HOME" not in os.environ:
        parser.error("jcmd is not on PATH; install a JDK, or set JAVA_HOME to one")
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]
    try:
        checks = soak(work, options.minutes * 60, options.samples, options.fault_every)
    except (RuntimeError, OSError, subprocess.SubprocessError) as error:
        checks = [(False, str(error))]
    for passed, text in checks:
        print("ok   " if passed else "FAIL ", text)
    good = all(passed for passed, _ in checks)
    print("Verdict:", "PASS" if good else "FAIL")
    return 0 if good else 1


if __name__ == "__main__":
    sys.exit(main())
