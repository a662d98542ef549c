package io.scatterloc.outputs.history;

import io.scatterloc.formats.csv.CsvText;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Position;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.outputs.FixField;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Positions as CSV, quoted as in RFC 4180. */
final class PositionCsv {
    private static final List<Column> COLUMNS = columns();

    static final String HEADER =
            COLUMNS.stream().map(Column::name).collect(Collectors.joining(",", "time,tag,name,", "\n"));

    private record Column(String name, Function<Position, String> cell) {}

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
                lines.append(CsvText.quoted(name));
            }
            COLUMNS.forEach(column -> lines.append(',').append(column.cell.apply(position)));
            lines.append('\n');
        }
        out.write(lines.toString());
    }

    /** Fields that are declared after {@code ambiguous} come last, so that no released column moves. */
    private static List<Column> columns() {
        List<Column> columns = new ArrayList<>();
        int released = FixField.ALL.indexOf(FixField.AMBIGUOUS) + 1;
        addColumns(FixField.ALL.subList(0, released), columns);
        columns.add(new Column("calibrated", position -> String.valueOf(position.calibrated())));
        FixField.ALL.stream().skip(released).forEach(field -> addColumns(List.of(field), columns));
        return columns;
    }

    private static void addColumns(List<FixField> fields, List<Column> columns) {
        // A single packet says nothing of motion, so that column would always be empty.
        fields.stream()
                .filter(field -> !field.equals(FixField.MOVING))
                .forEach(field -> columns.add(new Column(field.key(), at -> cell(field, at.fix()))));
        fields.forEach(field -> columns.add(new Column("track_" + field.key(), at -> cell(field, at.track()))));
    }

    private static String cell(FixField field, Fix fix) {
        if (field.isFlag()) {
            return field.known().test(fix) ? String.valueOf(field.isSet(fix)) : "";
        }
        return Double.isFinite(field.metres(fix)) ? String.valueOf(field.metres(fix)) : "";
    }
}
