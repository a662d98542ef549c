package io.scatterloc.outputs.history;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.ApiJson;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Positions as CSV, quoted as in RFC 4180. */
final class PositionCsv {
    static final String HEADER = "time,tag,name,x,y,z,radius95_m,ambiguous,"
            + "track_x,track_y,track_z,track_radius95_m,track_ambiguous,calibrated\n";

    /** Spreadsheets skip blanks before a formula, and some take the full-width signs too. */
    private static final Pattern FORMULA =
            Pattern.compile("[\\t\\r\\n]|[\\p{Z}\\p{C}]*[-=+@\\uFF0D\\uFF1D\\uFF0B\\uFF20]");

    private PositionCsv() {}

    static void write(List<Position> positions, Map<String, String> tagNames, Writer out) throws IOException {
        StringBuilder lines = new StringBuilder();
        for (Position position : positions) {
            lines.append(ApiJson.time(position.time()))
                    .append(',')
                    .append(position.tag())
                    .append(',');
            String name = tagNames.get(position.tag());
            if (name != null) {
                lines.append(FORMULA.matcher(name).lookingAt() ? "\"'" : "\"")
                        .append(name.replace("\"", "\"\""))
                        .append('"');
            }
            append(lines, position.fix());
            append(lines, position.track());
            lines.append(',').append(position.calibrated()).append('\n');
        }
        out.write(lines.toString());
    }

    private static void append(StringBuilder line, Fix fix) {
        Point at = fix.position();
        for (double metres : new double[] {at.x(), at.y(), at.z(), fix.radius95M()}) {
            line.append(',');
            if (Double.isFinite(metres)) {
                line.append(metres);
            }
        }
        line.append(',').append(fix.ambiguous());
    }
}
