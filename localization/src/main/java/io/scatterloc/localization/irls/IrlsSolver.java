package io.scatterloc.localization.irls;

import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.Region;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Runs IRLS on each reading of the angles, refines each result on the true geometry, and takes the likeliest. One thread
 * uses an instance.
 */
public final class IrlsSolver {
    /** Costs closer than this are equal, and the first reading wins: rounding must not choose between mirror images. */
    private static final double TIED_COST = 1e-3;

    private static final double SAME_PLACE_M = 0.05;

    /**
     * Independent Gaussian errors of a known size would need 2. Echoes err all links alike, which no residual shows, and
     * the size comes from a handful of residuals. This and the next value are set by coverage in simulated rooms.
     */
    private static final double RADIUS_PER_RMS_ERROR = 7;

    /** For the same reasons a difference in cost overstates the odds against a rival, and is divided by this. */
    private static final double COST_DISCOUNT = 3;

    private static final double COVERAGE = 0.95;

    private final Region region;
    private final PseudoLinearIrls irls;
    private final RobustRefiner refiner;
    private final BearingReadings readings = new BearingReadings();
    private final List<Candidate> candidates = new ArrayList<>();
    private final double[] p = new double[3];

    public IrlsSolver(Region region, LocatorSettings settings) {
        this.region = region;
        irls = new PseudoLinearIrls(region.dimensions(), settings);
        refiner = new RobustRefiner(region);
    }

    /** A fix inside the region, or none if the measurements leave a coordinate open. */
    public Optional<Fix> solve(Measurements measurements) {
        // Without a range or a second array, "the tag is at the receiver" solves every row and means nothing.
        if (measurements.ranges().isEmpty() && !hasSeveralArrays(measurements)) {
            return Optional.empty();
        }
        candidates.clear();
        int count = readings.load(measurements.cones());
        for (int reading = 0; reading < count; reading++) {
            Arrays.fill(p, 0);
            if (irls.solve(measurements.ranges(), readings.get(reading), p)) {
                merge(refiner.refine(measurements, p));
            }
        }
        if (candidates.isEmpty()) {
            return Optional.empty();
        }
        Candidate best = candidates.get(0);
        for (Candidate candidate : candidates) {
            if (candidate.cost() < best.cost() - TIED_COST) {
                best = candidate;
            }
        }
        return Optional.of(new Fix(best.position(), radius95M(best)));
    }

    private static boolean hasSeveralArrays(Measurements measurements) {
        return measurements.cones().stream()
                .anyMatch(cone ->
                        !cone.receiver().equals(measurements.cones().get(0).receiver()));
    }

    /** Readings often lead to one place, which must count once. */
    private void merge(Candidate candidate) {
        if (!Double.isFinite(candidate.cost())) {
            return;
        }
        for (int i = 0; i < candidates.size(); i++) {
            Candidate known = candidates.get(i);
            if (known.position().distanceTo(candidate.position()) < SAME_PLACE_M) {
                candidates.set(i, candidate.cost() < known.cost() - TIED_COST ? candidate : known);
                return;
            }
        }
        candidates.add(candidate);
    }

    /** Widens the circle from one candidate to the next until those inside it hold 95% of the likelihood. */
    private double radius95M(Candidate best) {
        Point fix = best.position();
        candidates.sort(
                Comparator.comparingDouble(candidate -> candidate.position().distanceTo(fix)));
        double total = 0;
        for (Candidate candidate : candidates) {
            total += likelihood(candidate, best);
        }
        double ownM = RADIUS_PER_RMS_ERROR * best.rmsErrorM();
        double radiusM = ownM;
        double inside = 0;
        for (int i = 0; i < candidates.size() && inside < COVERAGE * total; i++) {
            inside += likelihood(candidates.get(i), best);
            radiusM = Math.hypot(candidates.get(i).position().distanceTo(fix), ownM);
        }
        return Math.min(radiusM, region.farthestM(new double[] {fix.x(), fix.y(), fix.z()}));
    }

    private static double likelihood(Candidate candidate, Candidate best) {
        return Math.exp((best.cost() - candidate.cost()) / COST_DISCOUNT);
    }
}
