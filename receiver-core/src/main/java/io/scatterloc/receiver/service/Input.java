package io.scatterloc.receiver.service;

import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.receiver.monitor.Watch;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** Where a {@link Reception}'s samples come from: a radio, a replay or the simulator. */
public interface Input extends Watch, Closeable {
    /** It stamps its blocks with the host's time. */
    SampleSource source();

    /** What it does, for the log. */
    default String describe() {
        return "receiving";
    }

    /** Finds what can never work, before any results are touched. */
    default void open(BooleanSupplier stop) throws IOException {}

    /** Starts to get the hot path compiled and its memory ready, on other threads. */
    default void beginWarmUp(PipelinePlan plan, BooleanSupplier stop) {}

    /** Returns when a warm-up that was begun has ended. */
    default void awaitWarmUp() throws IOException, InterruptedException {}

    /** Returns when the first sample is due. */
    default void awaitStart(BooleanSupplier stop) throws InterruptedException {}

    /** The first sample since the radio was last opened. It must not block. */
    default long openedAtSample() {
        return 0;
    }

    /** Splits the samples that the source has lost by their cause. */
    default Map<String, LongSupplier> losses(LongSupplier total) {
        return Map.of("source", total);
    }

    /** For a driver that recovers by itself: missing samples are no hang for as long as this count keeps rising. */
    default Optional<LongSupplier> attempts() {
        return Optional.empty();
    }

    @Override
    default void close() throws IOException {
        source().close();
    }
}
