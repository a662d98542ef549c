package io.scatterloc.localization.pooling;

import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.LinkPeak;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import java.util.Arrays;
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

    private final double nearM;
    private final double nearSine;
    private final LinkPeak peak;

    LinkMerger(Site site, Receiver receiver) {
        Steering steering = new Steering(receiver, site.backscatterHz());
        nearM = NEAR_CELLS * site.waveform().resolutionM();
        nearSine = NEAR_CELLS
                * 2
                * Math.PI
                / (steering.elements()
                        * steering.radiansPerM()
                        * receiver.array().spacingM());
        peak = new LinkPeak(steering);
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
        List<LinkLikelihood> all =
                readings.stream().flatMap(link -> link.likelihood().stream()).toList();
        // A receiver that restarts with another release or area tabulates other ranges, and fuse outlives that.
        List<LinkLikelihood> likelihoods = all.stream()
                .filter(each -> each.firstRangeM() == all.get(0).firstRangeM()
                        && each.knots() == all.get(0).knots())
                .toList();
        return newest.reading(
                        rangeM,
                        sines.length == 0
                                ? OptionalDouble.empty()
                                : OptionalDouble.of(Math.asin(centre(sines, nearSine))))
                .withLikelihood(
                        likelihoods.isEmpty()
                                ? Optional.empty()
                                : Optional.of(peak.find(LinkLikelihood.mean(likelihoods))));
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
}
