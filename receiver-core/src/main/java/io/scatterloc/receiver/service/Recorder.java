package io.scatterloc.receiver.service;

import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Carries a live source to a disk. One thread reads into a ring and another writes from it, so a slow disk costs
 * counted samples and never holds the radio up. What is dropped shows as a jump in the blocks' sample numbers.
 */
public final class Recorder {
    private static final long IDLE_NANOS = 500_000;
    private static final Duration LOOK_INTERVAL = Duration.ofMillis(100);
    private static final Duration READER_LIMIT = Duration.ofSeconds(2);

    private final SampleSource source;
    private final long wantedSamples;
    private final SampleBlock[] ring;
    private final SampleBlock discard;
    private final AtomicLong filled = new AtomicLong();
    private final AtomicLong emptied = new AtomicLong();
    private final AtomicLong position = new AtomicLong();
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();
    private final AtomicLong missing = new AtomicLong();
    private volatile boolean stopping;
    private volatile boolean readerDone;

    /** Where blocks go. */
    public interface Sink {
        void write(SampleBlock block) throws IOException;
    }

    /** @param wantedSamples the recording's length in the source's time, lost samples included */
    public Recorder(SampleSource source, long wantedSamples, int blockSamples, int blocks) {
        this.source = source;
        this.wantedSamples = wantedSamples;
        discard = block(blockSamples);
        ring = new SampleBlock[blocks];
        for (int i = 0; i < blocks; i++) {
            ring[i] = block(blockSamples);
        }
    }

    /** How far the source has come, in samples of one channel. */
    public long position() {
        return position.get();
    }

    public long written() {
        return written.get();
    }

    /** Received while the ring was full. */
    public long dropped() {
        return dropped.get();
    }

    /** Never delivered by the source. */
    public long missing() {
        return missing.get();
    }

    /** Records until the length is reached or {@code look}, which is asked ten times a second, says to stop. */
    public void run(Sink sink, BooleanSupplier look) throws IOException, InterruptedException {
        FutureTask<Void> reader = start("source", this::read);
        FutureTask<Void> writer = start("disk", () -> write(sink));
        try {
            while (!finished(writer, LOOK_INTERVAL)) {
                // A reader that is stuck in the device is left behind; all that it has read is still written.
                if (!stopping && look.getAsBoolean()) {
                    stopping = true;
                    finished(reader, READER_LIMIT);
                    readerDone = true;
                }
            }
        } finally {
            stopping = true;
            finished(reader, READER_LIMIT);
        }
    }

    private void read() throws IOException {
        try {
            boolean dropping = false;
            while (!stopping && position.get() < wantedSamples) {
                // After an overflow the ring half empties first, which gives one long gap and not many short ones.
                boolean full = filled.get() - emptied.get() > (dropping ? ring.length / 2 : ring.length - 1);
                SampleBlock block = full ? discard : ring[(int) (filled.get() % ring.length)];
                if (!source.read(block)) {
                    return;
                }
                if (block.samples() > 0) {
                    dropping = full;
                    account(block, full);
                }
            }
        } finally {
            readerDone = true;
        }
    }

    private void account(SampleBlock block, boolean full) {
        long first = Math.min(block.firstSample(), wantedSamples);
        int samples = (int) Math.min(block.samples(), wantedSamples - first);
        block.describe(first, samples, block.gapBefore(), block.epochNanos());
        missing.addAndGet(first - position.get());
        position.set(first + samples);
        if (full) {
            dropped.addAndGet(samples);
        } else {
            filled.incrementAndGet();
        }
    }

    private void write(Sink sink) throws IOException {
        while (!readerDone || emptied.get() < filled.get()) {
            if (emptied.get() == filled.get()) {
                LockSupport.parkNanos(IDLE_NANOS);
                continue;
            }
            SampleBlock block = ring[(int) (emptied.get() % ring.length)];
            sink.write(block);
            written.addAndGet(block.samples());
            emptied.incrementAndGet();
        }
    }

    private SampleBlock block(int samples) {
        return new SampleBlock(new SampleBuffer(source.channels(), samples, source.layout()));
    }

    private interface Loop {
        void run() throws IOException;
    }

    private static FutureTask<Void> start(String name, Loop loop) {
        FutureTask<Void> task = new FutureTask<>(() -> {
            loop.run();
            return null;
        });
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        thread.start();
        return task;
    }

    private static boolean finished(FutureTask<Void> task, Duration limit) throws IOException, InterruptedException {
        try {
            task.get(limit.toNanos(), TimeUnit.NANOSECONDS);
            return true;
        } catch (TimeoutException e) {
            return false;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException cause) {
                throw cause;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e.getCause());
        }
    }
}
