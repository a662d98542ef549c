package io.scatterloc.localization.pooling;

import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Waveform;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Makes one link of several packets' readings of it. They are averaged and not added up: a tag at rest repeats its
 * multipath error, so a locator that counted each reading would promise far too much.
 */
final class LinkMerger {
    /** A reading farther from the most central one than this share of a resolution cell is taken for another path. */
    private static final double NEAR_CELLS = 0.25;

    private static final int PEAK_HALVINGS = 8;
    private static final int MOST_PEAK_STEPS = 64;

    private final double nearM;
    private final double nearSine;
    private final double phasePerSine;
    private final int elements;
    private final float[] harmonics;

    LinkMerger(Site site, Receiver receiver) {
        elements = receiver.array().elements();
        phasePerSine =
                2 * Math.PI * receiver.array().spacingM() * site.backscatterHz() / Waveform.SPEED_OF_LIGHT_M_PER_S;
        nearM = NEAR_CELLS
                * site.waveform().unambiguousRangeM()
                / site.waveform().subcarriers();
        nearSine = NEAR_CELLS * 2 * Math.PI / (elements * phasePerSine);
        harmonics = new float[2 * elements - 1];
    }

    /** @param readings of one transmitter, the newest first */
    Link merge(List<Link> readings) {
        Link newest = readings.get(0);
        if (readings.size() == 1) {
            return newest;
        }
        double rangeM = centre(readings.stream().mapToDouble(Link::rangeM).toArray(), nearM);
        double[] sines = readings.stream()
                .flatMapToDouble(link -> link.angleRadians().stream())
                .map(Math::sin)
                .toArray();
        List<LinkLikelihood> likelihoods =
                readings.stream().flatMap(link -> link.likelihood().stream()).toList();
        return new Link(
                newest.transmitter(),
                rangeM,
                sines.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(Math.asin(centre(sines, nearSine))),
                newest.snrDb(),
                likelihoods.isEmpty()
                        ? Optional.empty()
                        : Optional.of(peaked(LinkLikelihood.mean(likelihoods), readings)),
                Optional.empty());
    }

    /** The mean of the values near their median. Of two middle values the newer counts, so a path is never averaged with an echo. */
    private static double centre(double[] values, double near) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double median = Arrays.stream(values)
                .filter(value -> value >= sorted[(sorted.length - 1) / 2] && value <= sorted[sorted.length / 2])
                .findFirst()
                .orElse(Double.NaN);
        return Arrays.stream(values)
                .filter(value -> Math.abs(value - median) <= near)
                .average()
                .orElse(median);
    }

    /** Finds the mean likelihood's peak by a pattern search, which starts from the best of the readings' peaks. */
    private LinkLikelihood peaked(LinkLikelihood mean, List<Link> readings) {
        Link start = Collections.max(readings, Comparator.comparingDouble(link -> at(mean, link.rangeM(), sine(link))));
        double rangeM = start.rangeM();
        double sine = sine(start);
        double peak = at(mean, rangeM, sine);
        for (int step = 0, halvings = 1; step < MOST_PEAK_STEPS && halvings <= PEAK_HALVINGS; step++) {
            double before = peak;
            for (int side = 0; side < 4; side++) {
                double share = (side % 2 == 0 ? 1.0 : -1.0) / (1 << halvings);
                double nextM = rangeM + (side < 2 ? share * nearM : 0);
                double nextSine = sine + (side < 2 || elements == 1 ? 0 : share * nearSine);
                double value = at(mean, nextM, nextSine);
                if (value > peak) {
                    peak = value;
                    rangeM = nextM;
                    sine = nextSine;
                }
            }
            halvings += peak > before ? 0 : 1;
        }
        return mean.withPeak(peak);
    }

    private double at(LinkLikelihood likelihood, double rangeM, double sine) {
        LinkLikelihood.harmonics(phasePerSine * sine, elements, harmonics, 0);
        return likelihood.at(rangeM, harmonics, 0);
    }

    private static double sine(Link link) {
        return Math.sin(link.angleRadians().orElse(0));
    }
}
