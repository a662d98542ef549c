package io.scatterloc.dsp.decode;

/** A run of frames in the history, indexed from 0. */
final class Window {
    final float[][] rows;
    final float[] gains;
    /** Each row's energy before any packet was removed from it. */
    final float[] receivedEnergy;

    final boolean[] tapered;
    final int length;
    long first;

    Window(int length) {
        this.length = length;
        rows = new float[length][];
        gains = new float[length];
        receivedEnergy = new float[length];
        tapered = new boolean[length];
    }

    void open(FrameHistory history, long firstFrame) {
        first = firstFrame;
        history.list(this);
    }
}
