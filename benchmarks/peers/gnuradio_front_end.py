"""The front end from GNU Radio's stock blocks: sc16 to complex, fold, and one FFT a frame for every channel.

Usage: gnuradio_front_end.py DATA CHANNELS PERIOD FOLD FRAMES. Prints JSON.
"""

import json
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from gnuradio import blocks, fft, gr

SC16 = 2 * gr.sizeof_short
COMPLEX = gr.sizeof_gr_complex

# The scheduler's default buffers hold a frame or two, and it would spend its time changing threads.
BUFFER_BYTES = 1 << 19

# Enough for the channels' files together to outgrow the caches, as the capture does.
PLANAR_SAMPLES = 1 << 22


@dataclass(frozen=True)
class Stream:
    """The interleaved capture, and a file for each channel with the start of it."""

    path: str
    planar: list[str]
    period: int
    fold: int

    @property
    def channels(self) -> int:
        return len(self.planar)


Graph = Callable[[gr.top_block, Stream, int], list[gr.basic_block]]


def chain(top: gr.top_block, *stages: gr.basic_block) -> gr.basic_block:
    for stage in stages:
        stage.set_min_output_buffer(BUFFER_BYTES // stage.output_signature().sizeof_stream_item(0))
    if len(stages) > 1:
        top.connect(*stages)
    return stages[-1]


def folded(top: gr.top_block, path: str, width: int, fold: int, frames: int) -> gr.basic_block:
    """Sums of `fold` vectors of `width` samples. The head comes last, where it has the least to copy."""
    return chain(
        top,
        blocks.file_source(SC16, path, True),
        blocks.interleaved_short_to_complex(True),
        blocks.stream_to_vector(COMPLEX, width),
        blocks.integrate_cc(fold, width),
        blocks.head(COMPLEX * width, frames),
    )


def planar(top: gr.top_block, stream: Stream, frames: int) -> list[gr.basic_block]:
    """The usual graph: a chain for each channel, given apart as a radio's source block would give them."""
    return [folded(top, path, stream.period, stream.fold, frames) for path in stream.planar]


def interleaved(top: gr.top_block, stream: Stream, frames: int) -> list[gr.basic_block]:
    """Reads the capture itself, and folds before the slow split into channels."""
    split = chain(
        top,
        folded(top, stream.path, stream.period * stream.channels, stream.fold, frames),
        blocks.vector_to_stream(COMPLEX * stream.channels, stream.period),
        blocks.vector_to_streams(COMPLEX, stream.channels),
    )
    ends = [chain(top, blocks.stream_to_vector(COMPLEX, stream.period)) for _ in range(stream.channels)]
    for channel, end in enumerate(ends):
        top.connect((split, channel), end)
    return ends


def run(graph: Graph, stream: Stream, frames: int, sinks: list[gr.basic_block]) -> float:
    """Returns the CPU seconds of all threads."""
    top = gr.top_block()
    for end, sink in zip(graph(top, stream, frames), sinks):
        top.connect(end, chain(top, fft.fft_vcc(stream.period, True, [], False, 1)), sink)
    start = time.process_time()
    top.run()
    return time.process_time() - start


def check(graph: Graph, stream: Stream, frames: int = 16) -> None:
    sinks = [blocks.vector_sink_c(stream.period) for _ in range(stream.channels)]
    run(graph, stream, frames, sinks)
    shape = (frames, stream.fold, stream.period, stream.channels)
    samples = np.fromfile(stream.path, "<i2", 2 * int(np.prod(shape))).astype(float).view(complex).reshape(shape)
    expected = np.fft.fft(samples.sum(axis=1), axis=1).reshape(-1, stream.channels).T
    if np.abs([sink.data() for sink in sinks] - expected).max() > 1e-4 * np.abs(expected).max():
        sys.exit(f"the flow graph {graph.__name__} does not give the folded spectra")


def main() -> None:
    channels, period, fold, frames = map(int, sys.argv[2:])
    seconds = {}
    with tempfile.TemporaryDirectory(prefix="scatterloc-benchmark-") as folder:
        stream = Stream(sys.argv[1], [f"{folder}/{channel}" for channel in range(channels)], period, fold)
        words = np.fromfile(stream.path, np.uint32, PLANAR_SAMPLES * channels)
        for channel, path in enumerate(stream.planar):
            words[channel::channels].copy().tofile(path)
        for graph in (planar, interleaved):
            check(graph, stream)
            sinks = [blocks.null_sink(COMPLEX * period) for _ in range(channels)]
            seconds[graph.__name__] = run(graph, stream, frames, sinks)
    print(json.dumps({"version": gr.version(), "cpu_seconds": seconds}))


if __name__ == "__main__":
    main()
