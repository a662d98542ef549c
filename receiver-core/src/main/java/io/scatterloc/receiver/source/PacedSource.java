package io.scatterloc.receiver.source;

import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Makes a source live: a block is held back until a radio would have received its last sample, and is stamped with the
 * host's time. A source that falls too far behind that schedule is given a new one, which is counted as a slip.
 */
public final class PacedSource implements SampleSource {
    private final SampleSource source;
    private final double nanosPerSample;
    private final long mostLateNanos;
    private final HostClock clock;
    private final UtcOffset utc;
    private final AtomicLong slips = new AtomicLong();
    private OptionalLong startEpochNanos = OptionalLong.empty();
    private boolean started;
    private long sampleZeroNanos;

    public PacedSource(SampleSource source, double sampleRateHz, long mostLateNanos, HostClock clock) {
        this.source = source;
        this.mostLateNanos = mostLateNanos;
        this.clock = clock;
        utc = new UtcOffset(clock);
        nanosPerSample = 1e9 / sampleRateHz;
    }

    /** Puts sample 0 at this time, and not at the first read, so that replays on several hosts run in step. */
    public void startAt(Instant time) {
        startEpochNanos = OptionalLong.of(ChronoUnit.NANOS.between(Instant.EPOCH, time));
    }

    /** How often the source could not keep to the schedule. Any thread may ask. */
    public long slips() {
        return slips.get();
    }

    @Override
    public int channels() {
        return source.channels();
    }

    @Override
    public SampleBuffer.Layout layout() {
        return source.layout();
    }

    @Override
    public SampleBuffer newBuffer(int capacity) {
        return source.newBuffer(capacity);
    }

    @Override
    public boolean read(SampleBlock block) throws IOException {
        if (!source.read(block)) {
            return false;
        }
        long now = clock.steadyNanos();
        long utcOffsetNanos = utc.nanos(now);
        long endNanos = Math.round((block.firstSample() + block.samples()) * nanosPerSample);
        if (!started) {
            started = true;
            sampleZeroNanos =
                    startEpochNanos.isPresent() ? startEpochNanos.getAsLong() - utcOffsetNanos : now - endNanos;
        } else if (now - (sampleZeroNanos + endNanos) > mostLateNanos) {
            slips.incrementAndGet();
            sampleZeroNanos = now - endNanos;
        }
        for (long due = sampleZeroNanos + endNanos; due - now > 0; now = clock.steadyNanos()) {
            clock.sleep(due - now);
        }
        long startNanos = sampleZeroNanos + Math.round(block.firstSample() * nanosPerSample);
        block.describe(block.firstSample(), block.samples(), block.gapBefore(), startNanos + utcOffsetNanos);
        return true;
    }

    @Override
    public void requireWhole() throws IOException {
        source.requireWhole();
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
