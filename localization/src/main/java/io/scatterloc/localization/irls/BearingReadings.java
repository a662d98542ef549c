package io.scatterloc.localization.irls;

import io.scatterloc.localization.geometry.Bearing;
import io.scatterloc.localization.geometry.Cone;
import io.scatterloc.model.site.AntennaArray.Facing;
import java.util.ArrayList;
import java.util.List;

/** The ways to read line arrays' cones as horizontal bearings: either side of each array, and each alias of its sine. */
final class BearingReadings {
    /** An alias this far beyond ±1 may still be a tag at end-fire whose measured sine an echo pushed round the circle. */
    private static final double END_FIRE_MARGIN = 0.25;

    /** An array that would multiply the readings beyond this is left to the refinement, which needs no bearings. */
    private static final int MAX_READINGS = 64;

    /** The typical cone of each array that is read. */
    private final List<Cone> arrays = new ArrayList<>();

    private final List<Bearing> pool = new ArrayList<>();
    private final List<Bearing> reading = new ArrayList<>();
    private List<Cone> cones = List.of();
    private int count;

    /** Returns how many readings these cones have. Without cones there is one, which is empty. */
    int load(List<Cone> measured) {
        cones = measured;
        arrays.clear();
        count = 1;
        for (int i = 0; i < cones.size(); i++) {
            if (pool.size() == i) {
                pool.add(new Bearing(cones.get(i).receiver(), cones.get(i).axis()));
            }
            if (isFirstOfItsArray(i)) {
                Cone typical = medoid(cones.get(i));
                if (count == 1 || count * choices(typical) <= MAX_READINGS) {
                    arrays.add(typical);
                    count *= choices(typical);
                }
            }
        }
        return count;
    }

    /** Returns one reading, valid until the next call. The index has a digit for each array, the first array's being the highest. */
    List<Bearing> get(int index) {
        reading.clear();
        int place = count;
        for (int array = 0; array < arrays.size(); array++) {
            Cone typical = arrays.get(array);
            int choices = choices(typical);
            place /= choices;
            int choice = index / place % choices;
            int alias = choice / sides(typical) - aliases(typical, -1);
            boolean left = typical.facing() != Facing.RIGHT && choice % sides(typical) == 0;
            read(typical, typical.sine() + alias * typical.period(), left);
        }
        return reading;
    }

    private void read(Cone typical, double nearSine, boolean left) {
        for (int i = 0; i < cones.size(); i++) {
            Cone cone = cones.get(i);
            if (cone.sharesArrayWith(typical)) {
                Bearing bearing = pool.get(i);
                cone.aim(bearing, cone.aliasNear(nearSine), left);
                reading.add(bearing);
            }
        }
    }

    private static int choices(Cone cone) {
        return (aliases(cone, -1) + 1 + aliases(cone, 1)) * sides(cone);
    }

    /** How many aliases lie below the measured sine (−1) or above it (+1). */
    private static int aliases(Cone cone, int sign) {
        return (int) Math.min(MAX_READINGS, (1 + END_FIRE_MARGIN - sign * cone.sine()) / cone.period());
    }

    private static int sides(Cone cone) {
        return cone.facing() == Facing.BOTH ? 2 : 1;
    }

    private boolean isFirstOfItsArray(int index) {
        for (int i = 0; i < index; i++) {
            if (cones.get(i).sharesArrayWith(cones.get(index))) {
                return false;
            }
        }
        return true;
    }

    /** Returns the cone of this array that is nearest to its others on the circle of sines. The first wins a tie. */
    private Cone medoid(Cone first) {
        Cone best = first;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < cones.size(); i++) {
            Cone cone = cones.get(i);
            double spread = cone.sharesArrayWith(first) ? spreadAbout(cone) : Double.POSITIVE_INFINITY;
            if (spread < least - 1e-9) {
                least = spread;
                best = cone;
            }
        }
        return best;
    }

    private double spreadAbout(Cone cone) {
        double spread = 0;
        for (int i = 0; i < cones.size(); i++) {
            Cone other = cones.get(i);
            spread += other.sharesArrayWith(cone) ? Math.abs(other.aliasNear(cone.sine()) - cone.sine()) : 0;
        }
        return spread;
    }
}
