package io.scatterloc.outputs.history;

import java.time.Duration;
import java.time.Instant;

/** Stored times: microseconds since 1970, grouped into slots of 8.4 s, windows of 4.5 minutes and blocks of 72 minutes. */
final class Times {
    static final int SLOT_BITS = 23;
    static final int WINDOW_BITS = 28;
    static final int BLOCK_BITS = 32;

    /** Times are clamped to ±31,000 years, so that sums and differences of microseconds cannot overflow. */
    private static final long LIMIT_SECONDS = 1_000_000_000_000L;

    private Times() {}

    static long micros(Instant time) {
        return micros(time.getEpochSecond(), time.getNano());
    }

    static long micros(Duration length) {
        return micros(length.getSeconds(), length.getNano());
    }

    private static long micros(long seconds, int nanos) {
        return Math.max(-LIMIT_SECONDS, Math.min(LIMIT_SECONDS, seconds)) * 1_000_000 + nanos / 1000;
    }

    static Instant instant(long micros) {
        return Instant.ofEpochSecond(micros / 1_000_000, micros % 1_000_000 * 1000);
    }

    static long slot(long micros) {
        return micros >> SLOT_BITS;
    }

    static long slotStartMicros(long slot) {
        return slot << SLOT_BITS;
    }

    static long window(long micros) {
        return micros >> WINDOW_BITS;
    }

    static long windowStartMicros(long window) {
        return window << WINDOW_BITS;
    }

    static long windowOfSlot(long slot) {
        return window(slotStartMicros(slot));
    }

    static long firstSlot(long window) {
        return slot(windowStartMicros(window));
    }

    static long block(long micros) {
        return micros >> BLOCK_BITS;
    }

    static long blockStartMicros(long block) {
        return block << BLOCK_BITS;
    }
}
