package io.scatterloc.model.capture;

import java.io.Closeable;
import java.io.IOException;

/** A stream of sample blocks: a capture, the simulator or a radio. One thread uses it. */
public interface SampleSource extends Closeable {
    /** The number of channels that blocks must have. */
    int channels();

    /** The layout that blocks must have. */
    SampleBuffer.Layout layout();

    /** Returns a buffer that this source can fill. One that lends its own memory saves allocating any. */
    default SampleBuffer newBuffer(int capacity) {
        return new SampleBuffer(channels(), capacity, layout());
    }

    /**
     * Fills and describes the next block, or returns false at the end of the stream. A radio that has nothing to give
     * describes a block of no samples after a short wait, so that its reader can still stop.
     */
    boolean read(SampleBlock block) throws IOException;

    /** Throws if the memory behind blocks that were handed out has gone, as it does when a mapped file is cut short. */
    default void requireWhole() throws IOException {}
}
