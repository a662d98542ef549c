package io.scatterloc.simulator;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.site.Point;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Compares one receiver's reports with the truth as they come. Any thread may call it. Only the last ten seconds of
 * signal are kept packet by packet, so memory is bounded, and a report that comes later than that counts as false.
 */
public final class Score {
    private static final double MATCH_SECONDS = 200e-6;
    private static final double KEPT_SECONDS = 10;
    private static final double LIST_SECONDS = 0.1;
    private static final double NO_FIX_M = 100;

    private final Truth truth;
    private final double endSeconds;
    private final double fromSeconds;
    private final ArrayDeque<Entry> recent = new ArrayDeque<>();
    private final Tally settled = new Tally();
    private double listedSeconds = -KEPT_SECONDS;
    private long falseReports;

    /**
     * A share or an error is empty when there is nothing to take it from.
     *
     * @param sent packets that lie wholly within the span
     * @param decoded how many of those were reported with the right tag and payload
     * @param decodedAloneShare the decoded share of the packets that overlap no other
     * @param falseReports packets and fixes, of all reported so far, that match nothing sent or repeat a report
     * @param medianErrorM over the decoded packets, where one without a fix is 100 m off; {@code p90ErrorM} likewise
     * @param withinRadiusShare the share of decoded packets whose fix holds the tag within its radius
     * @param medianHeightErrorM over the fixes whose height was solved. The other errors are those of x and y alone
     */
    public record Summary(
            long sent,
            long decoded,
            OptionalDouble decodedShare,
            OptionalDouble decodedAloneShare,
            long falseReports,
            OptionalDouble medianErrorM,
            OptionalDouble p90ErrorM,
            OptionalDouble withinRadiusShare,
            OptionalDouble medianHeightErrorM) {}

    public Score(Simulation simulation) {
        this(simulation, 0);
    }

    /** Leaves out the packets that start before {@code fromSeconds}. */
    public Score(Simulation simulation, double fromSeconds) {
        this(simulation::packets, fromSeconds, simulation.scenario().seconds());
    }

    /** Scores against packets that are already known, in the order of their starts. */
    public Score(List<SentPacket> sent) {
        this(
                (from, to) -> sent.stream()
                        .filter(packet -> packet.startSeconds() >= from && packet.startSeconds() < to)
                        .toList(),
                0,
                sent.stream().mapToDouble(SentPacket::endSeconds).max().orElse(0) + LIST_SECONDS);
    }

    private Score(Truth truth, double fromSeconds, double endSeconds) {
        this.truth = truth;
        this.fromSeconds = fromSeconds;
        this.endSeconds = endSeconds;
    }

    /** Takes a decoded packet, with its tag and payload in lower-case hexadecimal. */
    public synchronized void packet(double startSeconds, String tag, String payload) {
        Entry entry = match(
                startSeconds,
                tag,
                found -> !found.decoded && found.sent.payload().equals(payload));
        if (entry != null) {
            entry.decoded = true;
        }
    }

    /** Takes a fix whose height was not solved. */
    public void fix(double startSeconds, String tag, double x, double y, double radius95M) {
        fix(startSeconds, tag, new Fix(new Point(x, y), radius95M));
    }

    /** Takes the fix from the packet that started at {@code startSeconds}. */
    public synchronized void fix(double startSeconds, String tag, Fix fix) {
        Entry entry = match(startSeconds, tag, found -> !found.located);
        if (entry != null) {
            Point off = fix.position().minus(entry.sent.position());
            double errorM = Math.hypot(off.x(), off.y());
            entry.located = true;
            entry.errorM = Double.isFinite(errorM) ? errorM : NO_FIX_M;
            entry.withinRadius = errorM <= fix.radius95M();
            entry.heightErrorM = fix.height95M().isPresent() ? Math.abs(off.z()) : Double.NaN;
        }
    }

    /** The score of the packets that ended by a time, which should be within ten seconds of the newest report. */
    public synchronized Summary summary(double untilSeconds) {
        listUntil(untilSeconds);
        Tally tally = new Tally();
        tally.addAll(settled);
        for (Entry entry : recent) {
            if (counts(entry) && entry.sent.endSeconds() <= untilSeconds) {
                tally.add(entry);
            }
        }
        long decoded = tally.errors.total();
        return new Summary(
                tally.sent,
                decoded,
                share(decoded, tally.sent),
                share(tally.decodedAlone, tally.sentAlone),
                falseReports,
                tally.errors.quantile(0.5),
                tally.errors.quantile(0.9),
                share(tally.withinRadius, decoded),
                tally.heightErrors.quantile(0.5));
    }

    /** Counts a false report if there is no match. */
    private @Nullable Entry match(double startSeconds, String tag, Predicate<Entry> fits) {
        if (Double.isFinite(startSeconds)) {
            listUntil(startSeconds + MATCH_SECONDS);
            for (Iterator<Entry> newestFirst = recent.descendingIterator(); newestFirst.hasNext(); ) {
                Entry entry = newestFirst.next();
                double laterSeconds = entry.sent.startSeconds() - startSeconds;
                if (laterSeconds <= -MATCH_SECONDS) {
                    break;
                }
                if (laterSeconds < MATCH_SECONDS && entry.sent.tag().equals(tag) && fits.test(entry)) {
                    return entry;
                }
            }
        }
        falseReports++;
        return null;
    }

    private void listUntil(double seconds) {
        double until = Math.min(seconds, endSeconds);
        if (until == Double.POSITIVE_INFINITY) {
            throw new IllegalArgumentException("an endless run can only be scored up to a finite time");
        }
        while (listedSeconds < until) {
            double next = Math.max(0, listedSeconds) + LIST_SECONDS;
            truth.packets(listedSeconds, next).forEach(packet -> recent.add(new Entry(packet)));
            listedSeconds = next;
            while (!recent.isEmpty() && recent.getFirst().sent.endSeconds() < next - LIST_SECONDS - KEPT_SECONDS) {
                Entry old = recent.removeFirst();
                if (counts(old)) {
                    settled.add(old);
                }
            }
        }
    }

    private boolean counts(Entry entry) {
        return entry.sent.whole() && entry.sent.startSeconds() >= fromSeconds;
    }

    private static OptionalDouble share(long part, long whole) {
        return whole == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) part / whole);
    }

    /** Lists the packets that start within a span. */
    private interface Truth {
        List<SentPacket> packets(double fromSeconds, double toSeconds);
    }

    private static final class Entry {
        final SentPacket sent;
        boolean decoded;
        boolean located;
        boolean withinRadius;
        double errorM = NO_FIX_M;
        double heightErrorM = Double.NaN;

        Entry(SentPacket sent) {
            this.sent = sent;
        }
    }

    private static final class Tally {
        final ErrorHistogram errors = new ErrorHistogram();
        final ErrorHistogram heightErrors = new ErrorHistogram();
        long sent;
        long sentAlone;
        long decodedAlone;
        long withinRadius;

        void add(Entry entry) {
            int alone = entry.sent.overlaps() == 0 ? 1 : 0;
            sent++;
            sentAlone += alone;
            if (entry.decoded) {
                errors.add(entry.errorM);
                if (Double.isFinite(entry.heightErrorM)) {
                    heightErrors.add(entry.heightErrorM);
                }
                decodedAlone += alone;
                withinRadius += entry.withinRadius ? 1 : 0;
            }
        }

        void addAll(Tally other) {
            errors.addAll(other.errors);
            heightErrors.addAll(other.heightErrors);
            sent += other.sent;
            sentAlone += other.sentAlone;
            decodedAlone += other.decodedAlone;
            withinRadius += other.withinRadius;
        }
    }
}
