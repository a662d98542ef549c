package io.scatterloc.tools.inspection.diagnosis;

import io.scatterloc.dsp.cfr.ChannelLags;
import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.inspection.comb.Comb;
import io.scatterloc.tools.inspection.diagnosis.Finding.Cause;
import io.scatterloc.tools.inspection.spectrum.Complex;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Looks for carrier channels that are out of step. It needs neither a lock nor a tag.
 *
 * @param combs with the lags taken out, so that they are not mistaken for wrong pilots
 */
public record LagCheck(List<Comb> combs, Optional<Finding> finding) {
    /** Echoes leave every simulated room's best comb above this, since some transmitter has a direct path. */
    private static final double POOR_FIT = 0.85;

    /**
     * Takes at least one comb.
     *
     * @param seen the channels that the combs' values belong to
     * @param listed the carrier channels in the elements' order
     */
    public static LagCheck of(List<Comb> combs, List<Integer> seen, List<Integer> listed, double rateHz) {
        List<Integer> channels = seen.containsAll(listed) ? listed : seen;
        int tones = combs.stream().mapToInt(comb -> comb.tones().size()).max().orElseThrow();
        ChannelLags lags = new ChannelLags(channels, tones, combs.get(0).spacingHz(), rateHz);
        combs.forEach(comb ->
                lags.add(new Values(comb, channels.stream().map(seen::indexOf).toList())));
        long[] behind = lags.samplesBehind();
        double[] seconds = seen.stream()
                .mapToDouble(channel -> channels.contains(channel) ? behind[channels.indexOf(channel)] / rateHz : 0)
                .toArray();
        return new LagCheck(
                combs.stream().map(comb -> advanced(comb, seconds)).toList(),
                lags.describe("carrier").map(text -> new Finding(Cause.LAG, text)));
    }

    /** For a capture in which nothing else was found: says so if even the best comb fits its pilots poorly. */
    public static Optional<Finding> poorFit(List<Placement> placements) {
        return placements.stream()
                .max(Comparator.comparingDouble(Placement::fit))
                .filter(best -> best.fit() < POOR_FIT)
                .map(best -> new Finding(
                        Cause.POOR_FIT,
                        "No comb fits its pilots better than " + Numbers.fixed(best.fit(), 2) + ", where a direct path"
                                + " gives nearly 1. Strong late echoes do that, as do channels out of step and pilots"
                                + " that are partly wrong. Check positions against a tag at a known place."));
    }

    private static Comb advanced(Comb comb, double[] seconds) {
        List<List<Complex>> tones = IntStream.range(0, comb.tones().size())
                .mapToObj(n -> IntStream.range(0, comb.tones().get(n).size())
                        .mapToObj(a -> comb.tones()
                                .get(n)
                                .get(a)
                                .times(Complex.unit(2 * Math.PI * n * comb.spacingHz() * seconds[a])))
                        .toList())
                .toList();
        return new Comb(comb.lowestHz(), comb.spacingHz(), tones, comb.seenSeconds());
    }

    private record Values(Comb comb, List<Integer> places) implements ChannelLags.Response {
        @Override
        public double re(int tone, int element) {
            return value(tone, element).re();
        }

        @Override
        public double im(int tone, int element) {
            return value(tone, element).im();
        }

        private Complex value(int tone, int element) {
            return comb.has(tone) ? comb.tones().get(tone).get(places.get(element)) : Complex.ZERO;
        }
    }
}
