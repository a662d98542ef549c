package io.scatterloc.outputs.history;

import java.sql.SQLException;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Thins in two stages. Soon after a window has been written, its {@link Sieve} copies a few positions to the table
 * {@code kept}, which also serves heat maps. When room is needed, the oldest window loses its rows in {@code
 * positions}. Each step is short, runs in the caller's transaction, and leaves its progress in the database.
 */
final class Thinning {
    /** A step sifts more rows than a batch adds, so that a backlog shrinks. */
    private static final int STEP_ROWS = 4 * History.BATCH_ROWS;

    /** Looking for a tag in a window costs about as much as reading this many rows. */
    private static final int SEARCH_ROWS = 32;

    private static final String KEEP = "INSERT OR REPLACE INTO kept (" + Rows.COLUMNS + ", held_ms) SELECT "
            + Rows.COLUMNS + ", ? FROM positions WHERE slot = ? AND tag = ? AND offset_us = ?";

    private final Sql sql;
    private Set<Long> writing = Set.of();

    private record Pending(long window, long afterTag, boolean thinned) {}

    Thinning(Sql sql) {
        this.sql = sql;
    }

    /** Notes the windows of the latest batch. They are sifted, or sifted again, once the writer has left them. */
    void wrote(Set<Long> windows) throws SQLException {
        for (long window : windows) {
            sql.update(
                    "INSERT INTO windows (id) VALUES (?) ON CONFLICT DO UPDATE SET after_tag = 0"
                            + " WHERE after_tag IS NOT 0",
                    window);
        }
        writing = windows.isEmpty() ? writing : windows;
    }

    /** Sifts a few tags of the oldest window that needs it. Returns whether there was one. */
    boolean sift(long silenceMicros) throws SQLException {
        List<Pending> oldest = sql.list(
                "SELECT id, after_tag, thinned FROM windows WHERE after_tag IS NOT NULL ORDER BY id LIMIT ?",
                row -> new Pending(row.getLong(1), row.getLong(2), row.getBoolean(3)),
                writing.size() + 1);
        for (Pending pending : oldest) {
            if (!writing.contains(pending.window)) {
                sift(pending, silenceMicros);
                return true;
            }
        }
        return false;
    }

    private void sift(Pending pending, long silenceMicros) throws SQLException {
        long window = pending.window;
        if (pending.afterTag == 0) {
            sql.update("UPDATE windows SET slots = slots | ? WHERE id = ?", Coverage.wholeSlots(sql, window), window);
            if (sql.update("DELETE FROM windows WHERE id = ? AND slots = 0", window) > 0) {
                return;
            }
        }
        long tagId = pending.afterTag;
        for (int rows = 0; rows < STEP_ROWS; ) {
            OptionalLong next = sql.number(
                    "SELECT tag FROM visits WHERE block = ? AND tag > ? ORDER BY tag LIMIT 1",
                    Times.block(Times.windowStartMicros(window)),
                    tagId);
            if (next.isEmpty()) {
                sql.update("UPDATE windows SET after_tag = NULL WHERE id = ?", window);
                return;
            }
            tagId = next.getAsLong();
            rows += SEARCH_ROWS + keep(pending, tagId, silenceMicros);
        }
        sql.update("UPDATE windows SET after_tag = ? WHERE id = ?", tagId, window);
    }

    /** Returns the number of rows read. */
    private int keep(Pending pending, long tagId, long silenceMicros) throws SQLException {
        List<Sieve.Sample> samples = Sieve.samples(sql, pending.window, tagId);
        // An earlier choice can be replaced only while all that it was made from is still there.
        if (!pending.thinned) {
            sql.update(
                    "DELETE FROM kept WHERE " + Rows.IN_SLOTS + " AND tag = ?3",
                    Times.firstSlot(pending.window),
                    Times.firstSlot(pending.window + 1) - 1,
                    tagId);
        }
        for (Sieve.Kept kept : Sieve.sift(samples, silenceMicros)) {
            long slot = Times.slot(kept.micros());
            // Rounding up leaves no gap before the next kept position.
            long heldMillis = (kept.heldMicros() + 999) / 1000;
            sql.update(KEEP, heldMillis, slot, tagId, kept.micros() - Times.slotStartMicros(slot));
        }
        return samples.size();
    }

    /**
     * Deletes some of the oldest whole positions, or waits for their window to be sifted. Returns false if there is
     * nothing left to thin.
     */
    boolean thin(int mostRows) throws SQLException {
        OptionalLong slot = sql.number("SELECT min(slot) FROM positions");
        while (slot.isPresent() && writing.contains(Times.windowOfSlot(slot.getAsLong()))) {
            slot = sql.number(
                    "SELECT min(slot) FROM positions WHERE slot >= ?",
                    Times.firstSlot(Times.windowOfSlot(slot.getAsLong()) + 1));
        }
        if (slot.isEmpty()) {
            return false;
        }
        long window = Times.windowOfSlot(slot.getAsLong());
        // A window is unknown only if another program wrote its rows.
        sql.update("INSERT OR IGNORE INTO windows (id) VALUES (?)", window);
        if (sql.update("UPDATE windows SET thinned = 1 WHERE id = ? AND after_tag IS NULL", window) > 0) {
            Rows.delete(sql, "positions", slot.getAsLong(), Times.firstSlot(window + 1), mostRows);
        }
        return true;
    }
}
