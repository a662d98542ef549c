package io.scatterloc.outputs.history;

import io.scatterloc.formats.csv.CsvText;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Position;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.outputs.FixField;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Positions as CSV, quoted as in RFC 4180. */
final class PositionCsv {
    private static final List<Column> COLUMNS = columns();

    /** The columns that every export has. */
    static final String HEADER =
            COLUMNS.stream().map(Column::name).collect(Collectors.joining(",", "time,tag,name,", ",thinned"));

    private final Map<String, String> tagNames;
    private final List<String> fields;

    private record Column(String name, Function<Position, String> cell) {}

    /** Each sensor field has a column, after those of {@link #HEADER}. */
    PositionCsv(Map<String, String> tagNames, List<String> fields) {
        this.tagNames = tagNames;
        this.fields = fields;
    }

    String header() {
        return fields.stream().map(field -> ",value_" + field).collect(Collectors.joining("", HEADER, "\n"));
    }

    void write(List<Position> positions, Predicate<Instant> thinned, Writer out) throws IOException {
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
            lines.append(',').append(thinned.test(position.time()));
            if (!fields.containsAll(position.values().keySet())) {
                throw new IOException("the payload's fields changed during the export; run it again");
            }
            for (String field : fields) {
                Double value = position.values().get(field);
                lines.append(',').append(value == null ? "" : plain(value));
            }
            lines.append('\n');
        }
        out.write(lines.toString());
    }

    /** Without an exponent, which not every spreadsheet reads. */
    static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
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
