package io.scatterloc.tools.measurement;

import io.scatterloc.formats.csv.CsvTable;
import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.Range;
import io.scatterloc.localization.geometry.Sighting;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Point;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/**
 * The two files that {@code locate} reads.
 *
 * @param fixes in the order in which the file first names them
 * @param ignoredElevations how many were given although the nodes have no heights
 * @param setAside the values that no measurement can have, by their line and column
 */
public record MeasurementFiles(
        int dimensions, List<Point> nodes, Map<String, Rows> fixes, int ignoredElevations, List<String> setAside) {
    static final int MAX_ROWS_PER_FIX = 256;

    private static final double LEAST_RANGE_M = 1e-12;
    private static final double MAX_LENGTH_M = 1e8;
    private static final List<String> MEASURED = List.of("range_m", "azimuth_deg", "elevation_deg");

    private static final Pattern NOT_A_NUMBER = Pattern.compile("(?i)[+-]?(nan|inf|infinity)|#?n/?a|null|none");

    /**
     * One fix's measurements.
     *
     * @param names the line and the value of each range, and then of each sighting
     */
    public record Rows(Measurements measurements, List<String> names) {}

    public static MeasurementFiles read(Path nodesFile, Path measurementsFile) {
        CsvTable nodeTable = CsvTable.read(nodesFile, List.of("id", "x", "y"));
        int dimensions = nodeTable.hasColumn("z") ? 3 : 2;
        Map<String, Point> nodes = nodes(nodeTable, dimensions);
        if (nodes.isEmpty()) {
            throw new BadInputException(nodesFile + " lists no nodes; add a row of id,x,y for each radio");
        }
        CsvTable table = CsvTable.read(measurementsFile, List.of("fix", "rx"));
        checkColumns(table, measurementsFile);
        Map<String, Rows> fixes = new LinkedHashMap<>();
        List<String> setAside = new ArrayList<>();
        checkSomeAreUsable(table, "range_m", LEAST_RANGE_M, MAX_LENGTH_M);
        checkSomeAreUsable(table, "azimuth_deg", -360, 360);
        checkSomeAreUsable(table, "elevation_deg", -90, 90);
        int ignored = 0;
        for (CsvTable.Row row : table.rows()) {
            Rows rows = fixes.computeIfAbsent(
                    row.text("fix"),
                    id -> new Rows(
                            new Measurements(new ArrayList<>(), List.of(), new ArrayList<>()), new ArrayList<>()));
            Measurements fix = rows.measurements();
            Point receiver = node(row, "rx", nodes, nodesFile);
            OptionalDouble rangeM = measured(row, "range_m", LEAST_RANGE_M, MAX_LENGTH_M, setAside);
            if (rangeM.isPresent()) {
                rows.names().add(fix.ranges().size(), name(row, "range_m"));
                fix.ranges().add(new Range(node(row, "tx", nodes, nodesFile), receiver, rangeM.getAsDouble()));
            }
            OptionalDouble azimuth = radians(measured(row, "azimuth_deg", -360, 360, setAside));
            OptionalDouble elevation = radians(measured(row, "elevation_deg", -90, 90, setAside));
            if (dimensions == 2) {
                ignored += elevation.orElse(0) == 0 ? 0 : 1;
                elevation = OptionalDouble.empty();
            }
            if (azimuth.isPresent() || elevation.isPresent()) {
                rows.names().add(name(row, azimuth.isPresent() ? "azimuth_deg" : "elevation_deg"));
                fix.sightings().add(new Sighting(receiver, azimuth, elevation));
            }
            if (Math.max(fix.ranges().size(), fix.sightings().size()) > MAX_ROWS_PER_FIX) {
                throw row.problem("fix " + CsvTable.shown(row.text("fix")) + " has more than " + MAX_ROWS_PER_FIX
                        + " ranges or directions; give each position its own value in the fix column");
            }
        }
        if (fixes.isEmpty()) {
            throw new BadInputException(
                    measurementsFile + " has a header but no measurements; add a row for each link");
        }
        return new MeasurementFiles(dimensions, List.copyOf(nodes.values()), fixes, ignored, setAside);
    }

    private static Map<String, Point> nodes(CsvTable table, int dimensions) {
        Map<String, Point> nodes = new LinkedHashMap<>();
        for (CsvTable.Row row : table.rows()) {
            Point place = new Point(
                    within(row, "x", -MAX_LENGTH_M, MAX_LENGTH_M),
                    within(row, "y", -MAX_LENGTH_M, MAX_LENGTH_M),
                    dimensions == 3 ? within(row, "z", -MAX_LENGTH_M, MAX_LENGTH_M) : 0);
            if (nodes.put(nodeId(row, "id"), place) != null) {
                throw row.problem("node " + CsvTable.shown(row.text("id")) + " is listed twice; keep one of its rows");
            }
        }
        return nodes;
    }

    /** A column may be left out, so one with another unit or none would otherwise be dropped in silence. */
    private static void checkColumns(CsvTable table, Path file) {
        for (String wanted : MEASURED) {
            for (String column : table.columns()) {
                if (!table.hasColumn(wanted) && column.startsWith(wanted.substring(0, wanted.indexOf('_')))) {
                    throw new BadInputException(file + " has a column " + CsvTable.shown(column) + "; name it " + wanted
                            + ", and give its values in that unit");
                }
            }
        }
        if (MEASURED.stream().noneMatch(table::hasColumn) || (table.hasColumn("range_m") && !table.hasColumn("tx"))) {
            throw new BadInputException(file + " lacks columns; it needs fix,tx,rx," + String.join(",", MEASURED));
        }
    }

    /** Systems differ in whether an accent is a character of its own. */
    private static String nodeId(CsvTable.Row row, String column) {
        return Normalizer.normalize(row.text(column), Normalizer.Form.NFC);
    }

    private static Point node(CsvTable.Row row, String column, Map<String, Point> nodes, Path nodesFile) {
        Point node = nodes.get(nodeId(row, column));
        if (node == null) {
            throw row.problem(column + " is " + CsvTable.shown(row.text(column)) + ", which " + nodesFile
                    + " does not list; add it there, or correct its spelling");
        }
        return node;
    }

    private static OptionalDouble radians(OptionalDouble degrees) {
        return degrees.stream().map(Math::toRadians).findFirst();
    }

    /** Instruments mark a failed measurement by a value that cannot be, so such a value spoils only itself. */
    private static OptionalDouble measured(
            CsvTable.Row row, String column, double least, double most, List<String> setAside) {
        if (row.has(column) && !isUsable(row, column, least, most)) {
            setAside.add(name(row, column));
            return OptionalDouble.empty();
        }
        return row.optionalNumber(column);
    }

    private static boolean isUsable(CsvTable.Row row, String column, double least, double most) {
        double value = NOT_A_NUMBER.matcher(row.text(column)).matches() ? Double.NaN : row.number(column);
        return value >= least && value <= most;
    }

    /** Refuses a column whose numbers are all out of bounds, which is no accident of one measurement. */
    private static void checkSomeAreUsable(CsvTable table, String column, double least, double most) {
        List<CsvTable.Row> numbers = table.rows().stream()
                .filter(row -> row.has(column)
                        && !NOT_A_NUMBER.matcher(row.text(column)).matches())
                .toList();
        if (!numbers.isEmpty() && numbers.stream().noneMatch(row -> isUsable(row, column, least, most))) {
            within(numbers.get(0), column, least, most);
        }
    }

    private static String name(CsvTable.Row row, String column) {
        return "line " + row.line() + " (fix " + CsvTable.shown(row.text("fix"))
                + (row.has("tx") ? ", tx " + CsvTable.shown(row.text("tx")) : "") + ", " + column + " "
                + CsvTable.shown(row.text(column)) + ")";
    }

    private static double within(CsvTable.Row row, String column, double least, double most) {
        double value = row.number(column);
        if (value < least || value > most) {
            throw row.problem(String.format(
                    Locale.ROOT,
                    "%s is %s; give a value %s %.0f and up to %.0f%s",
                    column,
                    CsvTable.shown(row.text(column)),
                    least > 0 ? "above" : "from",
                    least,
                    most,
                    MEASURED.contains(column) ? ", or leave it blank if it was not measured" : ""));
        }
        return value;
    }
}
