package io.scatterloc.model.result;

import io.scatterloc.model.site.Point;
import java.time.Instant;
import java.util.List;

/**
 * What the events so far have said of a tag that has appeared and not yet fallen silent. A later run starts from it, so
 * that it neither repeats those events nor leaves out the ones that end them.
 *
 * @param time of its latest position
 * @param zones the ids of those that it has entered and not left
 * @param moving whether it has moved and not come to rest
 */
public record Whereabouts(String tag, Instant time, Point position, List<String> zones, boolean moving) {
    public Whereabouts {
        zones = List.copyOf(zones);
    }
}
