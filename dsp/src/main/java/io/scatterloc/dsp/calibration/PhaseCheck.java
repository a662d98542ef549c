package io.scatterloc.dsp.calibration;

import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Calibration.Phases;
import io.scatterloc.model.calibration.PairPhases;
import io.scatterloc.model.calibration.Signature;
import io.scatterloc.model.calibration.Surroundings;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Finds the channels' present phases φ from reference tags and the carriers. A source's signature now, times the conjugate
 * of the one kept at calibration, has the phase φ[m] − φ[m′] whatever its echoes are, so long as they have stayed.
 */
public final class PhaseCheck {
    /** A source further than this from where it was at calibration no longer has the signature that was kept. */
    private static final double SAME_PLACE_M = 0.02;

    /** Sources agree if their phases are this close, rms over the elements. */
    private static final double AGREEING_RADIANS = Math.toRadians(20);

    private final Calibration calibration;
    private final Band carriers;
    private final Band tags;

    /**
     * The phases found, and the tags that disagreed with most others and were left out. A carrier that disagrees is left
     * out too, but not named: a turned array changes some carriers more than others, and {@link MoveCheck} tells which.
     */
    public record Result(Phases phases, List<String> outvoted) {}

    public PhaseCheck(Site site, Receiver receiver, Calibration calibration) {
        this.calibration = calibration;
        ArrayTrim trim = calibration.surroundings().map(Surroundings::trim).orElse(ArrayTrim.NONE);
        carriers = new Band(new Steering(receiver, site.waveform().centerHz()).trimmed(trim), calibration.carriers());
        tags = new Band(new Steering(receiver, site.backscatterHz()).trimmed(trim), calibration.tags());
    }

    /** Whether the calibration saw this tag at this place. Any other is taken to have no echoes. */
    public boolean knows(String tag, Point place) {
        return calibration.tags().stream().anyMatch(kept -> isOf(kept, tag, place));
    }

    public void add(Sighting sighting) {
        sighting.carriers()
                .forEach(seen -> carriers.add(seen, sighting.applied().carrierDeg()));
        sighting.links().forEach(seen -> tags.add(seen, sighting.applied().backscatterDeg()));
    }

    public Set<String> tagsHeard() {
        return Set.copyOf(tags.sums.keySet());
    }

    public void clear() {
        carriers.sums.clear();
        tags.sums.clear();
    }

    /** Empty unless most of the sources heard in each band agree. */
    public Optional<Result> solve() {
        List<String> lit = carriers.majority();
        List<String> agreeing = tags.majority();
        if (lit.isEmpty() || agreeing.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new Result(
                new Phases(carriers.phasesDeg(lit), tags.phasesDeg(agreeing)),
                tags.others(agreeing).toList()));
    }

    private static boolean isOf(Signature kept, String source, Point place) {
        return kept.source().equals(source) && kept.position().distanceTo(place) <= SAME_PLACE_M;
    }

    private static final class Band {
        final Map<String, PairPhases> sums = new TreeMap<>();

        private final Steering steering;
        private final List<Signature> kept;
        private final int antennas;

        Band(Steering steering, List<Signature> kept) {
            this.steering = steering;
            this.kept = kept;
            antennas = steering.elements();
        }

        void add(Signature now, List<Double> appliedDeg) {
            Signature then = expected(now);
            PairPhases sum = sums.computeIfAbsent(now.source(), unused -> new PairPhases(antennas));
            int pair = 0;
            for (int m = 1; m < antennas; m++) {
                for (int k = 0; k < m; k++, pair++) {
                    double size = Math.hypot(now.re().get(pair), now.im().get(pair))
                            * Math.hypot(then.re().get(pair), then.im().get(pair));
                    double radians = Math.atan2(now.im().get(pair), now.re().get(pair))
                            - Math.atan2(then.im().get(pair), then.re().get(pair))
                            + Math.toRadians(appliedDeg.get(m) - appliedDeg.get(k));
                    sum.add(pair, size * Math.cos(radians), size * Math.sin(radians));
                }
            }
        }

        /** The largest group that agrees with one of its members; none unless that is over half. */
        List<String> majority() {
            Map<String, List<Double>> own = new TreeMap<>();
            sums.forEach((source, sum) -> own.put(source, sum.solve().radians()));
            List<List<String>> groups = new ArrayList<>();
            for (List<Double> centre : own.values()) {
                groups.add(own.entrySet().stream()
                        .filter(other -> distance(centre, other.getValue()) <= AGREEING_RADIANS)
                        .map(Map.Entry::getKey)
                        .toList());
            }
            return groups.stream()
                    .filter(group -> 2 * group.size() > own.size())
                    .max(Comparator.comparingInt(List::size))
                    .orElse(List.of());
        }

        Stream<String> others(List<String> group) {
            return sums.keySet().stream().filter(source -> !group.contains(source));
        }

        List<Double> phasesDeg(List<String> sources) {
            PairPhases total = new PairPhases(antennas);
            sources.stream().map(sums::get).forEach(total::add);
            return total.solve().radians().stream()
                    .map(radians -> Statistics.round(Math.toDegrees(radians)))
                    .toList();
        }

        private Signature expected(Signature now) {
            return kept.stream()
                    .filter(then -> isOf(then, now.source(), now.position())
                            && then.transmitter().equals(now.transmitter()))
                    .findFirst()
                    .orElseGet(
                            () -> Signatures.ofDirectPath(now.source(), now.transmitter(), now.position(), steering));
        }

        /** The rms difference, after the phase that all elements share. */
        private static double distance(List<Double> one, List<Double> other) {
            double re = 0;
            double im = 0;
            for (int m = 0; m < one.size(); m++) {
                re += Math.cos(one.get(m) - other.get(m)) / one.size();
                im += Math.sin(one.get(m) - other.get(m)) / one.size();
            }
            return Math.sqrt(2 * Math.max(0, 1 - Math.hypot(re, im)));
        }
    }
}
