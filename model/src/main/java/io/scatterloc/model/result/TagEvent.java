package io.scatterloc.model.result;

import io.scatterloc.model.site.Point;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;

/**
 * A change in where a tag is, or in whether it is heard or moves.
 *
 * @param zone the zone's id, when entering or leaving
 * @param position the tag's latest track
 */
public record TagEvent(Instant time, String tag, Kind kind, Optional<String> zone, Point position) implements Notice {
    /** What happened. */
    public enum Kind {
        APPEAR,
        SILENT,
        ENTER,
        EXIT,
        /** The tag was at rest or had just appeared, and has moved. */
        MOVE,
        /** The tag has lain still for a while since its {@link #MOVE}. */
        REST;

        /** Whether the outputs keep such events apart, since programs that predate them know only the other kinds. */
        public boolean isMotion() {
            return this == MOVE || this == REST;
        }

        /** The name in files, topics and the API. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
