package io.scatterloc.outputs.history;

import io.scatterloc.model.service.EventSettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import java.sql.SQLException;
import java.util.Map;
import java.util.stream.Collectors;

/** What history keeps of the site file, so that it can be read without one. */
record Labels(Map<String, String> tagNames, Map<String, String> zoneNames, long silenceMicros) {
    static final long USUAL_SILENCE_MICROS = Times.micros(EventSettings.DEFAULT.silence());

    static Labels of(Services services) {
        return new Labels(
                services.tagNames(),
                services.zones().stream().collect(Collectors.toMap(Zone::id, Zone::name)),
                Times.micros(services.events().silence()));
    }

    static <E extends Exception> Labels read(Source<E> source) throws E {
        return new Labels(names(source, "names"), names(source, "zones"), silenceMicros(source));
    }

    static <E extends Exception> long silenceMicros(Source<E> source) throws E {
        return source.list("SELECT silence_us FROM rules", row -> row.getLong(1)).stream()
                .findFirst()
                .orElse(USUAL_SILENCE_MICROS);
    }

    /** A zone that has left the site file keeps its last name, for the visits that it had. */
    void write(Sql sql) throws SQLException {
        sql.run("BEGIN IMMEDIATE; DELETE FROM names; DELETE FROM rules");
        for (Map.Entry<String, String> entry : tagNames.entrySet()) {
            sql.update("INSERT INTO names VALUES (?, ?)", entry.getKey(), entry.getValue());
        }
        for (Map.Entry<String, String> entry : zoneNames.entrySet()) {
            sql.update("INSERT OR REPLACE INTO zones VALUES (?, ?)", entry.getKey(), entry.getValue());
        }
        sql.update("INSERT INTO rules VALUES (?)", silenceMicros);
        sql.run("COMMIT");
    }

    private static <E extends Exception> Map<String, String> names(Source<E> source, String table) throws E {
        return source.list("SELECT * FROM " + table, row -> Map.entry(row.getString(1), row.getString(2))).stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
}
