package io.scatterloc.localization;

import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.result.TagEvent.Kind;
import io.scatterloc.model.service.EventSettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import io.scatterloc.model.site.Point;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What is held of one tag between its appearing and its falling silent. A tag enters a zone at the edge and leaves it
 * only beyond a margin, and either must last; so noise at the edge does not flap.
 *
 * @param inside the ids of the zones that it is in
 * @param crossing since when it has been on the other side of a zone's threshold, by zone id
 */
public record Presence(String tag, Instant time, Point position, Set<String> inside, Map<String, Instant> crossing) {
    /** The margin is at least this share of the track's radius, so that it grows with the error. */
    private static final double RADIUS_SHARE = 0.5;

    /** Returns the state after a position. {@code before} is null if the tag has just appeared. */
    public static Presence after(
            @Nullable Presence before, Position seen, Services services, Consumer<TagEvent> events) {
        Point at = seen.track().position();
        Presence now = services.zones().isEmpty()
                ? new Presence(seen.tag(), seen.time(), at, Set.of(), Map.of())
                : new Presence(seen.tag(), seen.time(), at, new TreeSet<>(), new TreeMap<>());
        if (before == null) {
            events.accept(now.event(seen.time(), Kind.APPEAR, null));
        }
        Set<String> wasInside = before == null ? Set.of() : before.inside;
        EventSettings rules = services.events();
        double marginM = Math.max(rules.marginM(), RADIUS_SHARE * seen.track().radius95M());
        List<TagEvent> entries = new ArrayList<>();
        for (Zone zone : services.zones()) {
            boolean was = wasInside.contains(zone.id());
            boolean is = zone.depthM(at) > (was ? -marginM : 0);
            if (is != was) {
                Instant since = before == null ? seen.time() : before.crossing.getOrDefault(zone.id(), seen.time());
                if (Duration.between(since, seen.time()).abs().compareTo(rules.dwell()) < 0) {
                    now.crossing.put(zone.id(), since);
                    is = was;
                } else if (is) {
                    entries.add(now.event(seen.time(), Kind.ENTER, zone.id()));
                } else {
                    events.accept(now.event(seen.time(), Kind.EXIT, zone.id()));
                }
            }
            if (is) {
                now.inside.add(zone.id());
            }
        }
        // A zone that has been taken out of the site file since the state was stored.
        for (String id : wasInside) {
            if (!hasZone(services, id)) {
                events.accept(now.event(seen.time(), Kind.EXIT, id));
            }
        }
        entries.forEach(events); // After the exits, as one leaves a room before entering the next.
        return now;
    }

    /** Returns the state after a position that cannot be trusted: the tag is heard, and stays in the zones that it was in. */
    static Presence held(@Nullable Presence before, Position seen, Consumer<TagEvent> events) {
        if (before != null) {
            return new Presence(before.tag, seen.time(), before.position, before.inside, Map.of());
        }
        Presence now = new Presence(seen.tag(), seen.time(), seen.track().position(), Set.of(), Map.of());
        events.accept(now.event(seen.time(), Kind.APPEAR, null));
        return now;
    }

    /** The earlier positions were wrong, so the tag leaves each zone that it is not in, with no margin and no dwell. */
    Presence corrected(Position seen, Services services, Consumer<TagEvent> events) {
        Presence now = new Presence(tag, seen.time(), seen.track().position(), new TreeSet<>(inside), Map.of());
        for (Zone zone : services.zones()) {
            if (zone.depthM(now.position) <= 0 && now.inside.remove(zone.id())) {
                events.accept(now.event(seen.time(), Kind.EXIT, zone.id()));
            }
        }
        return now;
    }

    /** The tag leaves the zones that the site file no longer has, as of its latest position. */
    Presence withoutRemovedZones(Services services, Consumer<TagEvent> events) {
        Set<String> kept = new TreeSet<>();
        for (String id : inside) {
            if (hasZone(services, id)) {
                kept.add(id);
            } else {
                events.accept(event(time, Kind.EXIT, id));
            }
        }
        return new Presence(tag, time, position, kept, crossing);
    }

    /** The tag leaves every zone, so that each entry has its exit, and falls silent. */
    void end(EventSettings rules, Consumer<TagEvent> events) {
        Instant silent = time.plus(rules.silence());
        inside.forEach(zone -> events.accept(event(silent, Kind.EXIT, zone)));
        events.accept(event(silent, Kind.SILENT, null));
    }

    private static boolean hasZone(Services services, String id) {
        for (Zone zone : services.zones()) {
            if (zone.id().equals(id)) {
                return true;
            }
        }
        return false;
    }

    private TagEvent event(Instant when, Kind kind, @Nullable String zone) {
        return new TagEvent(when, tag, kind, Optional.ofNullable(zone), position);
    }
}
