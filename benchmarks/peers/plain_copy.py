"""The floor: one copy of the mapped stream into a buffer that stays in cache.

Usage: plain_copy.py DATA PASSES. Prints JSON.
"""

import json
import sys
import time

import numpy as np

CHUNK_BYTES = 1 << 18


def cpu_seconds_per_pass(path: str, passes: int) -> float:
    stream = np.asarray(np.memmap(path, np.uint8, "r"))
    chunks = [stream[at : at + CHUNK_BYTES] for at in range(0, len(stream), CHUNK_BYTES)]
    buffer = np.empty(CHUNK_BYTES, np.uint8)

    def copy() -> None:
        for chunk in chunks:
            buffer[: len(chunk)] = chunk

    copy()  # Maps the pages.
    start = time.process_time()
    for _ in range(passes):
        copy()
    return (time.process_time() - start) / passes


if __name__ == "__main__":
    print(json.dumps({"cpu_seconds": cpu_seconds_per_pass(sys.argv[1], int(sys.argv[2]))}))
