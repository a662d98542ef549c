package io.scatterloc.benchmarks;

import io.scatterloc.localization.Presence;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.Output;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Tags in a hall of 30 by 20 m that send every 0.3 s. Each goes between random places at 1 m/s for two minutes in
 * twenty, and lies still otherwise. The product's own rules give the events of two zones.
 */
final class TagTraffic {
    static final long PERIOD_MICROS = 300_000;
    static final Services SERVICES =
            Services.DEFAULT.with(Map.of(), List.of(zone("dock", 0, 0), zone("store", 20, 12)));

    private static final int CYCLE_PACKETS = 4000;
    private static final double STEP_M = 0.3;

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<Tag> tags = new ArrayList<>();

    private final class Tag {
        final String id = id(tags.size());
        int phase = random.nextInt(CYCLE_PACKETS);
        Point at = anywhere();
        Point goal = anywhere();
        boolean moving;

        @Nullable
        Presence presence;
    }

    TagTraffic(int count) {
        while (tags.size() < count) {
            tags.add(new Tag());
        }
    }

    static String id(int index) {
        return Long.toHexString(0xe280_0000_0000_0000L + index);
    }

    private static Zone zone(String id, double x, double y) {
        return new Zone(
                id, id, List.of(new Point(x, y), new Point(x + 6, y), new Point(x + 6, y + 5), new Point(x, y + 5)));
    }

    private Point anywhere() {
        return new Point(random.nextDouble(30), random.nextDouble(20), 1);
    }

    /** Sends so many packets of every tag, and returns the time that follows the last. */
    Instant send(Output output, Instant start, long packets) throws IOException {
        long stepNanos = 1000 * PERIOD_MICROS / tags.size();
        long count = packets * tags.size();
        List<TagEvent> events = new ArrayList<>();
        for (long i = 0; i < count; i++) {
            output.place(next(tags.get((int) (i % tags.size())), start.plusNanos(i * stepNanos), events));
            for (TagEvent event : events) {
                output.announce(event);
            }
            events.clear();
        }
        return start.plusNanos(count * stepNanos);
    }

    private Position next(Tag tag, Instant time, List<TagEvent> events) {
        tag.phase = (tag.phase + 1) % CYCLE_PACKETS;
        boolean moving = tag.phase < CYCLE_PACKETS / 10;
        if (moving) {
            walk(tag);
        }
        Position position =
                new Position(time, tag.id, near(tag.at, 0.3), near(tag.at, 0.05).marked(false, moving), true);
        if (moving || tag.presence == null || !tag.presence.crossing().isEmpty()) {
            tag.presence = Presence.after(tag.presence, position, SERVICES, events::add);
        }
        if (moving != tag.moving) {
            TagEvent.Kind kind = moving ? TagEvent.Kind.MOVE : TagEvent.Kind.REST;
            events.add(new TagEvent(time, tag.id, kind, Optional.empty(), tag.at));
            tag.moving = moving;
        }
        return position;
    }

    private void walk(Tag tag) {
        double x = tag.goal.x() - tag.at.x();
        double y = tag.goal.y() - tag.at.y();
        double share = Math.min(1, STEP_M / Math.hypot(x, y));
        tag.at = new Point(tag.at.x() + share * x, tag.at.y() + share * y, 1);
        tag.goal = share < 1 ? tag.goal : anywhere();
    }

    private Fix near(Point at, double errorM) {
        return new Fix(
                new Point(at.x() + random.nextDouble(-errorM, errorM), at.y() + random.nextDouble(-errorM, errorM), 1),
                0.2 + random.nextDouble());
    }
}
