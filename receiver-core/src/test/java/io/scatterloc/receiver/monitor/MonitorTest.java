package io.scatterloc.receiver.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class MonitorTest {
    @Test
    void anyDroppedSampleMeansALoadOverOne() {
        assertThat(Monitor.loadShownByDrops(1000, 0)).isZero();
        assertThat(Monitor.loadShownByDrops(1000, 1)).isGreaterThan(1);
        assertThat(Monitor.loadShownByDrops(1000, 750)).isCloseTo(4, within(1e-9));
        assertThat(Monitor.loadShownByDrops(1000, 1000)).isFinite().isGreaterThan(4);
    }
}
