package io.scatterloc.receiver.pipeline;

import org.jspecify.annotations.Nullable;

/** What gives way when a stage falls behind. The source decides it, once, for both rings. */
public enum Backpressure {
    /** The producer waits for room, so nothing is lost. This suits a source that can wait, such as a file. */
    WAIT {
        @Override
        <T extends Slot> @Nullable T claim(Ring<T> ring) {
            return ring.awaitVacant();
        }

        @Override
        double pressure(RingGauge ring) {
            return 0;
        }
    },

    /** Work is shed as the rings fill, and what finds no room is dropped and counted. A radio cannot wait. */
    DROP {
        @Override
        <T extends Slot> @Nullable T claim(Ring<T> ring) {
            return ring.vacant();
        }

        @Override
        double pressure(RingGauge ring) {
            return (double) ring.used() / ring.size();
        }
    };

    /** The ring's next slot, or null if the producer must go without. */
    abstract <T extends Slot> @Nullable T claim(Ring<T> ring);

    /** How near the ring is to losing something, from 0 to 1. */
    abstract double pressure(RingGauge ring);
}
