package io.scatterloc.localization.locate;

import io.scatterloc.localization.geometry.Measurement;
import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.NormalEquations;
import io.scatterloc.localization.geometry.Range;
import io.scatterloc.localization.geometry.Region;
import io.scatterloc.model.result.MissReason;
import io.scatterloc.model.site.Point;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Whether measurements can determine a position at all, whatever their values. */
final class Sufficiency {
    /** A step from a radio, as a share of the radios' extent, that lies on no line or plane of a real layout. */
    private static final double[] ASKEW = {0.6180339887, 0.4142135623, 0.7320508075};

    private Sufficiency() {}

    /**
     * Returns what the measurements lack, if anything. There must be one more range than coordinates if there is no
     * angle: with fewer, the ellipses meet in several places.
     */
    static Optional<MissReason> lack(Measurements measurements, Region region) {
        if (measurements.count() == 0) {
            return Optional.of(MissReason.NO_MEASUREMENTS);
        }
        boolean rangesOnly = measurements.count() == measurements.ranges().size();
        int needed = region.openDimensions() + (rangesOnly ? 1 : 0);
        if (measurements.count() < needed) {
            return Optional.of(MissReason.TOO_FEW_MEASUREMENTS);
        }
        boolean enough = (!rangesOnly || distinctEllipses(measurements) >= needed)
                && spansSpace(measurements, region.openDimensions());
        return enough ? Optional.empty() : Optional.of(MissReason.POOR_GEOMETRY);
    }

    private static int distinctEllipses(Measurements measurements) {
        Set<Set<Point>> foci = new HashSet<>();
        for (Range range : measurements.ranges()) {
            foci.add(new HashSet<>(List.of(range.transmitter(), range.receiver())));
        }
        return foci.size();
    }

    /** The gradients have their full rank almost everywhere, so one place shows it. */
    private static boolean spansSpace(Measurements measurements, int dimensions) {
        Point radio = measurements.radios().get(0);
        double stepM = Math.max(1, measurements.extentM());
        double[] p = {
            radio.x() + stepM * ASKEW[0],
            radio.y() + stepM * ASKEW[1],
            radio.z() + (dimensions == 3 ? stepM * ASKEW[2] : 0)
        };
        NormalEquations equations = new NormalEquations();
        equations.reset(dimensions);
        double[] gradient = new double[3];
        for (Measurement measurement : measurements.all()) {
            measurement.residual(p, gradient);
            equations.add(gradient, 0, measurement instanceof Range ? 1 : stepM * stepM);
        }
        return Double.isFinite(equations.meanSquaredError());
    }
}
