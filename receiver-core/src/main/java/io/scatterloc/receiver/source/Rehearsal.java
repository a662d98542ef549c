package io.scatterloc.receiver.source;

import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** A short signal held in memory and played without end, laid out as a radio's, for warming up before one streams. */
public final class Rehearsal implements SampleSource {
    private static final long MOST_BYTES = 192L << 20;

    private final int channels;
    private final List<SampleBuffer> buffers = new ArrayList<>();
    private long played;

    /** Takes whole blocks from the source until it ends, memory runs short or {@code enough} is true; at least one. */
    public Rehearsal(SampleSource source, int blockSamples, BooleanSupplier enough) throws IOException {
        channels = source.channels();
        long most = MOST_BYTES / ((long) channels * blockSamples * SampleBuffer.BYTES_PER_SAMPLE);
        SampleBlock block = new SampleBlock(new SampleBuffer(channels, blockSamples, source.layout()));
        while (source.read(block) && block.samples() == blockSamples) {
            buffers.add(planar(block.buffer()));
            if (buffers.size() >= most || enough.getAsBoolean()) {
                break;
            }
        }
        if (buffers.isEmpty()) {
            throw new IllegalArgumentException("a rehearsal needs a whole block of " + blockSamples + " samples");
        }
    }

    @Override
    public int channels() {
        return channels;
    }

    @Override
    public SampleBuffer.Layout layout() {
        return SampleBuffer.Layout.PLANAR;
    }

    @Override
    public SampleBuffer newBuffer(int capacity) {
        return SampleBuffer.borrower(channels, capacity, layout());
    }

    @Override
    public boolean read(SampleBlock block) {
        int index = (int) (played % buffers.size());
        SampleBuffer from = buffers.get(index);
        // It is the same kind of memory as that which a radio fills, so the same code is compiled.
        block.buffer().borrow(from.words(), 0, () -> {});
        block.describe(played++ * from.capacity(), from.capacity(), index == 0, 0);
        return true;
    }

    @Override
    public void close() {
        buffers.clear();
    }

    private static SampleBuffer planar(SampleBuffer from) {
        SampleBuffer to = new SampleBuffer(from.channels(), from.capacity(), SampleBuffer.Layout.PLANAR);
        for (int channel = 0; channel < from.channels(); channel++) {
            copy(from, to, channel);
        }
        return to;
    }

    private static void copy(SampleBuffer from, SampleBuffer to, int channel) {
        for (int n = 0; n < from.capacity(); n++) {
            to.words().put(to.index(channel, n), from.words().get(from.index(channel, n)));
        }
    }
}
