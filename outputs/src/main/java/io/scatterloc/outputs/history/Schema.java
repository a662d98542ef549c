package io.scatterloc.outputs.history;

import java.sql.SQLException;
import java.util.List;

/** The tables, and the steps from each version of them to the next. */
final class Schema {
    /** "SLOC" in ASCII. */
    static final int APPLICATION_ID = 0x534c4f43;

    /**
     * Positions are ordered by slot before tag. Ordered by tag alone, each commit would rewrite a page for every tag;
     * by time alone, a tag's trail would need an index as large as the table. Visits say which blocks are worth
     * searching for a tag.
     */
    private static final String VERSION_1 = """
            CREATE TABLE tags (id INTEGER PRIMARY KEY AUTOINCREMENT, hex TEXT NOT NULL UNIQUE);
            CREATE TABLE names (hex TEXT PRIMARY KEY, name TEXT NOT NULL) WITHOUT ROWID;
            CREATE TABLE visits (tag INTEGER, block INTEGER, PRIMARY KEY (tag, block)) WITHOUT ROWID;
            CREATE INDEX visits_by_block ON visits (block);
            CREATE TABLE positions (
                slot INTEGER, tag INTEGER, offset_us INTEGER, flags INTEGER NOT NULL,
                x_mm INTEGER, y_mm INTEGER, z_mm INTEGER, radius95_mm INTEGER,
                track_x_mm INTEGER, track_y_mm INTEGER, track_z_mm INTEGER, track_radius95_mm INTEGER,
                PRIMARY KEY (slot, tag, offset_us)) WITHOUT ROWID;
            CREATE TABLE events (
                id INTEGER PRIMARY KEY, time_us INTEGER NOT NULL, tag INTEGER NOT NULL,
                kind TEXT NOT NULL, zone TEXT NOT NULL, x_mm INTEGER, y_mm INTEGER, z_mm INTEGER,
                UNIQUE (tag, time_us, kind, zone));
            CREATE INDEX events_by_time ON events (time_us);
            """;

    /**
     * The tables stay as they are, but events may now be of the kinds move and rest. The version keeps an older release,
     * which would fail on such a row, from opening the file.
     */
    private static final String VERSION_2 = "";

    private static final String VERSION_3 = """
            ALTER TABLE positions ADD COLUMN height95_mm INTEGER;
            ALTER TABLE positions ADD COLUMN track_height95_mm INTEGER;
            """;

    /** A block has 16 windows, and may have positions in any of them. */
    private static final String UNSIFTED_WINDOWS = """
            WITH RECURSIVE
                b(n) AS (SELECT min(block) FROM visits
                    UNION ALL SELECT (SELECT min(block) FROM visits WHERE block > n) FROM b WHERE n IS NOT NULL),
                w(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM w WHERE i < 15)
            INSERT INTO windows (id) SELECT 16 * n + i FROM b, w WHERE n IS NOT NULL;
            """;

    /** They are new in version 4. {@link Thinning} and {@link Occupancy} fill them later, a step at a time. */
    private static final String THINNING_TABLES = """
            CREATE TABLE kept (
                slot INTEGER, tag INTEGER, offset_us INTEGER, flags INTEGER NOT NULL,
                x_mm INTEGER, y_mm INTEGER, z_mm INTEGER, radius95_mm INTEGER,
                track_x_mm INTEGER, track_y_mm INTEGER, track_z_mm INTEGER, track_radius95_mm INTEGER,
                height95_mm INTEGER, track_height95_mm INTEGER, readings TEXT, held_ms INTEGER NOT NULL,
                PRIMARY KEY (slot, tag, offset_us)) WITHOUT ROWID;
            CREATE TABLE windows (
                id INTEGER PRIMARY KEY, slots INTEGER NOT NULL DEFAULT 0, after_tag INTEGER DEFAULT 0,
                thinned INTEGER NOT NULL DEFAULT 0);
            CREATE INDEX windows_to_sift ON windows (id) WHERE after_tag IS NOT NULL;
            CREATE INDEX windows_thinned ON windows (id) WHERE thinned;
            CREATE TABLE occupancy (time_us INTEGER PRIMARY KEY, base INTEGER NOT NULL, visits TEXT NOT NULL);
            CREATE TABLE zones (id TEXT PRIMARY KEY, name TEXT NOT NULL) WITHOUT ROWID;
            CREATE TABLE fields (id INTEGER PRIMARY KEY, names TEXT NOT NULL UNIQUE);
            CREATE TABLE rules (silence_us INTEGER NOT NULL);
            """ + UNSIFTED_WINDOWS;

    /** No position or event is read or rewritten, so the step takes no longer for a large file. */
    private static final String VERSION_4 = "ALTER TABLE positions ADD COLUMN readings TEXT;" + THINNING_TABLES;

    /** Step n leads from version n to n + 1. A released step never changes: a new version appends one. */
    private static final List<String> MIGRATIONS = List.of(VERSION_1, VERSION_2, VERSION_3, VERSION_4);

    static final int VERSION = MIGRATIONS.size();

    /** A database of this version or later can be read without being migrated, which a reader may not do. */
    static final int OLDEST_READABLE = 1;

    private Schema() {}

    /** Makes an older database look like a current one to this connection alone, with temporary tables in memory. */
    static void standIn(Sql sql) throws SQLException {
        long version = sql.pragma("user_version");
        if (version >= OLDEST_READABLE && version < 4) {
            sql.run(THINNING_TABLES.replace("CREATE TABLE", "CREATE TEMP TABLE"));
            sql.run("CREATE TEMP VIEW positions AS SELECT slot, tag, offset_us, flags, x_mm, y_mm, z_mm, radius95_mm,"
                    + " track_x_mm, track_y_mm, track_z_mm, track_radius95_mm, NULL AS readings, "
                    + (version < 3 ? "NULL AS height95_mm, NULL AS" : "height95_mm,")
                    + " track_height95_mm FROM main.positions");
        }
    }

    static void migrate(Sql sql) throws SQLException {
        for (int version = (int) sql.pragma("user_version"); version < VERSION; version++) {
            sql.run("BEGIN IMMEDIATE");
            sql.run(MIGRATIONS.get(version));
            sql.run("PRAGMA application_id = " + APPLICATION_ID);
            sql.run("PRAGMA user_version = " + (version + 1));
            sql.run("COMMIT");
        }
    }
}
