package io.scatterloc.localization.locate;

import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.Range;
import io.scatterloc.localization.geometry.Region;
import io.scatterloc.localization.irls.Candidates;
import io.scatterloc.localization.irls.IrlsSolver;
import io.scatterloc.localization.ml.MlSolver;
import io.scatterloc.localization.published.PublishedSolver;
import io.scatterloc.model.result.MissReason;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import java.util.Optional;

/**
 * Positions from ranges and angles, by any method but the direct one. Whichever gives the position, the robust fit's
 * candidates say how far off it may be. One thread uses an instance.
 */
public final class Solver {
    /** With no range to bound it, a tag is sought this many times as far away as the receivers are apart. */
    private static final double ANGLE_REACH = 50;

    private final Region region;
    private final LocatorSettings settings;
    private final boolean asPublished;
    private final IrlsSolver robust;

    public Solver(Region region, LocatorSettings settings, boolean asPublished) {
        if (settings.method() == LocatorSettings.Method.DIRECT) {
            throw new IllegalArgumentException("the direct locator needs likelihoods, not ranges and angles");
        }
        this.region = region;
        this.settings = settings;
        this.asPublished = asPublished;
        robust = new IrlsSolver(region, settings);
    }

    /** Where no area is known. In two dimensions everything lies at z = 0. */
    public static Outcome solveAnywhere(
            Measurements measurements, int dimensions, LocatorSettings settings, boolean asPublished) {
        // A tag lies within half a range of the middle of its two radios.
        double reachM = 0;
        Point centre = new Point(0, 0);
        for (Range range : measurements.ranges()) {
            if (0.75 * range.lengthM() > reachM) {
                reachM = 0.75 * range.lengthM();
                centre = range.centre();
            }
        }
        boolean anglesOnly = measurements.ranges().isEmpty();
        if (anglesOnly && measurements.count() > 0) {
            centre = measurements.radios().get(0);
            reachM = ANGLE_REACH * measurements.extentM();
        }
        Region box = Region.around(centre, reachM, dimensions);
        Outcome outcome = new Solver(box, settings, asPublished).solve(measurements);
        // Bearings that do not meet push the fix against the box, which is no place at all.
        return anglesOnly
                        && outcome.fix()
                                .filter(fix -> !box.surrounds(fix.position()))
                                .isPresent()
                ? Outcome.missed(MissReason.NO_SOLUTION)
                : outcome;
    }

    public Outcome solve(Measurements measurements) {
        Optional<MissReason> lack = Sufficiency.lack(measurements, region);
        if (lack.isPresent()) {
            return Outcome.missed(lack.get());
        }
        Candidates candidates = robust.solve(measurements);
        Optional<Point> position = robust.position(measurements);
        if (asPublished || settings.method() != LocatorSettings.Method.IRLS) {
            position = asPublished
                    ? PublishedSolver.solve(measurements, region, settings)
                    : MlSolver.solve(measurements, region, settings);
            position.ifPresent(at -> robust.addCandidateNear(measurements, at));
        }
        return position.isEmpty() || candidates.likeliest().isEmpty()
                ? Outcome.missed(MissReason.NO_SOLUTION)
                : Outcome.of(candidates.fixAt(position.get()));
    }
}
