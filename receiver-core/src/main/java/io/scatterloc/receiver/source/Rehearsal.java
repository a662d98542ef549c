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
        int[] words = new int[from.words().capacity()];
        from.words().get(0, words);
        int[] row = new int[from.capacity()];
        for (int channel = 0; channel < from.channels(); channel++) {
            copy(words, from.index(channel, 0), from.sampleStep(), row);
            to.words().put(to.index(channel, 0), row);
        }
        return to;
    }

    /** It works on arrays, because it is over before the compiler has made a buffer's methods cheap. */
    private static void copy(int[] from, int first, int step, int[] row) {
        for (int n = 0; n < row.length; n++) {
            row[n] = from[first + n * step];
        }
    }
}
