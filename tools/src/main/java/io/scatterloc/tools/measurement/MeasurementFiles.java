package io.scatterloc.tools.measurement;

import io.scatterloc.formats.csv.CsvTable;
import io.scatterloc.localization.geometry.Measurements;
import io.scatterloc.localization.geometry.Range;
import io.scatterloc.localization.geometry.Sighting;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Point;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * The two files that {@code locate} reads.
 *
 * @param fixes in the order in which the file first names them
 * @param ignoredElevations how many were given although the nodes have no heights
 */
public record MeasurementFiles(int dimensions, Map<String, Measurements> fixes, int ignoredElevations) {
    static final int MAX_ROWS_PER_FIX = 256;

    private static final double MAX_LENGTH_M = 1e8;
    private static final List<String> MEASURED = List.of("range_m", "azimuth_deg", "elevation_deg");

    public static MeasurementFiles read(Path nodesFile, Path measurementsFile) {
        CsvTable nodeTable = CsvTable.read(nodesFile, List.of("id", "x", "y"));
        int dimensions = nodeTable.hasColumn("z") ? 3 : 2;
        Map<String, Point> nodes = nodes(nodeTable, dimensions);
        if (nodes.isEmpty()) {
            throw new BadInputException(nodesFile + " lists no nodes; add a row of id,x,y for each radio");
        }
        CsvTable table = CsvTable.read(measurementsFile, List.of("fix", "rx"));
        checkColumns(table, measurementsFile);
        Map<String, Measurements> fixes = new LinkedHashMap<>();
        int ignored = 0;
        for (CsvTable.Row row : table.rows()) {
            Measurements fix = fixes.computeIfAbsent(
                    row.text("fix"), id -> new Measurements(new ArrayList<>(), List.of(), new ArrayList<>()));
            Point receiver = node(row, "rx", nodes, nodesFile);
            if (row.has("range_m")) {
                double rangeM = within(row, "range_m", 1e-6, MAX_LENGTH_M);
                fix.ranges().add(new Range(node(row, "tx", nodes, nodesFile), receiver, rangeM));
            }
            OptionalDouble azimuth = radians(row, "azimuth_deg", 360);
            OptionalDouble elevation = radians(row, "elevation_deg", 90);
            if (dimensions == 2) {
                ignored += elevation.orElse(0) == 0 ? 0 : 1;
                elevation = OptionalDouble.empty();
            }
            if (azimuth.isPresent() || elevation.isPresent()) {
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
        return new MeasurementFiles(dimensions, fixes, ignored);
    }

    private static Map<String, Point> nodes(CsvTable table, int dimensions) {
        Map<String, Point> nodes = new HashMap<>();
        for (CsvTable.Row row : table.rows()) {
            Point place = new Point(
                    within(row, "x", -MAX_LENGTH_M, MAX_LENGTH_M),
                    within(row, "y", -MAX_LENGTH_M, MAX_LENGTH_M),
                    dimensions == 3 ? within(row, "z", -MAX_LENGTH_M, MAX_LENGTH_M) : 0);
            if (nodes.put(row.text("id"), place) != null) {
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

    private static Point node(CsvTable.Row row, String column, Map<String, Point> nodes, Path nodesFile) {
        Point node = nodes.get(row.text(column));
        if (node == null) {
            throw row.problem(column + " is " + CsvTable.shown(row.text(column)) + ", which " + nodesFile
                    + " does not list; add it there, or correct its spelling");
        }
        return node;
    }

    private static OptionalDouble radians(CsvTable.Row row, String column, double mostDegrees) {
        return row.has(column)
                ? OptionalDouble.of(Math.toRadians(within(row, column, -mostDegrees, mostDegrees)))
                : OptionalDouble.empty();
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
