package io.scatterloc.model.capture;

/** A run of samples without a gap in it, and its place in the stream. A source fills it, and it is used again. */
public final class SampleBlock {
    private final SampleBuffer buffer;
    private long firstSample;
    private int samples;
    private boolean gapBefore;
    private long epochNanos;

    public SampleBlock(SampleBuffer buffer) {
        this.buffer = buffer;
    }

    /**
     * Describes what the buffer now holds.
     *
     * @param firstSample counted from the stream's start, with the samples lost in gaps; never runs back
     * @param samples for each channel; less than the capacity only before a gap or the end
     * @param gapBefore whether the signal is not continuous with the block before
     * @param epochNanos the first sample's time, in nanoseconds of UTC since 1970
     */
    public void describe(long firstSample, int samples, boolean gapBefore, long epochNanos) {
        this.firstSample = firstSample;
        this.samples = samples;
        this.gapBefore = gapBefore;
        this.epochNanos = epochNanos;
    }

    public SampleBuffer buffer() {
        return buffer;
    }

    public long firstSample() {
        return firstSample;
    }

    public int samples() {
        return samples;
    }

    public boolean gapBefore() {
        return gapBefore;
    }

    public long epochNanos() {
        return epochNanos;
    }
}
