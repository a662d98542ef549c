package io.scatterloc.usrp;

import org.jspecify.annotations.Nullable;

/**
 * Joins one streamer's packets into unbroken runs, in that streamer's own rows of the caller's buffer. A fault is kept
 * until the samples before it have been delivered. It serves one thread at a time.
 */
final class RunReader {
    /** UHD applies this to each packet. It also bounds the time that one call spends dropping samples. */
    private static final double TIMEOUT_SECONDS = 0.05;
    /** While a streamer waits for UHD's restart, calls are this short, so that its return is seen at once. */
    private static final double BRIEF_SECONDS = 0.002;
    /** A stopped stream is drained once no packet has come for this long. */
    private static final double QUIET_SECONDS = 0.02;

    final Streamer streamer;
    /** The time of the run's first sample. */
    final Stamp start;

    private final int firstChannel;
    private final boolean alone;
    /** The part of the last run that the other streamers had no samples for. */
    private final HeldSamples surplus;
    /** The packet that showed the last run to have ended. */
    private final HeldSamples ahead;
    /** Where the streamer's next packet should begin. */
    private final Stamp expected;

    private int count;
    private boolean hasExpectation;
    private int fault = Streamer.NONE;
    private @Nullable RuntimeException failure;
    private boolean overflowed;
    private boolean timedOut;
    private boolean quiet;

    /** @param alone whether this is the radio's only streamer */
    RunReader(Streamer streamer, int firstChannel, boolean alone, double sampleRateHz) {
        this.streamer = streamer;
        this.firstChannel = firstChannel;
        this.alone = alone;
        start = new Stamp(sampleRateHz);
        expected = new Stamp(sampleRateHz);
        surplus = new HeldSamples(streamer.channels(), sampleRateHz);
        ahead = new HeldSamples(streamer.channels(), sampleRateHz);
    }

    /**
     * Reads the next run, which fills the buffer unless a fault, a gap or a pause ends it.
     *
     * @param notBefore samples before this time are dropped
     * @param dropAll whether to drop every sample for a moment, because another streamer has none
     */
    void read(long buffer, int capacity, @Nullable Stamp notBefore, boolean dropAll) {
        count = 0;
        try {
            fill(rows(buffer, capacity), capacity, notBefore, dropAll && !awaitsRestart());
        } catch (RuntimeException | Error e) {
            keep(e);
        }
    }

    /** Throws away packets for a short while, after a stop. {@link #isQuiet} has the result. */
    void drain() {
        try {
            quiet = streamer.drain(QUIET_SECONDS, System.nanoTime() + (long) (TIMEOUT_SECONDS * 1e9));
        } catch (RuntimeException | Error e) {
            keep(e);
        }
    }

    /** Says whether the last drain left nothing in flight, or throws a call's failure. */
    boolean isQuiet() {
        if (failure != null) {
            throw failure;
        }
        return quiet;
    }

    /** A worker that died of this would leave the reading thread waiting for ever. */
    private void keep(Throwable thrown) {
        failure = thrown instanceof RuntimeException expectable
                ? expectable
                : new IllegalStateException("receiving failed unexpectedly", thrown);
    }

    private void fill(long address, int capacity, @Nullable Stamp notBefore, boolean dropAll) {
        double timeoutSeconds = overflowed || dropAll ? BRIEF_SECONDS : TIMEOUT_SECONDS;
        long giveUpNanos = System.nanoTime() + (long) (timeoutSeconds * 1e9);
        while (count < capacity) {
            HeldSamples held = surplus.count() > 0 ? surplus : ahead;
            if (held.count() > 0) {
                if (count == 0) {
                    held.skip(unwanted(held.start, held.count(), notBefore, dropAll));
                    start.set(held.start, 0);
                } else if (start.wholeSamplesTo(held.start) != count) {
                    return;
                }
                count += held.give(address, capacity, count);
                continue;
            }
            int received = receive(address, capacity, timeoutSeconds);
            if (received == 0) {
                return;
            }
            Stamp stamp = streamer.stamp();
            int early = count == 0 ? unwanted(stamp, received, notBefore, dropAll) : 0;
            if (early == received) {
                if (System.nanoTime() - giveUpNanos >= 0) {
                    return;
                }
            } else if (early > 0 || (count > 0 && start.wholeSamplesTo(stamp) != count)) {
                ahead.take(address, capacity, count, received);
                ahead.start.set(stamp, 0);
            } else {
                if (count == 0) {
                    start.set(stamp, 0);
                }
                count += received;
            }
        }
    }

    private static int unwanted(Stamp first, int samples, @Nullable Stamp notBefore, boolean dropAll) {
        if (dropAll) {
            return samples;
        }
        return notBefore == null ? 0 : (int) Math.max(0, Math.min(samples, first.wholeSamplesTo(notBefore)));
    }

    /** Receives a packet after the run's samples. Returns zero if there is none to use. */
    private int receive(long address, int capacity, double timeoutSeconds) {
        if (fault != Streamer.NONE || failure != null) {
            return 0;
        }
        int received = streamer.receive(address, capacity, count, timeoutSeconds);
        if (received == 0) {
            int outcome = streamer.outcome();
            timedOut = outcome == Streamer.TIMEOUT;
            fault = timedOut ? Streamer.NONE : outcome;
            overflowed |= outcome == Streamer.OVERFLOW && !streamer.outOfSequence();
            return 0;
        }
        overflowed = false;
        long jump = hasExpectation ? expected.wholeSamplesTo(streamer.stamp()) : 0;
        if (jump != 0 && !streamer.hasTime()) {
            throw new UhdException("the radio sent samples without a time stamp", false);
        }
        if (jump < 0 && !alone) {
            // Stamps that run backwards would pair these samples with the wrong ones of the other streamers.
            fault = Streamer.ALIGNMENT;
            return 0;
        }
        expected.set(streamer.stamp(), received);
        hasExpectation = true;
        return received;
    }

    /** The length of the run. */
    int count() {
        return count;
    }

    /** Takes back the run's samples from this one on. The next run begins with them. */
    void keepFrom(int sample, long buffer, int capacity) {
        if (sample == count) {
            return;
        }
        if (surplus.count() > 0) { // The whole run came from there.
            surplus.skip(sample - count);
        } else {
            surplus.take(rows(buffer, capacity), capacity, sample, count - sample);
            surplus.start.set(start, sample);
        }
    }

    /** Hands over the fault that comes next in the stream, if no samples lie before it, or throws a call's failure. */
    int takeFault() {
        if (surplus.count() > 0 || ahead.count() > 0) {
            return Streamer.NONE;
        }
        if (failure != null) {
            throw failure;
        }
        int due = fault;
        fault = Streamer.NONE;
        return due;
    }

    /** Whether the radio has overflowed for this streamer, and UHD's restart is still to come. */
    boolean awaitsRestart() {
        return overflowed && timedOut;
    }

    /** Forgets the stream so far. */
    void reset() {
        surplus.clear();
        ahead.clear();
        fault = Streamer.NONE;
        hasExpectation = false;
        overflowed = false;
    }

    private long rows(long buffer, int capacity) {
        return buffer + (long) firstChannel * capacity * Streamer.SAMPLE_BYTES;
    }
}
