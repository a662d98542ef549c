package io.scatterloc.receiver.source;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.locks.LockSupport;

/** The host's clocks, behind an interface so that tests can turn them. */
public interface HostClock {
    HostClock SYSTEM = new HostClock() {
        @Override
        public long steadyNanos() {
            return System.nanoTime();
        }

        @Override
        public long epochNanos() {
            return ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now());
        }

        @Override
        public void sleep(long nanos) {
            LockSupport.parkNanos(nanos);
        }
    };

    /** Never steps; only differences have meaning. */
    long steadyNanos();

    /** UTC since 1970, which steps when the host's clock is set. */
    long epochNanos();

    /** May return early. */
    void sleep(long nanos);
}
