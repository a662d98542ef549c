package io.scatterloc.outputs.history;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** The connection that writes. After any exception it is abandoned, and a new one is opened. */
final class Store {
    /** Readers hold a snapshot for one short statement, so this is ample for the log to be emptied. */
    private static final int BUSY_MILLIS = 100;

    private static final int MOST_CACHED_TAGS = 200_000;

    private final DatabaseFile file;
    private final Sql sql;
    private final Retention retention;
    private final List<Optional<Object>> identity;
    private final Map<String, Visit> visits = new HashMap<>();

    private record Visit(long tagId, long block) {}

    private Store(DatabaseFile file, Sql sql, Retention retention) {
        this.file = file;
        this.sql = sql;
        this.retention = retention;
        identity = file.identity();
    }

    static Store open(DatabaseFile file, Retention retention, Map<String, String> tagNames)
            throws IOException, SQLException {
        file.prepare();
        int version = file.inspect();
        if (Files.exists(file.path()) && !Files.isWritable(file.path())) {
            throw new BadInputException(file.path() + " is not writable; check its owner and mode");
        }
        Sql sql = Sql.open(file.path(), Sql.Access.WRITE, BUSY_MILLIS);
        try {
            if (version == 0) {
                sql.run("PRAGMA auto_vacuum = INCREMENTAL");
            }
            sql.run("PRAGMA journal_mode = WAL");
            sql.run("PRAGMA synchronous = NORMAL");
            sql.run("PRAGMA wal_autocheckpoint = 0");
            Schema.migrate(sql);
            // A read opens the write-ahead log, whose identity the store notes.
            sql.pragma("user_version");
            Store store = new Store(file, sql, retention);
            store.emptyLogIfLong();
            store.name(tagNames);
            return store;
        } catch (SQLException e) {
            sql.abandon(e);
            throw e;
        }
    }

    private void name(Map<String, String> tagNames) throws SQLException {
        sql.run("BEGIN IMMEDIATE");
        sql.run("DELETE FROM names");
        for (Map.Entry<String, String> entry : tagNames.entrySet()) {
            sql.update("INSERT INTO names VALUES (?, ?)", entry.getKey(), entry.getValue());
        }
        sql.run("COMMIT");
    }

    /** Inserts the rows in one transaction. Returns the number that were new. */
    int add(List<Position> positions, List<TagEvent> events) throws SQLException {
        emptyLogIfLong();
        int added = 0;
        sql.run("BEGIN IMMEDIATE");
        for (Position position : positions) {
            added += Rows.insert(sql, visit(position.tag(), position.time()), position);
        }
        for (TagEvent event : events) {
            added += Rows.insert(sql, visit(event.tag(), event.time()), event);
        }
        sql.run("COMMIT");
        return added;
    }

    /** Takes one step of retention. Returns whether it deleted rows or freed pages. */
    boolean trim(OptionalLong nowMicros) throws SQLException {
        emptyLogIfLong();
        sql.run("BEGIN IMMEDIATE");
        boolean trimmed = retention.step(sql, nowMicros);
        sql.run("COMMIT");
        if (trimmed) {
            visits.clear();
        }
        return trimmed;
    }

    /** Finding the ends reads two whole slots, so a known span stands until retention has emptied its first slot. */
    Optional<History.Span> span(Optional<History.Span> known) throws SQLException {
        OptionalLong firstSlot = sql.number("SELECT min(slot) FROM positions");
        return known.isPresent()
                        && firstSlot.equals(OptionalLong.of(
                                Times.slot(Times.micros(known.get().from()))))
                ? known
                : Rows.span(sql);
    }

    private long visit(String tag, Instant time) throws SQLException {
        long block = Times.block(Times.micros(time));
        Visit known = visits.get(tag);
        if (known != null && known.block() == block) {
            return known.tagId();
        }
        OptionalLong found = sql.number("SELECT id FROM tags WHERE hex = ?", tag);
        if (found.isEmpty()) {
            sql.update("INSERT INTO tags (hex) VALUES (?)", tag);
            found = sql.number("SELECT last_insert_rowid()");
        }
        long tagId = found.orElseThrow();
        sql.update("INSERT OR IGNORE INTO visits VALUES (?, ?)", tagId, block);
        if (visits.size() >= MOST_CACHED_TAGS) {
            visits.clear();
        }
        visits.put(tag, new Visit(tagId, block));
        return tagId;
    }

    /** SQLite's own checkpoints never wait, so readers that follow one another closely could starve them. */
    private void emptyLogIfLong() throws SQLException {
        if (file.logBytes() > retention.logBytes() / 4) {
            checkpoint();
            if (file.logBytes() > retention.logBytes()) {
                throw new SQLException("another program has kept a transaction open for too long");
            }
        }
    }

    /** Whether the database or its log has been deleted or moved. SQLite would go on writing to it without a word. */
    boolean displaced() {
        return !file.identity().equals(identity);
    }

    /** Empties the log into the database, wherever that now is, so that one that was moved away is whole. */
    void checkpoint() throws SQLException {
        sql.pragma("wal_checkpoint(TRUNCATE)");
    }

    void close() throws SQLException {
        sql.close();
    }

    void abandon(Exception failure) {
        sql.abandon(failure);
    }
}
