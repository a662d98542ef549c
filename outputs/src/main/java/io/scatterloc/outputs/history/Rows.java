package io.scatterloc.outputs.history;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.site.Point;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;

/** How positions and events lie in rows. Lengths are whole millimetres, as in the API, which SQLite packs tightly. */
final class Rows {
    static final String TIME_US = "((slot << " + Times.SLOT_BITS + ") + offset_us)";
    static final String POSITION = TIME_US + ", flags, x_mm, y_mm, z_mm, radius95_mm,"
            + " track_x_mm, track_y_mm, track_z_mm, track_radius95_mm";
    static final String EVENT = "time_us, hex, kind, zone, x_mm, y_mm, z_mm";

    private static final int CALIBRATED = 1;
    private static final int AMBIGUOUS = 2;
    private static final int TRACK_AMBIGUOUS = 4;

    private Rows() {}

    /** Returns 0 if it was there already, and otherwise 1. */
    static int insert(Sql sql, long tagId, Position position) throws SQLException {
        long micros = Times.micros(position.time());
        long slot = Times.slot(micros);
        Fix fix = position.fix();
        Fix track = position.track();
        int flags = (position.calibrated() ? CALIBRATED : 0)
                | (fix.ambiguous() ? AMBIGUOUS : 0)
                | (track.ambiguous() ? TRACK_AMBIGUOUS : 0);
        return sql.update(
                "INSERT OR IGNORE INTO positions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                slot,
                tagId,
                micros - Times.slotStartMicros(slot),
                flags,
                mm(fix.position().x()),
                mm(fix.position().y()),
                mm(fix.position().z()),
                mm(fix.radius95M()),
                mm(track.position().x()),
                mm(track.position().y()),
                mm(track.position().z()),
                mm(track.radius95M()));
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

    /** From a row that begins with {@link #POSITION}. */
    static Position position(ResultSet row, String tag) throws SQLException {
        int flags = row.getInt(2);
        return new Position(
                Times.instant(row.getLong(1)),
                tag,
                new Fix(point(row, 3), metres(row, 6), (flags & AMBIGUOUS) != 0),
                new Fix(point(row, 7), metres(row, 10), (flags & TRACK_AMBIGUOUS) != 0),
                (flags & CALIBRATED) != 0);
    }

    /** From a row that begins with {@link #EVENT}. */
    static TagEvent event(ResultSet row) throws SQLException {
        return new TagEvent(
                Times.instant(row.getLong(1)),
                row.getString(2),
                TagEvent.Kind.valueOf(row.getString(3).toUpperCase(Locale.ROOT)),
                Optional.of(row.getString(4)).filter(zone -> !zone.isEmpty()),
                point(row, 5));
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

    /** SQLite stores a whole double as an integer, an infinity as it is, and NaN as NULL. */
    private static double mm(double metres) {
        return Math.rint(metres * 1000);
    }

    private static Point point(ResultSet row, int column) throws SQLException {
        return new Point(metres(row, column), metres(row, column + 1), metres(row, column + 2));
    }

    private static double metres(ResultSet row, int column) throws SQLException {
        double mm = row.getDouble(column);
        return mm == 0 && row.wasNull() ? Double.NaN : mm / 1000;
    }
}
