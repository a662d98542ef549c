package io.scatterloc.localization.fusion;

import io.scatterloc.model.result.Observation;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Joins receivers' observations that come merged in order of wall time, and hands each packet's views on together, in
 * order and with their times on the first receiver's clock.
 */
public final class Joiner {
    /** A receiver's packets wait for one that it shares with the first, which ties their clocks; but no more than this. */
    private static final int MOST_UNTIED = 2000;

    private static final double STALE_SECONDS = 1;

    private final List<String> receivers;
    private final ReceiverClocks clocks;
    private final Consumer<List<Observation>> next;
    private final Map<String, List<Packet<Observation>>> openByTag = new HashMap<>();
    private final ArrayDeque<Packet<Observation>> open = new ArrayDeque<>();
    private final ArrayDeque<Packet<Observation>> closed = new ArrayDeque<>();
    private final PriorityQueue<Timed> timed =
            new PriorityQueue<>(Comparator.comparingDouble(Timed::seconds).thenComparingLong(Timed::number));

    /** What is added to a receiver's sample time, and to its wall time, to give the first receiver's; NaN until tied. */
    private final double[] toSeconds;

    private final long[] toNanos;

    /** The first receiver's wall time at its sample time 0, once it has been heard. */
    private double zeroSeconds = Double.NaN;

    private double lastSeconds;
    private long packets;

    private record Timed(double seconds, long nanos, long number, Packet<Observation> packet) {}

    /** Takes the ids of the receivers that take part, in the site's order. */
    public Joiner(List<String> receivers, Duration maxSkew, Consumer<List<Observation>> next) {
        this.receivers = List.copyOf(receivers);
        this.next = next;
        clocks = new ReceiverClocks(receivers.size(), maxSkew);
        toSeconds = new double[receivers.size()];
        toNanos = new long[receivers.size()];
        Arrays.fill(toSeconds, 1, toSeconds.length, Double.NaN);
    }

    public void add(Observation seen) {
        long nanos = ChronoUnit.NANOS.between(Instant.EPOCH, seen.time());
        View<Observation> view = new View<>(receivers.indexOf(seen.receiver()), nanos, seen.payload(), seen);
        if (view.receiver() == 0) {
            zeroSeconds = 1e-9 * nanos - seen.startSeconds();
        }
        while (!open.isEmpty() && open.getFirst().latestNanos() + clocks.toleranceNanos() < nanos) {
            closeOldest();
        }
        Packet<Observation> packet =
                Packet.join(openByTag.computeIfAbsent(seen.tag(), tag -> new ArrayList<>()), view, clocks);
        if (packet.views().size() == 1) {
            open.add(packet);
        }
        release(MOST_UNTIED);
    }

    /** Hands on all that is still held. */
    public void finish() {
        while (!open.isEmpty()) {
            closeOldest();
        }
        release(0);
        while (!timed.isEmpty()) {
            handOn(timed.remove());
        }
    }

    /** As {@link ReceiverClocks#skewSeconds}. */
    public double skewSeconds(String receiver) {
        return clocks.skewSeconds(receivers.indexOf(receiver));
    }

    private void closeOldest() {
        Packet<Observation> packet = open.removeFirst();
        openByTag.computeIfPresent(packet.lead().content().tag(), (tag, ofTag) -> {
            ofTag.remove(packet);
            return ofTag.isEmpty() ? null : ofTag;
        });
        clocks.compare(packet);
        packet.views().stream().filter(this::tied).findFirst().ifPresent(known -> {
            double seconds = known.content().startSeconds() + toSeconds[known.receiver()];
            long nanos = known.nanos() + toNanos[known.receiver()];
            for (View<Observation> view : packet.views()) {
                if (view.receiver() != known.receiver()) {
                    toSeconds[view.receiver()] = seconds - view.content().startSeconds();
                    toNanos[view.receiver()] = nanos - view.nanos();
                }
            }
        });
        closed.add(packet);
    }

    private boolean tied(View<?> view) {
        return !Double.isNaN(toSeconds[view.receiver()]);
    }

    /** Skew puts packets out of order, so each is held until one has been timed that no skew could put before it. */
    private void release(int mostUntied) {
        double holdSeconds = 1e-9 * receivers.size() * clocks.toleranceNanos();
        while (!closed.isEmpty() && (tied(closed.getFirst().lead()) || closed.size() > mostUntied)) {
            Timed latest = time(closed.removeFirst());
            timed.add(latest);
            while (timed.element().seconds + holdSeconds < latest.seconds) {
                handOn(timed.remove());
            }
        }
    }

    /** A receiver's wall time is believed until its clock is tied, and when the tie is plainly stale, as after a restart. */
    private Timed time(Packet<Observation> packet) {
        View<Observation> lead = packet.lead();
        long nanos = lead.nanos() + toNanos[lead.receiver()];
        double own = lead.content().startSeconds();
        double byWall = 1e-9 * nanos - zeroSeconds;
        double byTie = own + toSeconds[lead.receiver()];
        boolean stale = lead.receiver() > 0 && Math.abs(byTie - byWall) > STALE_SECONDS;
        double seconds = tied(lead) && !stale ? byTie : Double.isNaN(byWall) ? own : byWall;
        return new Timed(seconds, nanos, packets++, packet);
    }

    private void handOn(Timed packet) {
        lastSeconds = Math.max(lastSeconds, packet.seconds);
        Instant time = Instant.ofEpochSecond(0, packet.nanos);
        next.accept(packet.packet.views().stream()
                .map(view -> view.content().at(lastSeconds, time))
                .toList());
    }
}
