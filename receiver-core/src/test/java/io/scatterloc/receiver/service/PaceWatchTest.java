package io.scatterloc.receiver.service;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PaceWatchTest {
    private final PaceWatch watch = new PaceWatch();
    private long nanos;
    private double processedSeconds;
    private double lostSeconds;

    @Test
    void readinessFollowsTheLossesAndComesBack() {
        pass(100, 1, 0);
        assertThat(watch.shortfall()).isEmpty();
        pass(60, 0.26, 0.74);
        assertThat(watch.shortfall())
                .contains("only 26% of the last 5 s of signal was processed; samples are being lost");
        pass(60, 1, 0);
        assertThat(watch.shortfall()).isEmpty();
    }

    @Test
    void aSourceThatSlipsFallsShortThoughItLosesNothing() {
        pass(60, 0.5, 0);
        assertThat(watch.shortfall().orElseThrow()).contains("50%", "falling behind");
    }

    @Test
    void neitherTheWaitForTheFirstSampleNorAPauseThatTheRingHoldsCounts() {
        pass(100, 0, 0);
        pass(52, 1, 0);
        pass(3, 0, 0);
        assertThat(watch.shortfall()).isEmpty();
    }

    /** Looks ten times a second, while these shares of the signal are processed and lost. */
    private void pass(int looks, double processed, double lost) {
        for (int look = 0; look < looks; look++) {
            nanos += 100_000_000;
            processedSeconds += 0.1 * processed;
            lostSeconds += 0.1 * lost;
            watch.look(nanos, processedSeconds, lostSeconds);
        }
    }
}
