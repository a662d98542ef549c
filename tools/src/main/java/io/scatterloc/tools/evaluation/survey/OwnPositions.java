package io.scatterloc.tools.evaluation.survey;

import io.scatterloc.formats.csv.CsvTable;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Point;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** A user's file of positions, whose rows are matched to an archive's packets. Each row is used at most once. */
final class OwnPositions {
    /** A time written to the millisecond is within this of its packet's, and a tag's packets are further apart. */
    private static final double MATCH_SECONDS = 0.6e-3;

    private final Path path;
    private final Map<List<String>, List<FixLine>> byPacket = new HashMap<>();
    private final Map<String, NavigableMap<Double, List<FixLine>>> byTime = new HashMap<>();
    private long rows;
    private long matched;
    private long repeated;
    private long bad;
    private boolean radii;

    /** Reads JSON lines, plain or gzipped, if the name says so, and otherwise CSV. */
    OwnPositions(Path path) {
        this.path = path;
        if (path.toString().toLowerCase(Locale.ROOT).matches(".*\\.(jsonl?|ndjson)(\\.gz)?")) {
            FixFiles file = new FixFiles(List.of(path));
            file.read(line -> FixLine.of(line).map(this::add).orElse(false), (share, detail) -> {});
            bad = file.badLines() + file.cutFiles();
        } else {
            CsvTable.read(path, List.of("tag", "x", "y")).rows().forEach(row -> bad += add(row) ? 0 : 1);
        }
        if (rows == 0) {
            throw new BadInputException(
                    path + " holds no position; each row needs tag, x, y, and its packet's id as packet"
                            + " or its time as t");
        }
    }

    /** Returns the packet's position. Of several rows the worst counts, so that a file gains nothing by guessing twice. */
    FixLine take(Observation seen, Point truth) {
        String tag = FixScore.key(seen.tag());
        List<FixLine> found =
                new ArrayList<>(Objects.requireNonNullElse(byPacket.remove(List.of(tag, seen.packet())), List.of()));
        NavigableMap<Double, List<FixLine>> times = byTime.get(tag);
        if (times != null) {
            Map<Double, List<FixLine>> near =
                    times.subMap(seen.startSeconds() - MATCH_SECONDS, seen.startSeconds() + MATCH_SECONDS);
            near.values().forEach(found::addAll);
            near.clear();
        }
        matched += found.size();
        repeated += Math.max(0, found.size() - 1);
        return found.stream()
                .max(Comparator.comparingDouble(row -> row.errorM(truth)))
                .map(row -> new FixLine(
                        seen.tag(),
                        seen.packet(),
                        seen.startSeconds(),
                        row.position(),
                        row.radius95M(),
                        row.height95M()))
                .orElseGet(() -> FixLine.missing(seen));
    }

    Path path() {
        return path;
    }

    /** Whether any row claims a radius. Those without one then count as outside theirs. */
    boolean hasRadii() {
        return radii;
    }

    /** Returns the rows that fit no packet so far, those that repeat a packet, and those that hold no position. */
    List<Long> unusedRows() {
        return List.of(rows - matched, repeated, bad);
    }

    private boolean add(CsvTable.Row row) {
        if (!row.has("x")
                || !row.has("y")
                || row.text("x").equalsIgnoreCase("nan")
                || row.text("y").equalsIgnoreCase("nan")) {
            return false;
        }
        String tag = FixLine.tag(row.text("tag").replaceFirst("^'?(0x)?", ""))
                .orElseThrow(() -> row.problem("tag is " + CsvTable.shown(row.text("tag"))
                        + "; write the id in hexadecimal, as the outputs do"));
        return add(new FixLine(
                tag,
                row.has("packet") ? row.text("packet") : "",
                number(row, "t"),
                new Point(row.number("x"), row.number("y"), number(row, "z")),
                number(row, "radius95_m"),
                number(row, "height95_m")));
    }

    private boolean add(FixLine row) {
        String tag = FixScore.key(row.tag());
        if (!row.packet().isEmpty()) {
            byPacket.computeIfAbsent(List.of(tag, row.packet()), unseen -> new ArrayList<>(1))
                    .add(row);
        } else if (Double.isFinite(row.seconds())) {
            byTime.computeIfAbsent(tag, unseen -> new TreeMap<>())
                    .computeIfAbsent(row.seconds(), unseen -> new ArrayList<>(1))
                    .add(row);
        } else {
            return false;
        }
        radii |= Double.isFinite(row.radius95M());
        if (++rows > CsvTable.MAX_ROWS) {
            throw new BadInputException(
                    path + " has more than " + CsvTable.MAX_ROWS + " positions; score a segment at a time");
        }
        return true;
    }

    private static double number(CsvTable.Row row, String column) {
        return row.has(column) && !row.text(column).equalsIgnoreCase("nan") ? row.number(column) : Double.NaN;
    }
}
