package io.scatterloc.outputs.history;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.FixField;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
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

    private static final String INSERT = "INSERT OR IGNORE INTO positions (slot, tag, offset_us, flags, "
            + LENGTH_COLUMNS + ") VALUES (?, ?, ?, ?" + ", ?".repeat(2 * LENGTHS.size()) + ")";

    static final String TIME_US = "((slot << " + Times.SLOT_BITS + ") + offset_us)";

    /** Every column is asked for, and none by name, since a database of an older version lacks the later ones. */
    static final String POSITION = TIME_US + ", positions.*";

    static final String EVENT = "time_us, hex, kind, zone, x_mm, y_mm, z_mm";

    private static final int FLAGS_COLUMN = 5;

    /** Version 1 has so many lengths of the fix, and then those of the track. Each later length adds a pair of columns. */
    private static final int FIRST_LENGTHS = 4;

    private static final long CALIBRATED = 1;
    private static final int FIX = 0;
    private static final int TRACK = 1;

    private Rows() {}

    /** Inserts a position. Returns 1, or 0 if it was stored already. */
    static int insert(Sql sql, long tagId, Position position) throws SQLException {
        long micros = Times.micros(position.time());
        long slot = Times.slot(micros);
        long flags =
                (position.calibrated() ? CALIBRATED : 0) | flags(position.fix(), FIX) | flags(position.track(), TRACK);
        List<Object> values = new ArrayList<>(List.of(slot, tagId, micros - Times.slotStartMicros(slot), flags));
        LENGTHS.forEach(field -> values.add(mm(field.metres(position.fix()))));
        LENGTHS.forEach(field -> values.add(mm(field.metres(position.track()))));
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
                (flags & CALIBRATED) != 0);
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

    static Optional<History.Span> span(Sql sql) throws SQLException {
        OptionalLong from =
                sql.number("SELECT min" + TIME_US + " FROM positions WHERE slot = (SELECT min(slot) FROM positions)");
        OptionalLong to =
                sql.number("SELECT max" + TIME_US + " FROM positions WHERE slot = (SELECT max(slot) FROM positions)");
        return from.isPresent() && to.isPresent()
                ? Optional.of(new History.Span(Times.instant(from.getAsLong()), Times.instant(to.getAsLong())))
                : Optional.empty();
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
            int column = FLAGS_COLUMN + 1 + (i < FIRST_LENGTHS ? side * FIRST_LENGTHS + i : 2 * i + side);
            lengths[i] = i < FIRST_LENGTHS || isLength(row.getMetaData(), column) ? metres(row, column) : Double.NaN;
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

    private static boolean isLength(ResultSetMetaData columns, int column) throws SQLException {
        return column <= columns.getColumnCount()
                && columns.getColumnName(column).endsWith("_mm");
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
