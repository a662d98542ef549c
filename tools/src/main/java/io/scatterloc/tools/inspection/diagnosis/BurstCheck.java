package io.scatterloc.tools.inspection.diagnosis;

import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.model.air.SamplingPlan;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Spectrum;
import io.scatterloc.model.site.TagDelays;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import io.scatterloc.tools.inspection.burst.Activity;
import io.scatterloc.tools.inspection.burst.Burst;
import io.scatterloc.tools.inspection.burst.BurstFinder;
import io.scatterloc.tools.inspection.capture.Excerpt;
import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.inspection.diagnosis.Finding.Cause;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Looks for bursts on the site's combs, and for how the backscatter band lies against the carrier. */
public record BurstCheck(Proposal proposal, Activity activity, List<Burst> bursts) {
    /** The front end makes frames of at most this chip over 2.25: about 8 µs, so a window holds packets of 8 ms. */
    private static final double USUAL_CHIP_SECONDS = 20e-6;

    private static final double LEAST_CHIP_PERIODS = 2.3;
    /** The wrong way round, neighbouring tones add up as noise does, to a small fraction of this power. */
    private static final double CLEARLY_MORE = 3;
    /** A delay of 50 ns beyond the area's costs the grouped tones little. */
    private static final double HARMLESS_M = 15;

    private static final int CONVINCING_BURSTS = 3;

    /** Throws {@link BadInputException} if the front end cannot receive these combs at any bit length. */
    public static BurstCheck of(Excerpt excerpt, Site site) throws IOException {
        double periodSeconds =
                1.0 / SamplingPlan.gridHz(site, Sites.receiver(site).sampleRateHz());
        Site slow = Sites.withChip(site, Math.max(LEAST_CHIP_PERIODS * periodSeconds, 3 * USUAL_CHIP_SECONDS));
        Activity activity = Activity.of(excerpt, Sites.plan(slow));
        Activity flipped = Activity.of(excerpt, Sites.plan(Sites.mirrored(slow, false, true)));
        List<Finding> findings = new ArrayList<>();
        Site proposed = site;
        boolean mirrored = flipped.neighbours().power()
                > CLEARLY_MORE * activity.neighbours().power();
        if (mirrored) {
            proposed = Sites.mirrored(site, false, true);
            findings.add(new Finding(
                    Cause.MIRRORED_SPECTRUM,
                    Sites.receiver(site).backscatterSpectrum() == Spectrum.NORMAL
                            ? "The backscatter band's spectrum is mirrored: I and Q are exchanged, or Q is negated."
                            : "The backscatter band's spectrum is not mirrored, though the site file says so."));
        }
        Activity better = mirrored ? flipped : activity;
        proposed = withDelay(proposed, better, findings);
        // Without tags these measurements are noise, so they count only if bursts can be read with them.
        List<Burst> bursts = search(excerpt, proposed, periodSeconds);
        if (bursts.isEmpty()) {
            List<Burst> asGiven = findings.isEmpty() || !activity.any() ? bursts : search(excerpt, site, periodSeconds);
            return new BurstCheck(new Proposal(site, List.of()), activity, asGiven);
        }
        return new BurstCheck(new Proposal(proposed, findings), better, bursts);
    }

    /** The front end puts the middle of the area's delays at 0. Tags far beyond them cancel in its sums of tones. */
    private static Site withDelay(Site site, Activity activity, List<Finding> findings) {
        Point receiver = Sites.receiver(site).position();
        TagDelays delays = site.tag().delays();
        double spanM = site.transmitters().stream()
                        .map(Transmitter::position)
                        .mapToDouble(at -> site.area().longestPathM(at, receiver) - at.distanceTo(receiver))
                        .max()
                        .orElseThrow()
                + delays.lengthsM().getMax()
                - delays.lengthsM().getMin();
        double lateM = -activity.neighbours().radians()
                / (2 * Math.PI)
                * site.waveform().unambiguousRangeM();
        if (Math.abs(lateM) <= spanM / 2 + HARMLESS_M) {
            return site;
        }
        double lateNanos = 10.0 * Math.round(1e8 * lateM / Waveform.SPEED_OF_LIGHT_M_PER_S);
        findings.add(new Finding(
                Cause.DELAY,
                "Tags are heard about " + Numbers.plain(Math.abs(lateNanos)) + " ns "
                        + (lateNanos > 0 ? "later" : "earlier")
                        + " than the area and tag.delay_ns allow, which loses weak ones."
                        + " The new delay_ns is rough: calibrate afterwards."));

        return site.withTag(site.tag().withDelays(new TagDelays(delays.usualNanos() + lateNanos, delays.ownNanos())));
    }

    /** Tries the usual frames, then longer ones for slow tags, then the shortest for fast ones. */
    private static List<Burst> search(Excerpt excerpt, Site site, double periodSeconds) throws IOException {
        double shortest = LEAST_CHIP_PERIODS * periodSeconds;
        FramePlan usual = Sites.plan(Sites.withChip(site, Math.max(shortest, USUAL_CHIP_SECONDS)));
        // Transmitters with poor clocks shorten the front end's frames. Summing them keeps the window as long.
        int summed = (int) Math.max(
                1, USUAL_CHIP_SECONDS / LEAST_CHIP_PERIODS / usual.sampling().frameSeconds());
        List<Burst> best = better(excerpt, usual, summed, List.of());
        best = better(excerpt, usual, 4 * summed, best);
        if (summed * usual.sampling().fold() > 1) {
            best = better(
                    excerpt, Sites.plan(Sites.withChip(site, Math.max(shortest, USUAL_CHIP_SECONDS / 4))), 1, best);
        }
        return best;
    }

    private static List<Burst> better(Excerpt excerpt, FramePlan plan, int summed, List<Burst> best)
            throws IOException {
        int agreeing = Burst.alike(best).size();
        if (agreeing >= CONVINCING_BURSTS) {
            return best;
        }
        List<Burst> bursts = BurstFinder.find(excerpt, plan, summed);
        return Burst.alike(bursts).size() > agreeing ? bursts : best;
    }
}
