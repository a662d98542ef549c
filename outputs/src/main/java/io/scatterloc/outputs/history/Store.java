package io.scatterloc.outputs.history;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** The connection that writes. After any exception it is abandoned, and a new one is opened. */
final class Store {
    /** Readers hold a snapshot for one short statement, so this is ample for the log to be emptied. */
    private static final int BUSY_MILLIS = 100;

    private static final int MOST_CACHED_TAGS = 200_000;

    private final DatabaseFile file;
    private final Sql sql;
    private final Thinning thinning;
    private final Readings readings = new Readings();
    private final List<Optional<Object>> identity;
    private final Map<String, Visit> visits = new HashMap<>();
    private Retention retention;
    private long silenceMicros;

    private record Visit(long tagId, long block) {}

    private Store(DatabaseFile file, Sql sql, Retention retention) {
        this.file = file;
        this.sql = sql;
        this.retention = retention;
        thinning = new Thinning(sql);
        identity = file.identity();
    }

    static Store open(DatabaseFile file, Retention retention, Labels labels) throws IOException, SQLException {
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
            store.follow(retention, labels);
            return store;
        } catch (SQLException e) {
            sql.abandon(e);
            throw e;
        }
    }

    /** Takes other limits and names. */
    void follow(Retention limits, Labels names) throws SQLException {
        retention = limits;
        silenceMicros = names.silenceMicros();
        names.write(sql);
    }

    /** Inserts the rows in one transaction. Returns the number that were new. */
    int add(List<Position> positions, List<TagEvent> events) throws SQLException {
        emptyLogIfLong();
        int added = 0;
        sql.run("BEGIN IMMEDIATE");
        Set<Long> windows = new HashSet<>();
        for (Position position : positions) {
            windows.add(Times.window(Times.micros(position.time())));
            added += Rows.insert(sql, visit(position.tag(), position.time()), position, readings);
        }
        thinning.wrote(windows);
        for (TagEvent event : events) {
            Occupancy.outdate(sql, Times.micros(event.time()));
            added += Rows.insert(sql, visit(event.tag(), event.time()), event);
        }
        sql.run("COMMIT");
        return added;
    }

    /** Takes one step of sifting, of snapshots and of retention. Returns whether any had work to do. */
    boolean trim(OptionalLong nowMicros) throws SQLException {
        emptyLogIfLong();
        sql.run("BEGIN IMMEDIATE");
        boolean sifted = thinning.sift(silenceMicros);
        boolean noted = Occupancy.snapshotIfDue(sql);
        boolean trimmed = retention.step(sql, thinning, nowMicros);
        sql.run("COMMIT");
        if (trimmed) {
            visits.clear();
        }
        return sifted || noted || trimmed;
    }

    /** Finding the ends reads two whole slots, so a known span stands until retention has emptied its first slot. */
    Optional<History.Span> span(Optional<History.Span> known) throws SQLException {
        OptionalLong firstSlot = Rows.firstSlot(sql, Long.MIN_VALUE);
        return known.isPresent()
                        && firstSlot.equals(OptionalLong.of(
                                Times.slot(Times.micros(known.get().from()))))
                ? known
                : Rows.span(sql);
    }

    /** The open visits. Empty while snapshots are still to be made, since every event would have to be read. */
    Optional<Occupancy> occupancy() throws SQLException {
        return Occupancy.nextSnapshotMicros(sql).isPresent()
                ? Optional.empty()
                : Optional.of(Occupancy.before(sql, Times.micros(Instant.MAX)));
    }

    Optional<Instant> thinnedTo() throws SQLException {
        return Coverage.thinnedToMicros(sql).stream().mapToObj(Times::instant).findFirst();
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
            if (file.logBytes() > retention.mostLogBytes()) {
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
