package io.scatterloc.dsp.calibration;

import static io.scatterloc.model.site.Waveform.SPEED_OF_LIGHT_M_PER_S;

import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Calibration.Phases;
import io.scatterloc.model.calibration.Signature;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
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

    private static final int SWEEPS = 10;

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
        double centreHz = site.waveform().centerHz();
        carriers = new Band(receiver, calibration.carriers(), centreHz);
        tags = new Band(receiver, calibration.tags(), centreHz + site.tag().shiftHz());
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
        /** For each source, a Hermitian matrix over the elements with an empty diagonal. */
        final Map<String, Response> sums = new TreeMap<>();

        private final Receiver receiver;
        private final List<Signature> kept;
        private final int antennas;
        private final double phasePerSine;

        Band(Receiver receiver, List<Signature> kept, double centreHz) {
            this.receiver = receiver;
            this.kept = kept;
            antennas = receiver.array().elements();
            phasePerSine = 2 * Math.PI * receiver.array().spacingM() * centreHz / SPEED_OF_LIGHT_M_PER_S;
        }

        void add(Signature now, List<Double> appliedDeg) {
            Signature then = expected(now);
            Response sum = sums.computeIfAbsent(now.source(), unused -> new Response(antennas, antennas));
            int pair = 0;
            for (int m = 1; m < antennas; m++) {
                for (int k = 0; k < m; k++, pair++) {
                    double size = Math.hypot(now.re().get(pair), now.im().get(pair))
                            * Math.hypot(then.re().get(pair), then.im().get(pair));
                    double radians = Math.atan2(now.im().get(pair), now.re().get(pair))
                            - Math.atan2(then.im().get(pair), then.re().get(pair))
                            + Math.toRadians(appliedDeg.get(m) - appliedDeg.get(k));
                    sum.re[m][k] += size * Math.cos(radians);
                    sum.im[m][k] += size * Math.sin(radians);
                    sum.re[k][m] = sum.re[m][k];
                    sum.im[k][m] = -sum.im[m][k];
                }
            }
        }

        /** The largest group that agrees with one of its members; none unless that is over half. */
        List<String> majority() {
            Map<String, double[]> own = new TreeMap<>();
            sums.forEach((source, sum) -> own.put(source, phases(sum)));
            List<List<String>> groups = new ArrayList<>();
            for (double[] centre : own.values()) {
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
            Response total = new Response(antennas, antennas);
            sums.forEach((source, sum) -> total.add(sum, sources.contains(source) ? 1 : 0, 0));
            return Statistics.rounded(phases(total), Math.toDegrees(1));
        }

        private Signature expected(Signature now) {
            return kept.stream()
                    .filter(then -> isOf(then, now.source(), now.position())
                            && then.transmitter().equals(now.transmitter()))
                    .findFirst()
                    .orElseGet(() -> Signatures.ofPlaneWave(
                            now.source(),
                            now.transmitter(),
                            now.position(),
                            antennas,
                            phasePerSine * receiver.sineToward(now.position())));
        }

        /** The phases that best explain every pair, with the first element's 0. The first sweep builds on those before. */
        private double[] phases(Response pairs) {
            double[] radians = new double[antennas];
            for (int i = 0; i < SWEEPS * antennas; i++) {
                int m = i % antennas;
                double re = 0;
                double im = 0;
                for (int k = 0; k < Math.min(i, antennas); k++) {
                    re += pairs.re[m][k] * Math.cos(radians[k]) - pairs.im[m][k] * Math.sin(radians[k]);
                    im += pairs.re[m][k] * Math.sin(radians[k]) + pairs.im[m][k] * Math.cos(radians[k]);
                }
                radians[m] = Math.atan2(im, re);
            }
            for (int m = antennas - 1; m >= 0; m--) {
                radians[m] = Math.IEEEremainder(radians[m] - radians[0], 2 * Math.PI);
            }
            return radians;
        }

        /** The rms difference, after the phase that all elements share. */
        private static double distance(double[] one, double[] other) {
            double re = 0;
            double im = 0;
            for (int m = 0; m < one.length; m++) {
                re += Math.cos(one[m] - other[m]) / one.length;
                im += Math.sin(one[m] - other[m]) / one.length;
            }
            return Math.sqrt(2 * Math.max(0, 1 - Math.hypot(re, im)));
        }
    }
}
