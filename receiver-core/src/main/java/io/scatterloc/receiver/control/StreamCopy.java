package io.scatterloc.receiver.control;

import io.scatterloc.formats.NativeMemory;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;

/**
 * One recording out of the live stream, at the daemon's end. The stream's first stage only copies each block, while it
 * is in the cache, into memory whose pages have been touched already. The client's thread does all else.
 *
 * <p>The stream always comes first. That thread rests while the sample ring is filling, and the stage leaves a gap in
 * the recording before the ring is full enough for any work to be shed.
 */
final class StreamCopy implements AutoCloseable {
    static final long MOST_BYTES = 512L << 20;

    private static final double RESTING_FILL = 0.1;
    private static final double YIELDING_FILL = 0.45;
    private static final long REST_NANOS = 1_000_000;

    /** A host that is always behind would otherwise never send a block. */
    private static final int MOST_RESTS = 50;

    private static final long LONGEST_SILENCE_NANOS = Duration.ofSeconds(5).toNanos();

    private final List<SampleBlock> blocks = new ArrayList<>();
    private final RecordingBuffer buffer;
    private final DoubleSupplier ringFill;

    /** Stands for the blocks that are not kept. */
    private final SampleBlock skipped;

    /** The stage holds this while it copies, and {@link #close} for good, so that no freed memory is written. */
    private final AtomicBoolean held = new AtomicBoolean();

    private long origin = -1;

    /**
     * @param shape any of the stream's buffers
     * @param bufferSamples how much signal may wait for the client
     * @param ringFill the share of the sample ring that is in use
     */
    StreamCopy(SampleBuffer shape, long samples, long bufferSamples, DoubleSupplier ringFill) {
        this.ringFill = ringFill;
        long blockBytes = (long) shape.channels() * shape.capacity() * SampleBuffer.BYTES_PER_SAMPLE;
        long count = Math.min(Math.min(samples, bufferSamples) / shape.capacity() + 4, MOST_BYTES / blockBytes);
        skipped = new SampleBlock(new SampleBuffer(1, 1, shape.layout()));
        try {
            while (blocks.size() < count) {
                rest();
                // Java fills a new buffer with zeros, so its page faults are taken here and not by the stage.
                blocks.add(new SampleBlock(new SampleBuffer(shape.channels(), shape.capacity(), shape.layout())));
            }
        } catch (OutOfMemoryError e) {
            free();
            throw new BadInputException("the daemon has no memory to spare for this recording; shorten --buffer");
        }
        buffer = new RecordingBuffer(blocks, samples);
    }

    /** Takes the stream's next block, on the stage's thread. */
    void accept(SampleBlock block) {
        if (!buffer.complete() && held.compareAndSet(false, true)) {
            try {
                take(block);
            } finally {
                held.set(false);
            }
        }
    }

    /** Sends each block after a message that describes it, and last a message with the totals. */
    void send(Wire wire, BooleanSupplier ending) throws IOException {
        long movedNanos = System.nanoTime();
        while (true) {
            boolean over = buffer.complete()
                    || ending.getAsBoolean()
                    || System.nanoTime() - movedNanos > LONGEST_SILENCE_NANOS;
            if (buffer.drainOne(block -> send(block, wire))) {
                movedNanos = System.nanoTime();
                rest();
            } else if (over) {
                break;
            } else {
                LockSupport.parkNanos(REST_NANOS);
            }
        }
        wire.send(Wire.message()
                .put("end", buffer.written() + buffer.dropped() + buffer.missing())
                .put("dropped", buffer.dropped())
                .put("missing", buffer.missing()));
    }

    @Override
    public void close() {
        while (!held.compareAndSet(false, true)) {
            LockSupport.parkNanos(REST_NANOS);
        }
        free();
    }

    private void take(SampleBlock block) {
        if (origin < 0) {
            origin = block.firstSample();
        }
        SampleBlock vacant = ringFill.getAsDouble() > YIELDING_FILL ? null : buffer.vacant();
        // After a reload the stream's blocks may be longer than these.
        SampleBlock target = vacant == null || block.samples() > vacant.buffer().capacity() ? skipped : vacant;
        boolean kept = target.buffer() != skipped.buffer();
        if (kept) {
            copy(block.buffer(), target.buffer(), block.samples());
        }
        long first = Math.max(block.firstSample() - origin, buffer.position());
        target.describe(first, block.samples(), block.gapBefore(), block.epochNanos());
        buffer.add(target, kept);
    }

    private static void copy(SampleBuffer from, SampleBuffer to, int samples) {
        int step = from.sampleStep();
        for (int channel = 0; channel < from.channels(); channel += step) {
            to.words().put(to.index(channel, 0), from.words(), from.index(channel, 0), samples * step);
        }
    }

    private static void send(SampleBlock block, Wire wire) throws IOException {
        wire.send(Wire.message()
                .put("first", block.firstSample())
                .put("samples", block.samples())
                .put("gap", block.gapBefore())
                .put("epoch_ns", block.epochNanos()));
        wire.write(block.buffer().bytes().clear());
    }

    private void rest() {
        for (int rests = 0; rests < MOST_RESTS && ringFill.getAsDouble() > RESTING_FILL; rests++) {
            LockSupport.parkNanos(REST_NANOS);
        }
    }

    /** The daemon may not collect garbage for hours, so the memory is given back now. */
    private void free() {
        NativeMemory.RELEASE.ifPresent(
                release -> blocks.forEach(block -> release.accept(block.buffer().bytes())));
        blocks.clear();
    }
}
