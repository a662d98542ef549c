package io.scatterloc.outputs.history;

import io.scatterloc.model.service.HistorySettings;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;

/**
 * Deletes what is too old. For room it thins the oldest rows, and deletes them only when all are thinned. It takes a
 * few rows at a time, so that the writer is never held up for long.
 */
final class Retention {
    /** A step deletes more rows than a batch adds, or the database could grow faster than it is trimmed. */
    private static final int STEP_ROWS = 2 * History.BATCH_ROWS;

    private static final int STEP_PAGES = 64;
    private static final long LEAST_LOG_BYTES = 400_000;
    private static final long MOST_LOG_BYTES = 32_000_000;

    private final long maxAgeMicros;
    private final long logBytes;
    private final long mostLogBytes;
    private final long databaseBytes;

    Retention(HistorySettings settings) {
        maxAgeMicros = Times.micros(settings.maxAge());
        logBytes = Math.max(LEAST_LOG_BYTES, Math.min(MOST_LOG_BYTES, settings.maxBytes() / 4));
        mostLogBytes = Math.max(logBytes, settings.maxBytes() / 10);
        databaseBytes = Math.max(LEAST_LOG_BYTES, settings.maxBytes() - logBytes);
    }

    /** The part of the size limit that is set aside for the write-ahead log. */
    long logBytes() {
        return logBytes;
    }

    /** How far the log may grow while another program, such as a backup, keeps it from being emptied. */
    long mostLogBytes() {
        return mostLogBytes;
    }

    /** Takes one step, within the caller's transaction. Returns whether it deleted rows or freed pages. */
    boolean step(Sql sql, Thinning thinning, OptionalLong nowMicros) throws SQLException {
        long pageBytes = sql.pragma("page_size");
        long pages = sql.pragma("page_count");
        long freePages = sql.pragma("freelist_count");
        long beforeSlot =
                Times.slot(nowMicros.isPresent() ? nowMicros.getAsLong() - maxAgeMicros : Times.micros(Instant.MIN));
        boolean full = (pages - freePages) * pageBytes > databaseBytes;
        boolean thinned = full && thinning.thin(STEP_ROWS);
        if (full && !thinned) {
            beforeSlot = Math.max(beforeSlot, slotAfterOldestRows(sql));
        }
        boolean deleted = deleteBefore(sql, beforeSlot);
        // Free pages are used again, so the file is cut only where it is too large.
        boolean shrink = freePages > 0 && pages * pageBytes > databaseBytes + logBytes / 8;
        if (shrink) {
            sql.run("PRAGMA incremental_vacuum(" + STEP_PAGES + ")");
        }
        return thinned || deleted || shrink;
    }

    private static long slotAfterOldestRows(Sql sql) throws SQLException {
        long slot = Times.slot(eventsAfterStep(sql));
        for (String table : Rows.TABLES) {
            slot = Math.min(
                    slot,
                    sql.number("SELECT slot FROM " + table + " ORDER BY slot LIMIT 1 OFFSET ?", STEP_ROWS)
                            .orElse(slot));
        }
        return slot + 1;
    }

    private static long eventsAfterStep(Sql sql) throws SQLException {
        return sql.number("SELECT time_us FROM events ORDER BY time_us LIMIT 1 OFFSET ?", STEP_ROWS)
                .orElse(Times.micros(Instant.MAX));
    }

    private static boolean deleteBefore(Sql sql, long slot) throws SQLException {
        int rows = 0;
        for (String table : Rows.TABLES) {
            rows += Rows.delete(sql, table, Long.MIN_VALUE, slot, STEP_ROWS);
        }
        long beforeMicros = Times.slotStartMicros(slot);
        if (sql.number("SELECT min(time_us) FROM events").orElse(beforeMicros) < beforeMicros) {
            rows += Occupancy.forgetBefore(sql, Math.min(beforeMicros, eventsAfterStep(sql) + 1));
        }
        return rows + forgetTags(sql) > 0;
    }

    private static int forgetTags(Sql sql) throws SQLException {
        long endMicros = Times.micros(Instant.MAX);
        long oldestSlot = Rows.firstSlot(sql, Long.MIN_VALUE).orElse(Times.slot(endMicros));
        long oldestMicros = Math.min(
                Times.slotStartMicros(oldestSlot),
                sql.number("SELECT min(time_us) FROM events").orElse(endMicros));
        sql.update("DELETE FROM windows WHERE id < ?", Times.windowOfSlot(oldestSlot));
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
