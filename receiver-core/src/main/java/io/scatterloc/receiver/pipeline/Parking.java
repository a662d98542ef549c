package io.scatterloc.receiver.pipeline;

import com.lmax.disruptor.AlertException;
import com.lmax.disruptor.Sequence;
import com.lmax.disruptor.SequenceBarrier;
import com.lmax.disruptor.TimeoutException;
import com.lmax.disruptor.WaitStrategy;
import java.util.concurrent.locks.LockSupport;

/**
 * Waiting by short sleeps. There are more threads than cores, so one that spins takes time from the very stage that it
 * waits for, and a lock would let a descheduled consumer hold up the radio. Nobody is ever woken: each sleep is a
 * quarter of the time already waited, which keeps the added delay in proportion and an idle thread nearly free.
 */
final class Parking implements WaitStrategy {
    static final Parking STRATEGY = new Parking();

    /** Longer than a block lasts: waking costs 10 to 20 µs in a virtual machine, and the caches are cold after it. */
    private static final long SHORTEST_NANOS = 2_000_000;

    private static final long LONGEST_NANOS = 4_000_000;

    /** A stage that has waited this long is told that it is {@linkplain Stage#idle idle}, and then waits again. */
    private static final long IDLE_NANOS = 100_000_000;

    private Parking() {}

    /** Sleeps once, and returns the new total of time waited. */
    static long pause(long waitedNanos) {
        long nanos = Math.min(LONGEST_NANOS, Math.max(SHORTEST_NANOS, waitedNanos / 4));
        LockSupport.parkNanos(nanos);
        return waitedNanos + nanos;
    }

    @Override
    public long waitFor(long sequence, Sequence cursor, Sequence upstream, SequenceBarrier barrier)
            throws AlertException, TimeoutException {
        long waitedNanos = 0;
        long available;
        while ((available = upstream.get()) < sequence) {
            barrier.checkAlert();
            if (waitedNanos > IDLE_NANOS) {
                throw TimeoutException.INSTANCE;
            }
            waitedNanos = pause(waitedNanos);
        }
        return available;
    }

    @Override
    public void signalAllWhenBlocking() {}
}
