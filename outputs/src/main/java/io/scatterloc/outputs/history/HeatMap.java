package io.scatterloc.outputs.history;

import io.scatterloc.outputs.ApiJson;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Optional;

/**
 * Where tags spent their time.
 *
 * @param extent empty if nothing is stored in the span
 * @param sampledShare the part of the recorded time that was read. Below 1, the cells are estimates
 * @param cells those with any time, in order of y and then x
 */
public record HeatMap(Optional<Extent> extent, double cellM, double sampledShare, List<Cell> cells) {
    public static final double USUAL_CELL_M = 0.5;
    public static final double LEAST_CELL_M = 0.1;
    public static final double MOST_CELL_M = 100;

    /** A square of the floor, by its centre, and the time that tags spent in it, summed over the tags. */
    public record Cell(double x, double y, double seconds) {}

    public void writeCsv(Writer out) throws IOException {
        out.write("x,y,seconds,cell_m,sampled_share\n");
        String end = "," + cellM + "," + PositionCsv.plain(sampledShare) + "\n";
        for (Cell cell : cells) {
            out.write(PositionCsv.plain(ApiJson.rounded(cell.x)) + "," + PositionCsv.plain(ApiJson.rounded(cell.y))
                    + "," + PositionCsv.plain(ApiJson.rounded(cell.seconds)) + end);
        }
        out.flush();
    }
}
