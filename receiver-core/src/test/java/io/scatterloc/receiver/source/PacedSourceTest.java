package io.scatterloc.receiver.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.receiver.Silence;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class PacedSourceTest implements HostClock {
    private static final long MS = 1_000_000;

    // Blocks of 1 ms.
    private final SampleBlock block = new SampleBlock(new SampleBuffer(4, 61_440, SampleBuffer.Layout.INTERLEAVED));
    private final PacedSource source = new PacedSource(new Silence(Long.MAX_VALUE), 61.44e6, 1000 * MS, this);
    private long now = -5 * MS;
    private long utcOffset = 1_800_000_000_000L * MS;

    @Override
    public long steadyNanos() {
        return now;
    }

    @Override
    public long epochNanos() {
        return now + utcOffset;
    }

    @Override
    public void sleep(long nanos) {
        now += Math.min(nanos, 600_000); // wakes early
    }

    @Test
    void keepsToTheSampleRatePastTwoToThe32Samples() throws IOException {
        read(1);
        long start = now;
        read(80_000);
        assertThat(block.firstSample()).isGreaterThan(1L << 32);
        assertThat(now - start).isEqualTo(80_000 * MS);
        assertThat(block.epochNanos()).isEqualTo(epochNanos() - MS);
    }

    @Test
    void catchesUpAfterAShortStallAndSlipsAfterALongOne() throws IOException {
        read(1);
        long start = now;
        now += 300 * MS;
        read(400);
        assertThat(now - start).isEqualTo(400 * MS);
        assertThat(source.slips()).isZero();
        now += 5000 * MS;
        read(10);
        assertThat(source.slips()).isOne();
        assertThat(block.epochNanos()).isEqualTo(epochNanos() - MS);
    }

    @Test
    void timeFollowsTheHostWhenItsClockIsSet() throws IOException {
        read(10);
        utcOffset += 60_000 * MS;
        read(1100);
        assertThat(block.epochNanos()).isEqualTo(epochNanos() - MS);
    }

    private void read(int blocks) throws IOException {
        for (int i = 0; i < blocks; i++) {
            source.read(block);
        }
    }
}
