package io.scatterloc.receiver.service;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Optional;

/**
 * Notices a live pipeline that gets through less signal than time passes, whether its ring overflows, its radio loses
 * samples or its source slips. The supervising thread calls it.
 */
final class PaceWatch {
    private static final long WINDOW_NANOS = Duration.ofSeconds(5).toNanos();

    /** The default ring holds 0.25 s, which is 5% of the window, so a pause that it rides out stays above this. */
    private static final double LEAST_SHARE = 0.9;

    private final Deque<Look> looks = new ArrayDeque<>();
    private volatile Optional<String> shortfall = Optional.empty();

    private record Look(long nanos, double processedSeconds, double lostSeconds) {}

    /** Takes the totals of signal so far. The time before the first sample does not count. */
    void look(long nowNanos, double processedSeconds, double lostSeconds) {
        if (processedSeconds == 0) {
            return;
        }
        looks.addLast(new Look(nowNanos, processedSeconds, lostSeconds));
        Look start = null;
        while (nowNanos - looks.getFirst().nanos() >= WINDOW_NANOS) {
            start = looks.removeFirst();
        }
        if (start != null) {
            double wallSeconds = 1e-9 * (nowNanos - start.nanos());
            double share = (processedSeconds - start.processedSeconds()) / wallSeconds;
            shortfall = share >= LEAST_SHARE
                    ? Optional.empty()
                    : Optional.of(String.format(
                            Locale.ROOT,
                            "only %.0f%% of the last %.0f s of signal was processed; %s",
                            100 * share,
                            wallSeconds,
                            lostSeconds > start.lostSeconds() ? "samples are being lost" : "it is falling behind"));
        }
    }

    /** Says how far the pipeline has lately fallen short, if it has. Any thread may ask. */
    Optional<String> shortfall() {
        return shortfall;
    }
}
