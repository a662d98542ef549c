package io.scatterloc.tools.inspection.diagnosis;

import io.scatterloc.model.site.ClockTolerance;
import io.scatterloc.model.site.Site;
import io.scatterloc.tools.inspection.burst.Burst;
import io.scatterloc.tools.inspection.burst.Shift;
import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.inspection.diagnosis.Finding.Cause;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Holds the clocks that make the tags' bits and shifts against the site's. */
public final class TagClocks {
    /** A bit length that is off by less slips a tenth of a bit in a packet of 100. */
    private static final double SAME_LENGTH = 1e-3;

    private static final double LENGTH_ACCURACY = 3e-4;

    /** Two clocks of ±2% agree to 0.2% once in ten times, and three under once in a hundred. */
    private static final int CONVINCING_TAGS = 3;

    /** An RC clock is within 2%, and this limit has a margin. A bit that is further off has another nominal length. */
    private static final double MOST_RC_ERROR = 0.025;

    /** A linewidth of 30 Hz makes the phase of a 4.8 ms packet stray by 0.25 radians, and one of 7 Hz by this much. */
    private static final double STEADY_RADIANS = 0.12;

    /** One stray burst in ten must not set a figure. */
    private static final double NEARLY_ALL = 0.9;

    private TagClocks() {}

    /** Sets bit_us, if the tags agree on another length, and clocks.bit_ppm, if each has its own. */
    static Site withBitClock(Site site, List<Burst> bursts, int tags, List<Finding> findings) {
        int chipsPerBit = site.tag().framing().lineCode().chipsPerBit();
        double[] seconds = bursts.stream()
                .mapToDouble(each -> each.chipSeconds() * chipsPerBit)
                .toArray();
        DoubleSummaryStatistics all = Arrays.stream(seconds).summaryStatistics();
        double given = site.tag().bitSeconds();
        double allowed = 1e-6 * site.clocks().bitPpm() + SAME_LENGTH;
        double spread = all.getMax() / all.getMin() - 1;
        boolean differ = spread > 2 * SAME_LENGTH;
        double middle = differ ? (all.getMin() + all.getMax()) / 2 : Numbers.median(Arrays.stream(seconds));
        if ((differ ? worstError(all, given) : Math.abs(given / middle - 1)) < allowed) {
            return site;
        }
        // The middle of n clocks that are spread evenly misses their nominal rate by 3/n of their span once in 400
        // times. Real clocks are not spread evenly, so it is never trusted to under a sixth of the span.
        double accuracy = differ ? spread * Math.max(3.0 / tags, 1 / 6.0) : LENGTH_ACCURACY;
        boolean keeps = worstError(all, given) < MOST_RC_ERROR
                && (tags < CONVINCING_TAGS || Math.abs(given / middle - 1) < accuracy);
        double nominal = keeps ? given : Numbers.roundest(middle * 1e6, Math.min(accuracy, 0.005)) / 1e6;
        Site fixed = site;
        if (nominal != given) {
            findings.add(new Finding(
                    Cause.BIT_LENGTH,
                    "The bit length is wrong: a bit lasts " + Numbers.plain(nominal * 1e6) + " us, not "
                            + Numbers.plain(given * 1e6) + " us."));
            fixed = site.withTag(site.tag().withBitSeconds(nominal));
        }
        double worst = worstError(all, nominal);
        if ((!differ && !keeps) || worst < allowed) {
            return fixed;
        }
        // The fewer tags were read, the further the others may lie beyond them.
        double ppm = Math.min(ClockTolerance.MOST_BIT_PPM, 1000 * Math.ceil(1e3 * worst * (1.1 + 1.0 / tags)));
        findings.add(new Finding(
                Cause.BIT_CLOCK,
                "Tags time their bits with clocks of their own: among " + Numbers.count(tags, "tag")
                        + " the bit rate is up to " + Numbers.fixed(100 * worst, 2)
                        + "% from that of tag.bit_us. Set clocks.bit_ppm to " + Numbers.plain(ppm) + "."
                        + (1e6 * worst > ppm ? " That is the most it takes, so the furthest tags stay unread." : "")
                        + (tags < CONVINCING_TAGS
                                ? " With so few tags, bit_us may be wrong instead: inspect again with more."
                                : "")));
        return fixed.withClocks(site.clocks().withBitPpm(ppm));
    }

    static Site withShiftTolerance(Site site, List<Burst> bursts, int tags, List<Finding> findings) {
        // A frequency is read to a few tens of hertz.
        double ppm = ppm(site, nearlyAll(bursts, Shift::offsetHz));
        if (ppm <= 1.2 * site.clocks().tagPpm() + 2) {
            return site;
        }
        // The fewer tags were read, the further the others may lie beyond them.
        double wanted = Math.min(ClockTolerance.MOST_PPM, Math.ceil(ppm * Math.max(1.3, 1.1 + 2.0 / tags)));
        findings.add(new Finding(
                Cause.CLOCKS,
                "Among " + Numbers.count(tags, "tag") + ", nine bursts in ten have a shift within "
                        + Numbers.fixed(ppm, 0) + " ppm of tag.shift_hz, which is more than the "
                        + Numbers.plain(site.clocks().tagPpm()) + " that clocks.tag_ppm allows. Set it to "
                        + Numbers.plain(wanted) + "."
                        + (ppm > wanted ? " That is the most it takes, so check tag.shift_hz." : "")));
        return site.withClocks(site.clocks().withTagPpm(wanted));
    }

    /** Says how far the shifts move during a packet, if those of more than a quarter of the bursts do. */
    public static Proposal drift(Site site, List<Burst> bursts) {
        if (Numbers.quantile(bursts.stream().mapToDouble(each -> each.shift().strayRadians()), 0.7) < STEADY_RADIANS) {
            return new Proposal(site, List.of());
        }
        double settlingHz = nearlyAll(bursts, Shift::settlingHz);
        double linewidthHz = bursts.stream()
                .mapToDouble(each -> each.shift().linewidthHz())
                .average()
                .orElseThrow();
        String text = "Tags' shifts are not steady during a packet: in nine bursts of ten, the phase strays from a"
                + " steady tone's by at most "
                + Numbers.fixed(Math.toDegrees(nearlyAll(bursts, Shift::strayRadians)), 0)
                + " degrees rms. In a packet's first tenth their shift lies within " + Numbers.fixed(settlingHz, 0)
                + " Hz ("
                + Numbers.fixed(ppm(site, settlingHz), 0) + " ppm) of where it settles, and in the second half it"
                + " wanders like a line about " + Numbers.fixed(Numbers.roundest(linewidthHz, 0.2), 0)
                + " Hz wide. The decoder follows the phase, and needs no setting for that.";
        return new Proposal(site, List.of(new Finding(Cause.DRIFT, text)));
    }

    private static double nearlyAll(List<Burst> bursts, ToDoubleFunction<Shift> figure) {
        return Numbers.quantile(
                bursts.stream().mapToDouble(each -> Math.abs(figure.applyAsDouble(each.shift()))), NEARLY_ALL);
    }

    private static double ppm(Site site, double hz) {
        return 1e6 * hz / Math.abs(site.tag().shiftHz());
    }

    /** The largest error of a bit rate, as a share of the rate of bits of this length. */
    private static double worstError(DoubleSummaryStatistics seconds, double nominalSeconds) {
        return Math.max(nominalSeconds / seconds.getMin() - 1, 1 - nominalSeconds / seconds.getMax());
    }
}
