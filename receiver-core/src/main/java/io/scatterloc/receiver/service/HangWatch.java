package io.scatterloc.receiver.service;

import io.scatterloc.receiver.pipeline.Counts;
import io.scatterloc.receiver.pipeline.Counts.Count;
import io.scatterloc.receiver.pipeline.Pipeline;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Fails a pipeline in which a stage has stopped making progress. The supervising thread calls it. */
final class HangWatch {
    private static final Duration STAGE_LIMIT = Duration.ofSeconds(10);
    private static final Duration SOURCE_LIMIT = Duration.ofSeconds(30);

    /** Longer than a driver's back-off and its slowest attempt to open a radio together. */
    private static final Duration DRIVER_LIMIT = Duration.ofMinutes(2);

    /** Of two looks further apart, the rest is not counted: the whole process was paused, and no stage is to blame. */
    private static final long LONGEST_STEP_NANOS = Duration.ofSeconds(1).toNanos();

    private final Pipeline pipeline;
    private final Standstill packets;
    private final Standstill samples;
    private final Standstill source;
    private @Nullable Standstill driver;
    private long lookedNanos;

    HangWatch(Pipeline pipeline, long nowNanos) {
        this.pipeline = pipeline;
        lookedNanos = nowNanos;
        Counts counts = pipeline.counts();
        packets = new Standstill(() -> counts.get(Count.PACKETS));
        samples = new Standstill(() -> counts.get(Count.SAMPLES_PROCESSED));
        source = new Standstill(() -> counts.get(Count.SAMPLES_RECEIVED));
    }

    void watchDriver(LongSupplier attempts) {
        driver = new Standstill(attempts);
    }

    /** Whether samples have been missing for this long, while the driver has lately tried to get them back. */
    boolean driverRetrying(Duration least) {
        return driver != null && source.exceeds(least) && driver.nanos < source.nanos && !driver.exceeds(DRIVER_LIMIT);
    }

    void look(long nowNanos) {
        long step = Math.max(0, Math.min(LONGEST_STEP_NANOS, nowNanos - lookedNanos));
        lookedNanos = nowNanos;
        packets.advance(step, pipeline.packetRing().used() > 0);
        samples.advance(step, pipeline.sampleRing().used() > 0);
        source.advance(step, true);
        if (driver != null) {
            driver.advance(step, true);
        }
        // From the end backwards, since a stage that hangs may hold up those before it.
        if (packets.exceeds(STAGE_LIMIT)) {
            pipeline.failHung(pipeline.packetRing().slowestStage(), STAGE_LIMIT);
        } else if (samples.exceeds(STAGE_LIMIT)) {
            pipeline.failHung(pipeline.sampleRing().slowestStage(), STAGE_LIMIT);
        } else if (driver == null && source.exceeds(SOURCE_LIMIT)) {
            pipeline.failHung("source", SOURCE_LIMIT);
        } else if (driver != null && source.exceeds(DRIVER_LIMIT) && driver.exceeds(DRIVER_LIMIT)) {
            pipeline.failHung("source", DRIVER_LIMIT);
        }
    }

    /** For how long a counter has not moved although it should have. */
    private static final class Standstill {
        private final LongSupplier counter;
        private long seen;
        private long nanos;

        Standstill(LongSupplier counter) {
            this.counter = counter;
        }

        void advance(long stepNanos, boolean shouldMove) {
            long total = counter.getAsLong();
            nanos = shouldMove && total == seen ? nanos + stepNanos : 0;
            seen = total;
        }

        boolean exceeds(Duration limit) {
            return nanos >= limit.toNanos();
        }
    }
}
