package io.scatterloc.outputs.history;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.FixField;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How positions and events lie in rows. Lengths are whole millimetres, as in the API, which SQLite packs tightly. */
final class Rows {
    private static final List<FixField> FLAGS =
            FixField.ALL.stream().filter(FixField::isFlag).toList();
    private static final List<FixField> LENGTHS =
            FixField.ALL.stream().filter(field -> !field.isFlag()).toList();

    /** The lengths of the fix, and then those of the track: x_mm, ..., radius95_mm, track_x_mm, .... */
    private static final String LENGTH_COLUMNS = Stream.of("", "track_")
            .flatMap(prefix ->
                    LENGTHS.stream().map(field -> prefix + field.key().replaceFirst("_m$", "") + "_mm"))
            .collect(Collectors.joining(", "));

    /** The columns that the tables {@code positions} and {@code kept} share. */
    static final String COLUMNS = "slot, tag, offset_us, flags, " + LENGTH_COLUMNS + ", readings";

    private static final String INSERT = "INSERT OR IGNORE INTO positions (" + COLUMNS + ") VALUES (?, ?, ?, ?, ?"
            + ", ?".repeat(2 * LENGTHS.size()) + ")";

    /** The whole positions, and those that outlast thinning. A position may be in both. */
    static final List<String> TABLES = List.of("positions", "kept");

    static final String TIME_US = "((slot << " + Times.SLOT_BITS + ") + offset_us)";

    /** Counts from the first parameter to the second, as the table s. */
    static final String SLOTS = "WITH RECURSIVE s(n) AS (SELECT ?1 UNION ALL SELECT n + 1 FROM s WHERE n < ?2) ";

    /** Unlike BETWEEN, this lets SQLite seek one tag's rows in each slot. */
    static final String IN_SLOTS = "slot IN (" + SLOTS + "SELECT n FROM s)";

    static final String POSITION = TIME_US + ", flags, " + LENGTH_COLUMNS + ", " + Readings.COLUMNS;

    static final String EVENT = "time_us, hex, kind, zone, x_mm, y_mm, z_mm";

    private static final int FLAGS_COLUMN = 2;
    private static final int READINGS_COLUMN = FLAGS_COLUMN + 1 + 2 * LENGTHS.size();
    private static final long CALIBRATED = 1;
    private static final int FIX = 0;
    private static final int TRACK = 1;
    private static final long TRACK_MOVES = bit(FixField.MOVING, TRACK, true);

    private Rows() {}

    /** Inserts a position. Returns 1, or 0 if it was stored already. */
    static int insert(Sql sql, long tagId, Position position, Readings readings) throws SQLException {
        long micros = Times.micros(position.time());
        long slot = Times.slot(micros);
        long flags =
                (position.calibrated() ? CALIBRATED : 0) | flags(position.fix(), FIX) | flags(position.track(), TRACK);
        List<Object> values = new ArrayList<>(List.of(slot, tagId, micros - Times.slotStartMicros(slot), flags));
        LENGTHS.forEach(field -> values.add(mm(field.metres(position.fix()))));
        LENGTHS.forEach(field -> values.add(mm(field.metres(position.track()))));
        values.add(readings.encode(sql, position.values()));
        return sql.update(INSERT, values.toArray());
    }

    static int insert(Sql sql, long tagId, TagEvent event) throws SQLException {
        Point at = event.position();
        return sql.update(
                "INSERT OR IGNORE INTO events VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
                Times.micros(event.time()),
                tagId,
                event.kind().label(),
                event.zone().orElse(""),
                mm(at.x()),
                mm(at.y()),
                mm(at.z()));
    }

    /** Reads a row that begins with {@link #POSITION}. */
    static Position position(ResultSet row, String tag) throws SQLException {
        long flags = row.getLong(FLAGS_COLUMN);
        return new Position(
                Times.instant(row.getLong(1)),
                tag,
                fix(row, flags, FIX),
                fix(row, flags, TRACK),
                (flags & CALIBRATED) != 0,
                Readings.decode(row.getString(READINGS_COLUMN), row.getString(READINGS_COLUMN + 1)));
    }

    /** Reads a row that begins with {@link #EVENT}. */
    static TagEvent event(ResultSet row) throws SQLException {
        return new TagEvent(
                Times.instant(row.getLong(1)),
                row.getString(2),
                TagEvent.Kind.valueOf(row.getString(3).toUpperCase(Locale.ROOT)),
                Optional.of(row.getString(4)).filter(zone -> !zone.isEmpty()),
                new Point(metres(row, 5), metres(row, 6), metres(row, 7)));
    }

    static <E extends Exception> Optional<History.Span> span(Source<E> source) throws E {
        Optional<Instant> from = nearest(source, Times.micros(Instant.MIN), true);
        Optional<Instant> to = nearest(source, Times.micros(Instant.MAX), false);
        return from.flatMap(first -> to.map(last -> new History.Span(first, last)));
    }

    /** The time of the first position in the slots after that of a time, or of the last in those before it. */
    static <E extends Exception> Optional<Instant> nearest(Source<E> source, long micros, boolean after) throws E {
        String end = after ? "min" : "max";
        List<Instant> times = new ArrayList<>();
        for (String table : TABLES) {
            times.addAll(source.list(
                    "SELECT " + end + TIME_US + " FROM " + table + " WHERE slot = (SELECT " + end + "(slot) FROM "
                            + table + " WHERE slot " + (after ? ">" : "<") + " ?) GROUP BY slot",
                    row -> Times.instant(row.getLong(1)),
                    Times.slot(micros)));
        }
        return after ? times.stream().min(Instant::compareTo) : times.stream().max(Instant::compareTo);
    }

    /** The first slot from the given one on that has a position in either table. */
    static <E extends Exception> OptionalLong firstSlot(Source<E> source, long fromSlot) throws E {
        List<Long> slots = new ArrayList<>();
        for (String table : TABLES) {
            slots.addAll(source.list(
                    "SELECT slot FROM " + table + " WHERE slot >= ? ORDER BY slot LIMIT 1",
                    row -> row.getLong(1),
                    fromSlot));
        }
        return slots.stream().mapToLong(Long::longValue).min();
    }

    /** Deletes a table's first rows from one slot until just before another, and returns their number. */
    static int delete(Sql sql, String table, long fromSlot, long beforeSlot, int mostRows) throws SQLException {
        String range = " FROM " + table + " WHERE slot >= ?1 AND ";
        List<Object[]> end = sql.list(
                "SELECT slot, tag, offset_us" + range + "slot < ?2 ORDER BY slot, tag, offset_us LIMIT 1 OFFSET ?3",
                row -> new Object[] {fromSlot, row.getLong(1), row.getLong(2), row.getLong(3)},
                fromSlot,
                beforeSlot,
                mostRows);
        return end.isEmpty()
                ? sql.update("DELETE" + range + "slot < ?2", fromSlot, beforeSlot)
                : sql.update("DELETE" + range + "(slot, tag, offset_us) < (?2, ?3, ?4)", end.get(0));
    }

    static boolean trackMoves(long flags) {
        return (flags & TRACK_MOVES) != 0;
    }

    /**
     * Above {@link #CALIBRATED}, each flag has four bits: true for the fix and for the track, then false for each. Only
     * an optional flag sets the latter two, so that rows from before its time read as unknown.
     */
    private static long bit(FixField flag, int side, boolean value) {
        return 2L << (4 * FLAGS.indexOf(flag) + (value ? 0 : 2) + side);
    }

    private static long flags(Fix fix, int side) {
        long bits = 0;
        for (FixField flag : FLAGS) {
            if (flag.optional() ? flag.known().test(fix) : flag.isSet(fix)) {
                bits |= bit(flag, side, flag.isSet(fix));
            }
        }
        return bits;
    }

    private static Fix fix(ResultSet row, long flags, int side) throws SQLException {
        double[] lengths = new double[LENGTHS.size()];
        for (int i = 0; i < lengths.length; i++) {
            lengths[i] = metres(row, FLAGS_COLUMN + 1 + side * lengths.length + i);
        }
        return FixField.read(field -> {
            if (!field.isFlag()) {
                return lengths[LENGTHS.indexOf(field)];
            }
            if ((flags & bit(field, side, true)) != 0) {
                return 1;
            }
            return field.optional() && (flags & bit(field, side, false)) == 0 ? Double.NaN : 0;
        });
    }

    /** SQLite stores a whole double as an integer, an infinity as it is, and NaN as NULL. */
    private static double mm(double metres) {
        return Math.rint(metres * 1000);
    }

    private static double metres(ResultSet row, int column) throws SQLException {
        double mm = row.getDouble(column);
        return mm == 0 && row.wasNull() ? Double.NaN : mm / 1000;
    }
}
