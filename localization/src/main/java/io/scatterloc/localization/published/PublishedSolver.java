package io.scatterloc.localization.published;

import io.scatterloc.localization.geometry.Cone;
import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.Region;
import io.scatterloc.localization.geometry.Sighting;
import io.scatterloc.localization.geometry.Starts;
import io.scatterloc.localization.ml.GradientAscent;
import io.scatterloc.localization.ml.Grid;
import io.scatterloc.localization.ml.Likelihood;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;

/**
 * The paper's three locators as printed, with its σ = κ = 1. They take directions, which a line array does not give, so
 * they run for each side that the arrays face and the paper's likelihood chooses.
 */
public final class PublishedSolver {
    private static final int MOST_CELLS = 1 << 20;

    /** Further arrays that face both ways are left out, since each doubles the work. */
    private static final int MOST_TWO_SIDED_ARRAYS = 6;

    private PublishedSolver() {}

    public static Optional<Point> irls(Measurements measured, Region region, LocatorSettings settings) {
        return likeliest(
                measured,
                (reading, likelihood) ->
                        PrintedIrls.solve(reading, region, settings).stream().toList());
    }

    public static Optional<Point> grid(Measurements measured, Region region, LocatorSettings.Ml ml) {
        return likeliest(
                measured,
                (reading, likelihood) -> List.of(new Grid(likelihood, region, ml.gridM(), MOST_CELLS).best()));
    }

    public static Optional<Point> gradient(Measurements measured, Region region, LocatorSettings.Ml ml) {
        return likeliest(measured, (reading, likelihood) -> {
            List<double[]> places = Starts.of(reading, region);
            places.forEach(
                    p -> GradientAscent.climb(likelihood, p, region.dimensions(), ml.iterations(), ml.toleranceM()));
            return places;
        });
    }

    private static Optional<Point> likeliest(
            Measurements measured, BiFunction<Measurements, Likelihood, List<double[]>> search) {
        List<Point> twoSided = measured.cones().stream()
                .filter(cone -> cone.facing() == AntennaArray.Facing.BOTH)
                .map(Cone::receiver)
                .distinct()
                .limit(MOST_TWO_SIDED_ARRAYS)
                .toList();
        Optional<Point> best = Optional.empty();
        double highest = Double.NEGATIVE_INFINITY;
        for (int sides = 0; sides < 1 << twoSided.size(); sides++) {
            Measurements reading = read(measured, twoSided, sides);
            Likelihood likelihood = new Likelihood(reading, 1, 1);
            for (double[] p : search.apply(reading, likelihood)) {
                double value = likelihood.at(p);
                if (value > highest) {
                    highest = value;
                    best = Optional.of(new Point(p[0], p[1], p[2]));
                }
            }
        }
        return best;
    }

    /** Bit i of {@code sides} is set if the tag is taken to lie to the right of two-sided array i. */
    private static Measurements read(Measurements measured, List<Point> twoSided, int sides) {
        List<Sighting> sightings = new ArrayList<>(measured.sightings());
        for (Cone cone : measured.cones()) {
            int array = twoSided.indexOf(cone.receiver());
            if (array >= 0 || cone.facing() != AntennaArray.Facing.BOTH) {
                boolean left = array >= 0 ? (sides >> array & 1) == 0 : cone.facing() == AntennaArray.Facing.LEFT;
                double azimuth =
                        Math.atan2(cone.axis().y(), cone.axis().x()) + (left ? 1 : -1) * Math.acos(cone.sine());
                sightings.add(new Sighting(cone.receiver(), OptionalDouble.of(azimuth), OptionalDouble.empty()));
            }
        }
        return new Measurements(measured.ranges(), List.of(), sightings);
    }
}
