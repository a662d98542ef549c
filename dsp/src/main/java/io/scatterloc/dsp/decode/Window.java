package io.scatterloc.dsp.decode;

/** A run of frames in the history, indexed from 0. */
final class Window {
    final float[][] rows;
    final float[] gains;
    final boolean[] tapered;
    final int length;
    long first;

    Window(int length) {
        this.length = length;
        rows = new float[length][];
        gains = new float[length];
        tapered = new boolean[length];
    }

    void open(FrameHistory history, long firstFrame) {
        first = firstFrame;
        history.list(firstFrame, length, rows, gains, tapered);
    }
}
