package io.scatterloc.tools.measurement;

import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.ArrayShape;
import io.scatterloc.model.site.Direction;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The columns that {@code estimate} adds for an array that is not an even line, and what its user must know of them. */
public final class DirectionColumns {
    /** An echo 20 dB under the direct path can reverse the order of two lobes whose powers are this close. */
    private static final double CLOSE_SHARE = 0.9;

    private final AntennaArray array;
    private final int dimensions;
    private long rows;
    private long contested;

    public DirectionColumns(AntennaArray array) {
        this.array = array;
        dimensions = ArrayShape.of(array).dimensions();
    }

    /** Returns the columns' names, each after a comma. */
    public String header() {
        return array.isEvenLine() ? "" : dimensions > 1 ? ",azimuth_deg,elevation_deg,rival_share" : ",rival_share";
    }

    /** Returns one row's cells, each after a comma. They are blank if there are no lobes. */
    public String cells(List<Lobe> lobes) {
        if (lobes.isEmpty()) {
            return header().replaceAll("[^,]", "");
        }
        Direction best = lobes.get(0).direction();
        double rivalShare = lobes.size() > 1 ? lobes.get(1).share() : 0;
        rows++;
        contested += rivalShare >= CLOSE_SHARE ? 1 : 0;
        return (dimensions > 1
                        ? cell(Math.toDegrees(best.azimuthRadians())) + cell(Math.toDegrees(best.elevationRadians()))
                        : "")
                + cell(rivalShare);
    }

    /** Says in which ways the rows' directions may be wrong. */
    public List<String> findings() {
        List<String> findings = new ArrayList<>();
        if (rows > 0 && dimensions == 2 && !array.isLevel()) {
            findings.add(
                    "the antennas lie in one plane, so each direction stands for its mirror image in that plane too");
        }
        if (contested > 0) {
            findings.add("in " + contested + " of " + rows + " rows another direction fits nearly as well, as the"
                    + " grating lobes of a sparse array do; see rival_share");
        }
        return findings;
    }

    private static String cell(double value) {
        return String.format(Locale.ROOT, ",%.3f", value);
    }
}
