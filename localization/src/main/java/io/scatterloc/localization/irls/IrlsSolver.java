package io.scatterloc.localization.irls;

import io.scatterloc.localization.geometry.Bearing;
import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.Region;
import io.scatterloc.localization.geometry.Sighting;
import io.scatterloc.localization.geometry.Starts;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Runs IRLS on each reading of the angles, and refines each result on the true geometry. One thread uses an instance. */
public final class IrlsSolver {
    private static final double SETTLED_M = 1e-4;

    /**
     * Several arrays, or a sparse one, give many readings. Among echoes IRLS need only bring each into the right basin, so a step this
     * short ends it.
     */
    private static final double CROSSED_SETTLED_M = 0.3;

    private final Region region;
    private final PseudoLinearIrls irls;
    private final RobustRefiner refiner;
    private final BearingReadings readings = new BearingReadings();
    private final List<Bearing> bearings = new ArrayList<>();
    private final Candidates candidates;
    private final double[] p = new double[3];
    private final double[] start = new double[3];

    public IrlsSolver(Region region, LocatorSettings settings) {
        this.region = region;
        irls = new PseudoLinearIrls(region.openDimensions(), region.usualHeightM(), settings);
        refiner = new RobustRefiner(region);
        candidates = new Candidates(region);
    }

    /** Returns the positions in the region that fit. They are valid until the next call. */
    public Candidates solve(Measurements measurements) {
        solve(measurements, true);
        if (refiner.crossed() && candidates.likeliest().isPresent() && !candidates.showEchoes()) {
            solve(measurements, false);
        }
        return candidates;
    }

    private void solve(Measurements measurements, boolean echoes) {
        refiner.load(measurements, echoes);
        candidates.clear(refiner.crossed());
        int count = readings.load(measurements.cones());
        List<Bearing> lobes = measurements.lobeBearings();
        double[] heightsM = Starts.heightsM(measurements, region);
        // One lobe brings IRLS into its basin, so the lobes are tried in turn, beside the cones' first reading.
        for (int reading = 0; reading < count + lobes.size(); reading++) {
            bearings.clear();
            bearings.addAll(readings.get(reading < count ? reading : 0));
            if (reading >= count) {
                bearings.add(lobes.get(reading - count));
            }
            for (Sighting sighting : measurements.sightings()) {
                if (sighting.isWhole(region.openDimensions())) {
                    bearings.add(sighting.bearing());
                }
            }
            Arrays.fill(p, 0);
            if (irls.solve(
                    measurements.ranges(),
                    bearings,
                    refiner.crossed() || !lobes.isEmpty() ? CROSSED_SETTLED_M : SETTLED_M,
                    p)) {
                for (double heightM : heightsM) {
                    System.arraycopy(p, 0, start, 0, p.length);
                    start[2] = region.hasHeightSpan() ? heightM : p[2];
                    candidates.add(refiner.refine(measurements, start));
                }
            }
        }
        // The rows have an unknown for each receiver, so they can fail where the geometry does not. And they give one
        // answer, where few measurements or ranges alone may have several.
        if (candidates.likeliest().isEmpty() || !refiner.checksItself() || bearings.isEmpty()) {
            for (double[] place : Starts.of(measurements, region)) {
                candidates.add(refiner.refine(measurements, place));
            }
        }
    }

    /**
     * Returns the position from the last {@link #solve}. Among echoes and with several arrays, the posterior mean round
     * the best fit is more accurate than the fit itself.
     */
    public Optional<Point> position(Measurements measurements) {
        return candidates
                .likeliest()
                .map(best -> refiner.crossed() ? refiner.meanAround(measurements, candidates.best()) : best);
    }

    /** Returns the size of a range's error, as the last {@link #solve} found it. */
    public double scaleM() {
        return candidates.scaleM();
    }

    /** Adds to the last call's candidates the one that another method's position leads to. */
    public void addCandidateNear(Measurements measurements, Point near) {
        candidates.add(refiner.refine(measurements, new double[] {near.x(), near.y(), near.z()}));
    }
}
