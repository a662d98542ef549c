package io.scatterloc.localization.pooling;

import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.LinkPeak;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import java.util.ArrayList;
import java.util.Arrays;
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

    private final double nearM;
    private final double nearSine;
    private final LinkPeak peak;

    LinkMerger(Site site, Receiver receiver) {
        Steering steering = new Steering(receiver, site.backscatterHz());
        nearM = NEAR_CELLS * site.waveform().resolutionM();
        // A beam is a wavelength over the aperture wide, and a line of M elements acts as M spacings long.
        int elements = steering.elements();
        double apertureM = receiver.array().apertureM() * elements / Math.max(1, elements - 1);
        nearSine = NEAR_CELLS * 2 * Math.PI / (steering.radiansPerM() * apertureM);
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
        List<Lobe> lobes = newest.lobes().isEmpty() ? List.of() : lobes(readings);
        double sine = lobes.isEmpty()
                ? centre(sines, nearSine)
                : lobes.get(0).direction().along();
        return newest.reading(rangeM, sines.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(Math.asin(sine)))
                .withLobes(lobes)
                .withLikelihood(
                        likelihoods.isEmpty()
                                ? Optional.empty()
                                : Optional.of(peak.find(LinkLikelihood.mean(likelihoods))));
    }

    /**
     * Gathers the readings' lobes that lie near one another, each at their mean direction and with the sum of their
     * shares. Noise favours now one grating lobe and now another, so the sum tells the true one better than any reading.
     */
    private List<Lobe> lobes(List<Link> readings) {
        // Each group is held as the sum of its unit vectors, each weighed by its share.
        List<Point> groups = new ArrayList<>();
        for (Lobe lobe :
                readings.stream().flatMap(link -> link.lobes().stream()).toList()) {
            Point unit = new Point(
                    lobe.direction().along(),
                    lobe.direction().left(),
                    lobe.direction().up());
            int near = 0;
            while (near < groups.size() && unit(groups.get(near)).distanceTo(unit) > 2 * nearSine) {
                near++;
            }
            if (near == groups.size()) {
                groups.add(Point.ORIGIN);
            }
            groups.set(near, groups.get(near).plus(unit.times(Math.max(lobe.share(), Float.MIN_NORMAL))));
        }
        groups.sort(Comparator.comparingDouble(Point::length).reversed());
        return groups.stream()
                .limit(readings.stream()
                        .mapToInt(link -> link.lobes().size())
                        .max()
                        .orElseThrow())
                .map(sum -> new Lobe(
                        new Direction(unit(sum).x(), unit(sum).y(), unit(sum).z()),
                        sum.length() / groups.get(0).length()))
                .toList();
    }

    private static Point unit(Point vector) {
        return vector.times(1 / vector.length());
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
