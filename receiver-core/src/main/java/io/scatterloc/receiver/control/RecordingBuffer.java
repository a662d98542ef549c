package io.scatterloc.receiver.control;

import io.scatterloc.model.capture.SampleBlock;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The blocks that wait for a disk, between one thread that fills them and one that empties them. The first never waits:
 * what finds no room is counted, and shows as a jump in the blocks' sample numbers.
 */
public final class RecordingBuffer {
    private final SampleBlock[] ring;
    private final long wantedSamples;
    private final AtomicLong filled = new AtomicLong();
    private final AtomicLong emptied = new AtomicLong();
    private final AtomicLong position = new AtomicLong();
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();
    private final AtomicLong missing = new AtomicLong();
    private boolean dropping;

    /** Where blocks go. */
    public interface Sink {
        void write(SampleBlock block) throws IOException;
    }

    /** @param wantedSamples the recording's length in the source's time, lost samples included */
    public RecordingBuffer(List<SampleBlock> blocks, long wantedSamples) {
        ring = blocks.toArray(SampleBlock[]::new);
        this.wantedSamples = wantedSamples;
    }

    /** The block to fill next, or null if there is no room. */
    public @Nullable SampleBlock vacant() {
        // After an overflow the ring half empties first, which gives one long gap and not many short ones.
        boolean full = filled.get() - emptied.get() > (dropping ? ring.length / 2 : ring.length - 1);
        return full ? null : ring[(int) (filled.get() % ring.length)];
    }

    /** Accounts for the source's next block. If it is {@code kept}, it is the vacant one, and is cut to the length. */
    public void add(SampleBlock block, boolean kept) {
        long first = Math.min(block.firstSample(), wantedSamples);
        int samples = (int) Math.min(block.samples(), wantedSamples - first);
        block.describe(first, samples, block.gapBefore(), block.epochNanos());
        missing.addAndGet(first - position.get());
        dropping = !kept;
        if (kept) {
            filled.incrementAndGet();
        } else {
            dropped.addAndGet(samples);
        }
        // This comes last, so that whoever sees the recording complete also sees its last block.
        position.set(first + samples);
    }

    /** Hands on the oldest block, and says whether there was one. */
    public boolean drainOne(Sink sink) throws IOException {
        if (emptied.get() == filled.get()) {
            return false;
        }
        SampleBlock block = ring[(int) (emptied.get() % ring.length)];
        sink.write(block);
        written.addAndGet(block.samples());
        emptied.incrementAndGet();
        return true;
    }

    public boolean complete() {
        return position.get() >= wantedSamples;
    }

    /** How far the source has come, in samples of one channel. */
    public long position() {
        return position.get();
    }

    public long written() {
        return written.get();
    }

    /** Received, but not kept. */
    public long dropped() {
        return dropped.get();
    }

    /** Never delivered by the source. */
    public long missing() {
        return missing.get();
    }
}
