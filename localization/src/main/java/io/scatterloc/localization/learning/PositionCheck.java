package io.scatterloc.localization.learning;

import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Looks for a blunder among the radios' positions. The range biases hide much of one, and a louder echo model hides the
 * rest, so a fit can look sound and be metres off. Each radio is therefore tried in other places, and each pair of
 * transmitters swapped. The likeliest of these layouts is fitted in full, and compared with the stated one.
 */
final class PositionCheck {
    /** More spots than this would only slow the check. */
    private static final int MOST_SPOTS = 32;

    /** A radio is tried this many resolution cells away, in each direction. A smaller error hides among the echoes. */
    private static final double STEP_CELLS = 0.35;

    private static final int DIRECTIONS = 6;

    /** Echoes alone can favour another layout, by a logarithm of up to about 0.8 for each region. */
    private static final double LEAST_GAIN_PER_REGION = 1.2;

    private static final double LEAST_GAIN = 14;

    private final Site site;
    private final Receiver receiver;
    private final Terms layout;
    private final List<Spot> spots;
    private final double[] weights;

    /** Some radios in other places, and the likelihood there. */
    private record Trial(Map<String, Point> positions, double logLikelihood) {}

    PositionCheck(Site site, Receiver receiver, Terms layout, List<Spot> spots, double[] weights) {
        this.site = site;
        this.receiver = receiver;
        this.layout = layout;
        int count = Math.min(spots.size(), MOST_SPOTS);
        this.spots = new ArrayList<>();
        this.weights = new double[count];
        for (int i = 0; i < count; i++) {
            int chosen = i * spots.size() / count;
            this.spots.add(spots.get(chosen));
            this.weights[i] = Math.min(1, weights[chosen] * spots.size() / count);
        }
    }

    /** Takes the terms as fitted to the stated layout, and their prior. */
    Optional<Misplacement> find(double[] terms, double[] priorMean, double[] priorSigma) {
        // A transmitter's own bias may be making up for its position, so the trials start without.
        double[] start = terms.clone();
        List<Map<String, Point>> layouts = new ArrayList<>(around(receiver.id(), receiver.position()));
        List<Transmitter> all = site.transmitters();
        for (int tx = 0; tx < all.size(); tx++) {
            start[layout.ownBias(tx)] = 0;
            Transmitter one = all.get(tx);
            layouts.addAll(around(one.id(), one.position()));
            all.subList(0, tx)
                    .forEach(other -> layouts.add(Map.of(one.id(), other.position(), other.id(), one.position())));
        }
        Trial best = likeliest(layouts, start);
        if (best.positions().size() == 1) {
            layouts.clear();
            layouts.add(best.positions());
            best.positions().forEach((id, place) -> layouts.addAll(around(id, place)));
            best = likeliest(layouts, start);
        }
        double stated = fitted(Map.of(), terms, priorMean, priorSigma);
        double gain = fitted(best.positions(), start, priorMean, priorSigma) - stated;
        double regions = Arrays.stream(weights).sum();
        return gain > Math.max(LEAST_GAIN, LEAST_GAIN_PER_REGION * regions)
                ? Optional.of(new Misplacement(Collections.unmodifiableMap(new TreeMap<>(best.positions()))))
                : Optional.empty();
    }

    private List<Map<String, Point>> around(String id, Point centre) {
        double stepM = STEP_CELLS * site.waveform().resolutionM();
        List<Map<String, Point>> layouts = new ArrayList<>();
        for (int i = 0; i < DIRECTIONS; i++) {
            double radians = 2 * Math.PI * i / DIRECTIONS;
            Point place = new Point(
                    centre.x() + stepM * Math.cos(radians), centre.y() + stepM * Math.sin(radians), centre.z());
            layouts.add(Map.of(id, place));
        }
        return layouts;
    }

    private Trial likeliest(List<Map<String, Point>> layouts, double[] terms) {
        return layouts.stream()
                .map(positions -> new Trial(
                        positions,
                        marginal(positions)
                                .at(spots, weights, shifted(positions, terms))
                                .logLikelihood()))
                .max(Comparator.comparingDouble(Trial::logLikelihood))
                .orElseThrow();
    }

    private double fitted(Map<String, Point> positions, double[] start, double[] priorMean, double[] priorSigma) {
        return new Ascent(
                        marginal(positions),
                        spots,
                        weights,
                        shifted(positions, start),
                        shifted(positions, priorMean),
                        priorSigma)
                .logPosterior();
    }

    private Marginal marginal(Map<String, Point> positions) {
        Receiver moved =
                receiver.withAntennas(positions.getOrDefault(receiver.id(), receiver.position()), receiver.array());
        List<Transmitter> transmitters = site.transmitters().stream()
                .map(tx -> new Transmitter(
                        tx.id(), positions.getOrDefault(tx.id(), tx.position()), tx.offsetHz(), tx.pilotRoot()))
                .toList();
        return new Marginal(site.withTransmitters(transmitters).withReceivers(List.of(moved)), moved, layout);
    }

    /** A link measures its excess over the baseline, and its table adds the stated one. Another is thus a bias. */
    private double[] shifted(Map<String, Point> positions, double[] terms) {
        double[] shifted = terms.clone();
        Point array = positions.getOrDefault(receiver.id(), receiver.position());
        for (int tx = 0; tx < layout.transmitters(); tx++) {
            Transmitter stated = site.transmitters().get(tx);
            shifted[layout.ownBias(tx)] += stated.position().distanceTo(receiver.position())
                    - positions.getOrDefault(stated.id(), stated.position()).distanceTo(array);
        }
        return shifted;
    }
}
