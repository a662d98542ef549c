package io.scatterloc.receiver.source;

import io.scatterloc.formats.sigmf.SigmfCapture;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import java.io.IOException;

/** A capture read several times over. Sample numbers and times run on, and each seam is marked as a gap. */
public final class RepeatedCapture implements SampleSource {
    public static final long FOREVER = Long.MAX_VALUE;

    private final SigmfCapture capture;
    private final long passes;
    private final double sampleRateHz;
    private long pass;
    private long passFirstSample;
    private long endSample;

    /** The capture stays the caller's to close. */
    public RepeatedCapture(SigmfCapture capture, long passes, double sampleRateHz) {
        this.capture = capture;
        capture.lendPages(passes > 1);
        this.passes = passes;
        this.sampleRateHz = sampleRateHz;
    }

    @Override
    public int channels() {
        return capture.channels();
    }

    @Override
    public SampleBuffer.Layout layout() {
        return capture.layout();
    }

    @Override
    public SampleBuffer newBuffer(int capacity) {
        return capture.newBuffer(capacity);
    }

    @Override
    public boolean read(SampleBlock block) throws IOException {
        boolean seam = !capture.read(block);
        if (seam) {
            if (++pass >= passes) {
                return false;
            }
            capture.rewind();
            passFirstSample = endSample;
            if (!capture.read(block)) {
                return false;
            }
        }
        block.describe(
                passFirstSample + block.firstSample(),
                block.samples(),
                seam || block.gapBefore(),
                block.epochNanos() + Math.round(passFirstSample / sampleRateHz * 1e9));
        endSample = block.firstSample() + block.samples();
        return true;
    }

    @Override
    public void requireWhole() throws IOException {
        capture.requireWhole();
    }

    @Override
    public void close() {}
}
