package io.scatterloc.localization.fusion;

import java.time.Duration;
import java.util.Arrays;

/** How far each receiver's views have got, and how its wall clock stands against the others'. One thread uses it. */
public final class ReceiverClocks {
    /** Beside the clocks, two receivers' times for a packet differ by their links' delays and their estimates. */
    private static final long SLACK_NANOS = 1_000_000;

    private static final double SKEW_GAIN = 0.05;

    private final long toleranceNanos;
    private final long[] reachedNanos;
    private final double[] skewSeconds;

    public ReceiverClocks(int receivers, Duration maxSkew) {
        toleranceNanos = maxSkew.toNanos() + SLACK_NANOS;
        reachedNanos = new long[receivers];
        skewSeconds = new double[receivers];
        Arrays.fill(reachedNanos, Long.MIN_VALUE);
        Arrays.fill(skewSeconds, Double.NaN);
    }

    public long toleranceNanos() {
        return toleranceNanos;
    }

    public boolean sameMoment(long nanos, long otherNanos) {
        return Math.abs(nanos - otherNanos) <= toleranceNanos;
    }

    /** Takes the latest view, and not the highest time, so that a clock that is set back is followed. */
    public void reach(View<?> view) {
        reachedNanos[view.receiver()] = view.nanos();
    }

    /** Whether every receiver has either reported the packet or gone on past it. */
    public boolean settled(Packet<?> packet) {
        long lastChance = packet.latestNanos() + toleranceNanos;
        for (int receiver = 0; receiver < reachedNanos.length; receiver++) {
            if (reachedNanos[receiver] <= lastChance && !packet.heardBy(receiver)) {
                return false;
            }
        }
        return true;
    }

    /** Compares the clocks that timed one packet. A lead that has not been compared with any other counts as right. */
    public void compare(Packet<?> packet) {
        View<?> lead = packet.lead();
        for (View<?> view : packet.views().subList(1, packet.views().size())) {
            if (Double.isNaN(skewSeconds[lead.receiver()])) {
                skewSeconds[lead.receiver()] = 0;
            }
            double seen = skewSeconds[lead.receiver()] + 1e-9 * (view.nanos() - lead.nanos());
            double known = skewSeconds[view.receiver()];
            skewSeconds[view.receiver()] = Double.isNaN(known) ? seen : known + SKEW_GAIN * (seen - known);
        }
    }

    /** How far a receiver's clock is ahead of the first receiver's; NaN until it has shared a packet. */
    public double skewSeconds(int receiver) {
        return skewSeconds[receiver];
    }
}
