package io.scatterloc.receiver;

import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import java.io.IOException;

/** A source of blocks that are left as they are, which is all zero. */
public class Silence implements SampleSource {
    private final long blocks;
    private long next;

    public Silence(long blocks) {
        this.blocks = blocks;
    }

    /** Called before each block is given out. */
    protected void before(long block) throws IOException {}

    @Override
    public int channels() {
        return SmallSite.RECEIVER.channelCount();
    }

    @Override
    public SampleBuffer.Layout layout() {
        return SampleBuffer.Layout.INTERLEAVED;
    }

    @Override
    public boolean read(SampleBlock block) throws IOException {
        if (next == blocks) {
            return false;
        }
        before(next);
        int samples = block.buffer().capacity();
        block.describe(next++ * samples, samples, false, 0);
        return true;
    }

    @Override
    public void close() {}
}
