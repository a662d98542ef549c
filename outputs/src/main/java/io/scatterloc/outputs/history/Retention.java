package io.scatterloc.outputs.history;

import io.scatterloc.model.service.HistorySettings;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;

/** Deletes the oldest rows, a few at a time, so that the writer is never held up for long. */
final class Retention {
    /** A step deletes more rows than a batch adds, or the database could grow faster than it is trimmed. */
    private static final int STEP_ROWS = 2 * History.BATCH_ROWS;

    private static final int STEP_PAGES = 64;
    private static final long LEAST_LOG_BYTES = 400_000;
    private static final long MOST_LOG_BYTES = 32_000_000;

    private final long maxAgeMicros;
    private final long logBytes;
    private final long databaseBytes;

    Retention(HistorySettings settings) {
        maxAgeMicros = Times.micros(settings.maxAge());
        logBytes = Math.max(LEAST_LOG_BYTES, Math.min(MOST_LOG_BYTES, settings.maxBytes() / 4));
        databaseBytes = Math.max(LEAST_LOG_BYTES, settings.maxBytes() - logBytes);
    }

    /** The part of the size limit that is set aside for the write-ahead log. */
    long logBytes() {
        return logBytes;
    }

    /** Takes one step, within the caller's transaction. Returns whether it deleted rows or freed pages. */
    boolean step(Sql sql, OptionalLong nowMicros) throws SQLException {
        long pageBytes = sql.pragma("page_size");
        long pages = sql.pragma("page_count");
        long freePages = sql.pragma("freelist_count");
        long beforeSlot =
                Times.slot(nowMicros.isPresent() ? nowMicros.getAsLong() - maxAgeMicros : Times.micros(Instant.MIN));
        if ((pages - freePages) * pageBytes > databaseBytes) {
            beforeSlot = Math.max(beforeSlot, slotAfterOldestRows(sql));
        }
        boolean deleted = deleteBefore(sql, beforeSlot);
        // Free pages are used again, so the file is cut only where it is too large.
        boolean shrink = freePages > 0 && pages * pageBytes > databaseBytes + logBytes / 8;
        if (shrink) {
            sql.run("PRAGMA incremental_vacuum(" + STEP_PAGES + ")");
        }
        return deleted || shrink;
    }

    private static long slotAfterOldestRows(Sql sql) throws SQLException {
        long endMicros = Times.micros(Instant.MAX);
        long positions = sql.number("SELECT slot FROM positions ORDER BY slot LIMIT 1 OFFSET ?", STEP_ROWS)
                .orElse(Times.slot(endMicros));
        long eventsMicros = sql.number("SELECT time_us FROM events ORDER BY time_us LIMIT 1 OFFSET ?", STEP_ROWS)
                .orElse(endMicros);
        return Math.min(positions, Times.slot(eventsMicros)) + 1;
    }

    private static boolean deleteBefore(Sql sql, long slot) throws SQLException {
        int rows = sql.update(
                "DELETE FROM positions WHERE (slot, tag, offset_us) IN"
                        + " (SELECT slot, tag, offset_us FROM positions WHERE slot < ? ORDER BY slot LIMIT ?)",
                slot,
                STEP_ROWS);
        rows += sql.update(
                "DELETE FROM events WHERE id IN (SELECT id FROM events WHERE time_us < ? ORDER BY time_us LIMIT ?)",
                Times.slotStartMicros(slot),
                STEP_ROWS);
        return rows + forgetTags(sql) > 0;
    }

    private static int forgetTags(Sql sql) throws SQLException {
        long endMicros = Times.micros(Instant.MAX);
        long oldestMicros = Math.min(
                Times.slotStartMicros(
                        sql.number("SELECT min(slot) FROM positions").orElse(Times.slot(endMicros))),
                sql.number("SELECT min(time_us) FROM events").orElse(endMicros));
        List<long[]> visits = sql.list(
                "SELECT tag, block FROM visits WHERE block < ? ORDER BY block LIMIT ?",
                row -> new long[] {row.getLong(1), row.getLong(2)},
                Times.block(oldestMicros),
                STEP_ROWS);
        for (long[] visit : visits) {
            sql.update("DELETE FROM visits WHERE tag = ? AND block = ?", visit[0], visit[1]);
            sql.update("DELETE FROM tags WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM visits WHERE tag = ?1)", visit[0]);
        }
        return visits.size();
    }
}
