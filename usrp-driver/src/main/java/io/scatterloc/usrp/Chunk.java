package io.scatterloc.usrp;

import org.jspecify.annotations.Nullable;

/** Describes the unbroken run of samples that one {@link RadioStream#read} delivered. Make one and reuse it. */
public final class Chunk {
    int samples;
    long firstSample;
    long lostSamples;

    @Nullable
    Fault lossCause;

    double deviceSeconds;
    long openCount;

    public Chunk() {}

    /** Samples on each channel. If zero, nothing came, and no gap is reported until something does. */
    public int samples() {
        return samples;
    }

    /** Samples since the stream's first, lost ones included. It never runs backwards, even over a reopen. */
    public long firstSample() {
        return firstSample;
    }

    /** Whether this chunk fails to continue the one before. */
    public boolean gapBefore() {
        return lossCause != null;
    }

    /** The length of the gap: exact, from time stamps, except over a reopen, where the host's clock measures it. */
    public long lostSamples() {
        return lostSamples;
    }

    /** The fault that began the gap, or null if there is no gap. */
    public @Nullable Fault lossCause() {
        return lossCause;
    }

    /** The radio's clock at the first sample. Its origin changes with each open. */
    public double deviceSeconds() {
        return deviceSeconds;
    }

    /** Which open of the radio this came from, counting from 1. Phases between channels may differ between opens. */
    public long openCount() {
        return openCount;
    }
}
