package io.scatterloc.receiver.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SampleClockTest {
    private static final double RATE_HZ = 61.44e6;
    private static final long MILLI = 1_000_000;
    private static final long SECOND = 1_000_000_000;

    private final Host host = new Host();
    private final SampleClock clock = new SampleClock(RATE_HZ, host);
    private final SplittableRandom random = new SplittableRandom(1);
    private long takenNanos = -5 * SECOND; // the steady clock may be negative
    private long sample;
    private long lastStamp;

    @ParameterizedTest
    @ValueSource(doubles = {-100, 2.5, 100})
    void threeWeeksOfDriftAndJitterLeaveUnderTwoMilliseconds(double ppm) {
        int blockSamples = (int) (RATE_HZ / 4);
        play(40, blockSamples, ppm);
        assertThat(play(21 * 86_400 * 4, blockSamples, ppm)).isLessThan(2 * MILLI);
        assertThat(sample).isGreaterThan(1L << 46);
    }

    @Test
    void aBacklogDoesNotMakeSamplesLate() {
        play(1000, 61_440, 0);
        host.steady += 200 * MILLI;
        assertThat(play(1000, 61_440, 0)).isLessThan(MILLI / 2);
    }

    @ParameterizedTest
    @ValueSource(longs = {-3, 3})
    void aReopenedRadioIsFollowedWhateverItsCountSays(long miscountSeconds) {
        play(1000, 61_440, 20);
        takenNanos += 60 * SECOND;
        sample += Math.round((60 + miscountSeconds) * RATE_HZ);
        clock.reset();
        play(100, 61_440, 20);
        assertThat(play(1000, 61_440, 20)).isLessThan(MILLI / 2);
    }

    @Test
    void aStepOfTheHostsClockIsFollowedWithinASecond() {
        play(1000, 61_440, 0);
        host.utcOffset += 3600 * SECOND;
        play(1100, 61_440, 0);
        assertThat(play(1000, 61_440, 0)).isLessThan(MILLI / 2);
    }

    @Test
    void timeThatTheRadioNeverCountedIsFoundAgain() {
        play(1000, 61_440, 0);
        takenNanos += 30 * SECOND;
        play(11_000, 61_440, 0);
        assertThat(play(1000, 61_440, 0)).isLessThan(MILLI / 2);
    }

    /** Blocks come 0.1 to 1.1 ms late, and one in a hundred by 50 ms more. Returns the worst error. */
    private long play(int blocks, int blockSamples, double ppm) {
        long lengthNanos = Math.round(blockSamples / RATE_HZ * 1e9 / (1 + ppm * 1e-6));
        long worst = 0;
        boolean forwards = true;
        for (int i = 0; i < blocks; i++) {
            long delay = MILLI / 10 + random.nextLong(MILLI) + (random.nextInt(100) == 0 ? 50 * MILLI : 0);
            host.steady = Math.max(host.steady, takenNanos + lengthNanos + delay);
            long stamp = clock.epochNanos(sample, blockSamples);
            worst = Math.max(worst, Math.abs(stamp - takenNanos - host.utcOffset));
            forwards &= stamp > lastStamp;
            lastStamp = stamp;
            sample += blockSamples;
            takenNanos += lengthNanos;
        }
        assertThat(forwards).as("time runs forwards").isTrue();
        return worst;
    }

    private static final class Host implements HostClock {
        long steady = -5 * SECOND;
        long utcOffset = 1_800_000_000L * SECOND;

        @Override
        public long steadyNanos() {
            return steady;
        }

        @Override
        public long epochNanos() {
            return steady + utcOffset;
        }

        @Override
        public void sleep(long nanos) {
            steady += nanos;
        }
    }
}
