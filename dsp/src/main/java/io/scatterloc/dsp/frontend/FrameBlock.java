package io.scatterloc.dsp.frontend;

import java.util.Arrays;

/** What the front end makes of one block of samples. It is used again for later blocks. */
public final class FrameBlock {
    final Stride[] strides;
    private final SignalStatus status;
    int count;
    boolean gapBefore;

    public FrameBlock(FramePlan plan) {
        strides = new Stride[plan.sampling().stridesPerBlock()];
        Arrays.setAll(strides, i -> new Stride(plan));
        status = new SignalStatus(plan);
    }

    public SignalStatus status() {
        return status;
    }

    /** Strides that hold frames. */
    public int count() {
        return count;
    }

    /** Whether the first stride does not continue the last block's. */
    public boolean gapBefore() {
        return gapBefore;
    }

    /** Takes a stride out, leaving a spare in its place. The decoder keeps its history this way, without copying. */
    public Stride exchange(int index, Stride spare) {
        Stride taken = strides[index];
        strides[index] = spare;
        return taken;
    }
}
