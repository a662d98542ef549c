package io.scatterloc.localization.irls;

import io.scatterloc.localization.geometry.Bearing;
import io.scatterloc.localization.geometry.Cone;
import io.scatterloc.model.site.LineArray.Facing;
import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The ways to read line arrays' cones as horizontal bearings: either side of each array, and each alias of its sine. */
final class BearingReadings {
    /** An alias this far beyond ±1 may still be a tag at end-fire whose measured sine an echo pushed round the circle. */
    private static final double END_FIRE_MARGIN = 0.25;

    /** An array that would multiply the readings beyond this is left to the refinement, which needs no bearings. */
    private static final int MAX_READINGS = 64;

    private BearingReadings() {}

    /** Without cones there is one reading, which is empty. */
    static List<List<Bearing>> of(List<Cone> cones) {
        Map<Point, List<Cone>> arrays = new LinkedHashMap<>();
        for (Cone cone : cones) {
            arrays.computeIfAbsent(cone.receiver(), receiver -> new ArrayList<>())
                    .add(cone);
        }
        List<List<Bearing>> readings = List.of(List.of());
        for (List<Cone> array : arrays.values()) {
            List<List<Bearing>> choices = ofOneArray(array);
            if (readings.size() == 1 || readings.size() * choices.size() <= MAX_READINGS) {
                readings = product(readings, choices);
            }
        }
        return readings;
    }

    private static List<List<Bearing>> ofOneArray(List<Cone> cones) {
        Cone typical = medoid(cones);
        List<List<Bearing>> readings = new ArrayList<>();
        int turns = (int) Math.min(MAX_READINGS, (2 + END_FIRE_MARGIN) / typical.period());
        for (int turn = -turns; turn <= turns; turn++) {
            double sine = typical.sine() + turn * typical.period();
            if (Math.abs(sine) <= 1 + END_FIRE_MARGIN) {
                if (typical.facing() != Facing.RIGHT) {
                    readings.add(read(cones, sine, true));
                }
                if (typical.facing() != Facing.LEFT) {
                    readings.add(read(cones, sine, false));
                }
            }
        }
        return readings;
    }

    /** The cone nearest to the others round the circle of sines; of equals, the first. */
    private static Cone medoid(List<Cone> cones) {
        Cone best = cones.get(0);
        double least = Double.POSITIVE_INFINITY;
        for (Cone cone : cones) {
            double spread = 0;
            for (Cone other : cones) {
                spread += Math.abs(other.aliasNear(cone.sine()) - cone.sine());
            }
            if (spread < least - 1e-9) {
                least = spread;
                best = cone;
            }
        }
        return best;
    }

    private static List<Bearing> read(List<Cone> cones, double nearSine, boolean left) {
        List<Bearing> bearings = new ArrayList<>(cones.size());
        for (Cone cone : cones) {
            bearings.add(cone.bearing(cone.aliasNear(nearSine), left));
        }
        return bearings;
    }

    private static List<List<Bearing>> product(List<List<Bearing>> heads, List<List<Bearing>> tails) {
        List<List<Bearing>> joined = new ArrayList<>();
        for (List<Bearing> head : heads) {
            for (List<Bearing> tail : tails) {
                List<Bearing> both = new ArrayList<>(head);
                both.addAll(tail);
                joined.add(both);
            }
        }
        return joined;
    }
}
