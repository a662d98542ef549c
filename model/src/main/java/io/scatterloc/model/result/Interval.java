package io.scatterloc.model.result;

import java.time.Instant;
import java.util.Locale;

/** A stretch of one receiver's stream in which something was lost. Seconds and times are as in {@link Observation}. */
public record Interval(Kind kind, String receiver, double startSeconds, Instant start, double endSeconds, Instant end) {
    /** What was lost. */
    public enum Kind {
        /** The source had no samples, or its signal was not continuous. */
        GAP,
        SAMPLES_DROPPED,
        PACKETS_DROPPED,
        CANCELLATION_SHED,
        FIXES_SHED;

        /** The name in files. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
