-- A database as schema version 2 left it. Never edit this: every later release must open it.
PRAGMA auto_vacuum = INCREMENTAL;
PRAGMA journal_mode = WAL;
PRAGMA application_id = 1397509955;
PRAGMA user_version = 2;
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
INSERT INTO tags VALUES (1, '0a');
INSERT INTO names VALUES ('0a', 'Pallet 7');
INSERT INTO visits VALUES (1, 367368);
INSERT INTO positions VALUES (188092803, 1, 8011777, 5, 1000, -2000, 3, 400, 5000, 6000, 0, 70);
INSERT INTO events VALUES (1, 1577836800000001, 1, 'enter', 'dock', 1500, -2000, 0);
INSERT INTO events VALUES (2, 1577836800000001, 1, 'move', '', 1500, -2000, 0);
