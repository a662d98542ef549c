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
import io.scatterloc.model.site.Processing;
import java.util.Optional;
import java.util.function.Function;

/**
 * Finds positions from ranges and angles. Whichever method gives the position, the robust fit's
 * candidates say how far off it may be. One thread uses an instance.
 */
public final class Solver {
    /** With no range to bound it, a tag is sought this many times as far away as the receivers are apart. */
    private static final double ANGLE_REACH = 50;

    private final Region region;
    private final IrlsSolver robust;
    private final Function<Measurements, Optional<Point>> search;

    Solver(Region region, Processing processing) {
        this.region = region;
        LocatorSettings settings = processing.locator();
        LocatorSettings.Ml ml = settings.ml();
        robust = new IrlsSolver(region, settings);
        boolean printed = processing.asPublished();
        search = switch (settings.method()) {
            case IRLS -> printed ? checked(each -> PublishedSolver.irls(each, region, settings)) : robust::position;
            case ML_GRADIENT ->
                checked(each -> printed
                        ? PublishedSolver.gradient(each, region, ml)
                        : MlSolver.gradient(each, region, ml, robust.scaleM()));
            case ML_GRID ->
                checked(each -> printed
                        ? PublishedSolver.grid(each, region, ml)
                        : MlSolver.grid(each, region, ml, robust.scaleM()));
            default -> throw new IllegalArgumentException(settings.method() + " takes no ranges and angles");
        };
    }

    /** Adds another method's position to the robust fit's candidates, so that the radius allows for it. */
    private Function<Measurements, Optional<Point>> checked(Function<Measurements, Optional<Point>> method) {
        return measurements -> {
            Optional<Point> position = method.apply(measurements);
            position.ifPresent(at -> robust.addCandidateNear(measurements, at));
            return position;
        };
    }

    /** Locates a tag for which no area is known. In two dimensions everything lies at z = 0. */
    public static Outcome solveAnywhere(Measurements measurements, int dimensions, Processing processing) {
        // A tag lies within half a range of the middle of its two radios. Three quarters allow for the range's error.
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
        Outcome outcome = new Solver(box, processing).solve(measurements);
        // Bearings that do not meet push the fix against the box, which is no place at all.
        return anglesOnly
                        && outcome.fix()
                                .filter(fix -> !box.surrounds(fix.position()))
                                .isPresent()
                ? Outcome.missed(MissReason.NO_SOLUTION)
                : outcome;
    }

    Outcome solve(Measurements measurements) {
        Optional<MissReason> lack = Sufficiency.lack(measurements, region);
        if (lack.isPresent()) {
            return Outcome.missed(lack.get());
        }
        Candidates candidates = robust.solve(measurements);
        Optional<Point> position = search.apply(measurements);
        return position.isEmpty() || candidates.likeliest().isEmpty()
                ? Outcome.missed(MissReason.NO_SOLUTION)
                : Outcome.of(candidates.fixAt(position.get()));
    }
}
