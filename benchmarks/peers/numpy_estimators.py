"""SRAE and JRAC in NumPy, on the CFRs that PeerInputs wrote.

The signal subspace is found in two ways: as in the paper, from the covariance of all snapshots; and as in the receiver,
from their mean. Both search the same delays as the receiver, and keep their steering vectors from link to link.

Usage: numpy_estimators.py FOLDER SECONDS. Prints JSON.
"""

import json
import math
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

LIGHT_M_PER_S = 299_792_458.0

Array = NDArray[Any]
Arrival = tuple[int, float] | None
"""A delay in grid steps, and sin θ."""


@dataclass(frozen=True)
class Link:
    """Each band is tones × snapshots × antennas."""

    carrier: Array
    backscatter: Array
    baseline_m: float
    longest_m: float


class Angles:
    def __init__(self, points: int, antennas: int, spacing_wavelengths: float) -> None:
        self.sines = min(1, 0.5 / spacing_wavelengths) * (2 * np.arange(points) / points - 1)
        self.circular = spacing_wavelengths >= 0.5 - 1 / points
        self.undo_angle = np.exp(-2j * np.pi * spacing_wavelengths * np.outer(np.arange(antennas), self.sines))


Finder = Callable[[Array, Array, Angles], Arrival]


def runs(marks: Array, circular: bool = False) -> list[Array]:
    """The indices of each run of true values."""
    marked = np.flatnonzero(marks)
    found = np.split(marked, np.flatnonzero(np.diff(marked) > 1) + 1)
    if circular and len(found) > 1 and marks[0] and marks[-1]:
        found[0] = np.concatenate([found.pop(), found[0]])
    return found


def covariance_subspace(band: Array, least_share: float) -> Array:
    """The eigenvectors of the plain covariance that Wax and Kailath's MDL keeps."""
    tones, _, antennas = band.shape
    columns = band.reshape(tones, -1)
    values, vectors = np.linalg.eigh(columns @ columns.conj().T)
    values = np.maximum(values, 1e-14 * values[-1])
    noise = np.arange(1, tones + 1)
    paths = tones - noise
    misfit = noise * np.log(np.cumsum(values) / noise) - np.cumsum(np.log(values))
    length = columns.shape[1] * misfit + 0.5 * paths * (2 * tones - paths) * np.log(columns.shape[1])
    rank = min(paths[length.argmin()], antennas, np.count_nonzero(values > least_share * values[-1]))
    return vectors[:, tones - rank :]


def mean_subspace(band: Array, least_share: float) -> Array:
    """The singular vectors of the mean snapshot that MDL keeps, with the noise known from the scatter about it."""
    tones, count, antennas = band.shape
    mean = band.mean(axis=1)
    noise = (np.vdot(band, band) - count * np.vdot(mean, mean)).real / (mean.size * (count - 1))
    vectors, singular, _ = np.linalg.svd(mean, full_matrices=False)
    values = singular**2
    penalty = (tones + antennas - 2 * np.arange(len(values)) - 1) * np.log(2 * band.size)
    kept = (values * count > penalty * noise) & (values > least_share * values[0])
    return vectors[:, np.logical_and.accumulate(kept)]


class Estimators:
    def __init__(self, inputs: dict[str, Any], links: list[Link], subspace: Callable[[Array, float], Array]) -> None:
        self.subspace = subspace
        self.settings = inputs["settings"]
        self.grid: int = self.settings["delayGrid"]
        tones, antennas = inputs["tones"], inputs["antennas"]
        self.step_m = LIGHT_M_PER_S / inputs["spacing_hz"] / self.grid
        self.margin = min(self.grid // tones, self.grid // 8)
        self.lead = min(self.grid // 2, max(self.grid // 8, *map(self.lag, links)))
        # Twice round the circle, so that any window of delays is a slice.
        self.undo_delay = np.exp(2j * np.pi * np.outer(np.arange(2 * self.grid), np.arange(tones)) / self.grid)
        self.carrier_angles, self.tag_angles = (
            Angles(self.settings["angleGrid"], antennas, inputs["spacing_m"] * hz / LIGHT_M_PER_S)
            for hz in (inputs["center_hz"], inputs["center_hz"] + inputs["shift_hz"])
        )
        # A path along the array has a small second eigenvalue, which is not another path.
        rms_hz_m = inputs["spacing_hz"] * np.arange(tones).std() * inputs["spacing_m"] * np.arange(antennas).std()
        self.least_share = max(1e-4, 2 * (2 * np.pi * rms_hz_m / LIGHT_M_PER_S) ** 2)

    def lag(self, link: Link) -> int:
        steps = math.ceil((link.longest_m - link.baseline_m) / self.step_m) + self.margin
        return min(self.grid - 1 - self.margin, steps)

    def estimate(self, link: Link, find: Finder) -> list[float]:
        """Range and sin θ, or nothing."""
        turn = float(np.angle(np.vdot(link.carrier[:-1], link.carrier[1:])))
        mean = round(-turn * self.grid / (2 * np.pi))
        carrier = find(link.carrier, np.arange(mean - self.lead, mean + self.margin + 1), self.carrier_angles)
        if carrier is None:
            return []
        origin = carrier[0]
        tag = find(link.backscatter, np.arange(origin - self.margin, origin + self.lag(link) + 1), self.tag_angles)
        return [] if tag is None else [link.baseline_m + max(0, tag[0] - origin) * self.step_m, tag[1]]

    def music(self, band: Array, delays: Array) -> Array:
        first = delays[0] % self.grid
        inside = self.undo_delay[first : first + len(delays)] @ self.subspace(band, self.least_share)
        return 1 / np.maximum(len(band) - (inside.real**2 + inside.imag**2).sum(axis=1), 1e-12)

    def beams(self, band: Array, delays: Array, angles: Angles) -> Array:
        """|fᴴ(τ) H a*(θ)|², delays × angles. The snapshots are coherent, so their mean H serves for all."""
        beams = self.undo_delay[delays % self.grid] @ band.mean(axis=1) @ angles.undo_angle
        return beams.real**2 + beams.imag**2

    def srae(self, band: Array, delays: Array, angles: Angles) -> Arrival:
        spectrum = self.music(band, delays)
        inner = spectrum[1:-1]
        tall = inner >= self.settings["sraeThreshold"] * spectrum.max()
        peaks = delays[1:-1][tall & (inner > spectrum[:-2]) & (inner >= spectrum[2:])]
        if len(peaks) == 0:
            return None
        return int(peaks[0]), float(angles.sines[self.beams(band, peaks[:1], angles).argmax()])

    def jrac(self, band: Array, delays: Array, angles: Angles) -> Arrival:
        spectrum = self.music(band, delays)
        passed = spectrum >= self.settings["jracDelayThreshold"] * spectrum.max()
        kept = delays[passed]
        heat = self.beams(band, kept, angles)
        clip = self.settings["jracClipThreshold"] * heat.max()
        hot = np.zeros(len(delays), bool)
        hot[passed] = heat.max(axis=1) >= clip
        # Every island of the first delay cluster is earlier than any of the next.
        rows = np.searchsorted(kept, delays[runs(hot)[0]])
        summits = []
        for columns in runs(heat.max(axis=0) >= clip, angles.circular):
            island = heat[np.ix_(rows, columns)]
            row, column = np.unravel_index(island.argmax(), island.shape)
            if island[row, column] >= clip:
                summits.append((int(kept[rows[row]]), -island[row, column], float(angles.sines[columns[column]])))
        delay, _, sine = min(summits)
        return (delay, sine) if delays[0] < delay < delays[-1] else None


def read_links(folder: Path, inputs: dict[str, Any]) -> list[Link]:
    rows = np.fromfile(folder / "cfrs.f32", ">f4").astype(float).reshape(-1, 2, inputs["tones"], inputs["antennas"])
    ends = np.cumsum([count for link in inputs["links"] for count in link["snapshots"]])
    bands = [band.transpose(1, 0, 2).copy() for band in np.split(rows[:, 0] + 1j * rows[:, 1], ends[:-1])]
    return [
        Link(bands[2 * i], bands[2 * i + 1], link["baseline_m"], link["longest_m"])
        for i, link in enumerate(inputs["links"])
    ]


def measure(estimators: Estimators, find: Finder, links: list[Link], seconds: float) -> dict[str, Any]:
    answers = [estimators.estimate(link, find) for link in links]
    start, done = time.process_time(), 0
    while done == 0 or time.process_time() - start < seconds:
        done += len([estimators.estimate(link, find) for link in links])
    return {"seconds_per_link": (time.process_time() - start) / done, "answers": answers}


def main() -> None:
    folder, seconds = Path(sys.argv[1]), float(sys.argv[2])
    inputs = json.loads((folder / "inputs.json").read_text())
    links = read_links(folder, inputs)
    result: dict[str, Any] = {"version": np.__version__}
    for name, subspace in (("covariance", covariance_subspace), ("mean", mean_subspace)):
        estimators = Estimators(inputs, links, subspace)
        result[name] = {
            "srae": measure(estimators, estimators.srae, links, seconds),
            "jrac": measure(estimators, estimators.jrac, links, seconds),
        }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
