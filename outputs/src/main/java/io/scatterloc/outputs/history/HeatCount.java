package io.scatterloc.outputs.history;

import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.SplittableRandom;

/**
 * Sums time by cell. Each kept position counts for as long as it stands for its tag, and a window that has not been
 * sifted yet is sifted here. So the map is the same before and after thinning, and a tag's packet rate has no weight.
 */
final class HeatCount {
    private static final int MOST_CELLS = 500_000;
    private static final String KEPT = "SELECT tag, " + Rows.TIME_US + ", held_ms, track_x_mm, track_y_mm FROM kept";

    private final ReadConnection database;
    private final Survey survey;
    private final OptionalLong tagId;
    private final double cellM;
    private final Map<Square, double[]> seconds = new HashMap<>();

    private record Square(long column, long row) {}

    private record Held(long tagId, Sieve.Kept kept) {}

    /** A stretch of time, and how many times each of its seconds counts. */
    private record Piece(long fromMicros, long toMicros, int weight) {}

    HeatCount(ReadConnection database, Survey survey, OptionalLong tagId, double cellM) {
        this.database = database;
        this.survey = survey;
        this.tagId = tagId;
        this.cellM = cellM;
    }

    /**
     * A span of more than {@code mostWindows} is cut into a third as many runs, and one window at a random place stands
     * for each. A fixed place could fall in step with the site's shifts.
     */
    HeatMap count(int mostWindows) throws IOException {
        List<Coverage.Window> windows = survey.coverage().windows();
        double share = 1;
        if (windows.size() <= mostWindows) {
            add(windows, new Piece(survey.fromMicros(), survey.toMicros(), 1));
        } else {
            long runs = Math.max(1, mostWindows / 3);
            share = (double) runs / windows.size();
            SplittableRandom random = new SplittableRandom(0);
            for (long run = 0; run < runs; run++) {
                int first = (int) (run * windows.size() / runs);
                int end = (int) ((run + 1) * windows.size() / runs);
                addSample(windows, random.nextInt(first, end), end - first);
            }
        }
        List<HeatMap.Cell> cells = new ArrayList<>();
        seconds.forEach((square, sum) ->
                cells.add(new HeatMap.Cell((square.column + 0.5) * cellM, (square.row + 0.5) * cellM, sum[0])));
        cells.sort(Comparator.comparingDouble(HeatMap.Cell::y).thenComparingDouble(HeatMap.Cell::x));
        return new HeatMap(Optional.of(survey.extent()), cellM, share, cells);
    }

    /** A window answers for the time until the next recorded one, and needs those whose positions reach into it. */
    private void addSample(List<Coverage.Window> windows, int index, int weight) throws IOException {
        long startMicros = Times.windowStartMicros(windows.get(index).id());
        long endMicros = index + 1 < windows.size()
                ? Times.windowStartMicros(windows.get(index + 1).id())
                : Long.MAX_VALUE;
        int first = index;
        while (first > 0 && windows.get(first - 1).id() >= Times.window(startMicros - survey.silenceMicros())) {
            first--;
        }
        add(
                windows.subList(first, index + 1),
                new Piece(Math.max(startMicros, survey.fromMicros()), Math.min(endMicros, survey.toMicros()), weight));
    }

    private void add(List<Coverage.Window> windows, Piece piece) throws IOException {
        Map<Long, Sieve.Kept> latest = new HashMap<>();
        for (Coverage.Window window : windows) {
            for (Held next : read(window)) {
                Sieve.Kept before = latest.put(next.tagId, next.kept);
                if (before != null) {
                    credit(before, next.kept.micros(), piece);
                }
            }
        }
        latest.values().forEach(last -> credit(last, Long.MAX_VALUE, piece));
    }

    private void credit(Sieve.Kept kept, long nextMicros, Piece piece) {
        long micros = Math.min(Math.min(nextMicros, kept.micros() + kept.heldMicros()), piece.toMicros)
                - Math.max(kept.micros(), piece.fromMicros);
        if (micros > 0) {
            Square square = new Square(index(kept.xMm()), index(kept.yMm()));
            seconds.computeIfAbsent(square, unused -> new double[1])[0] += micros / 1e6 * piece.weight;
            if (seconds.size() > MOST_CELLS) {
                throw new BadInputException("the heat map has over " + MOST_CELLS + " cells; ask for larger ones");
            }
        }
    }

    private long index(double mm) {
        return (long) Math.floor(mm / (1000 * cellM));
    }

    /** Each tag's positions come oldest first. */
    private List<Held> read(Coverage.Window window) throws IOException {
        List<Held> held = window.sifted() ? kept(window) : sifted(window);
        if (!window.sifted()) {
            // The window may have been thinned meanwhile, or have been given late positions since it was.
            if (database.number("SELECT 1 FROM windows WHERE id = ? AND thinned", window.id())
                    .isPresent()) {
                held.addAll(kept(window));
                held.sort(Comparator.<Held>comparingLong(each -> each.kept.micros())
                        .thenComparingLong(each -> each.kept.heldMicros()));
            }
        }
        return held;
    }

    private List<Held> kept(Coverage.Window window) throws IOException {
        long first = Times.firstSlot(window.id());
        long last = Times.firstSlot(window.id() + 1) - 1;
        Sql.Row<Held> reader = row -> new Held(
                row.getLong(1),
                new Sieve.Kept(row.getLong(2), 1000 * row.getLong(3), row.getDouble(4), row.getDouble(5)));
        String order = " ORDER BY slot, tag, offset_us";
        return tagId.isPresent()
                ? database.list(
                        KEPT + " WHERE " + Rows.IN_SLOTS + " AND tag = ?3" + order,
                        reader,
                        first,
                        last,
                        tagId.getAsLong())
                : database.list(KEPT + " WHERE slot BETWEEN ? AND ?" + order, reader, first, last);
    }

    private List<Held> sifted(Coverage.Window window) throws IOException {
        List<Long> tagIds = tagId.isPresent()
                ? List.of(tagId.getAsLong())
                : database.list(
                        "SELECT tag FROM visits WHERE block = ?",
                        row -> row.getLong(1),
                        Times.block(Times.windowStartMicros(window.id())));
        List<Held> held = new ArrayList<>();
        for (long id : tagIds) {
            Sieve.sift(Sieve.samples(database, window.id(), id), survey.silenceMicros())
                    .forEach(kept -> held.add(new Held(id, kept)));
        }
        return held;
    }
}
