package io.scatterloc.receiver.service;

import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.receiver.control.RecordingBuffer;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Carries a live source to a disk. One thread reads into a ring and another writes from it, so a slow disk costs
 * counted samples and never holds the radio up. What is dropped shows as a jump in the blocks' sample numbers.
 */
public final class Recorder {
    private static final long IDLE_NANOS = 500_000;
    private static final Duration LOOK_INTERVAL = Duration.ofMillis(100);
    private static final Duration READER_LIMIT = Duration.ofSeconds(2);

    private final SampleSource source;
    private final RecordingBuffer buffer;
    private final SampleBlock discard;
    private volatile boolean stopping;
    private volatile boolean readerDone;

    /** @param wantedSamples the recording's length in the source's time, lost samples included */
    public Recorder(SampleSource source, long wantedSamples, int blockSamples, int blocks) {
        this.source = source;
        discard = block(blockSamples);
        buffer = new RecordingBuffer(
                Stream.generate(() -> block(blockSamples)).limit(blocks).toList(), wantedSamples);
    }

    /** For its counts. */
    public RecordingBuffer buffer() {
        return buffer;
    }

    /** Records until the length is reached or {@code look}, which is asked ten times a second, says to stop. */
    public void run(RecordingBuffer.Sink sink, BooleanSupplier look) throws IOException, InterruptedException {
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
            while (!stopping && !buffer.complete()) {
                SampleBlock vacant = buffer.vacant();
                SampleBlock block = vacant == null ? discard : vacant;
                if (!source.read(block)) {
                    return;
                }
                if (block.samples() > 0) {
                    buffer.add(block, vacant != null);
                }
            }
        } finally {
            readerDone = true;
        }
    }

    private void write(RecordingBuffer.Sink sink) throws IOException {
        while (true) {
            boolean last = readerDone;
            if (!buffer.drainOne(sink)) {
                if (last) {
                    return;
                }
                LockSupport.parkNanos(IDLE_NANOS);
            }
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
