package io.scatterloc.fusion;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;

/** A site with two receivers, and exact observations of it. */
public final class Sites {
    public static final Configuration TWO = SiteFile.readConfiguration(Path.of("src/test/resources/site.yaml"));
    public static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

    /** Files that release 0.1.0 wrote. The README in that folder says how. */
    public static final Path RELEASED = Path.of("../cli/src/test/resources/release-0.1.0");

    private Sites() {}

    public static Observation view(int index, String tag, int packet, long millis, Point at) {
        Receiver receiver = TWO.site().receivers().get(index);
        List<Link> links = TWO.site().transmitters().stream()
                .map(from -> new Link(
                        from.id(),
                        at.distanceTo(from.position()) + at.distanceTo(receiver.position()),
                        OptionalDouble.of(Math.asin(receiver.sineToward(at))),
                        10))
                .toList();
        String id = Observation.packetId(receiver.id(), 1, packet);
        return new Observation(
                receiver.id(),
                millis / 1e3,
                START.plusMillis(millis),
                tag,
                "%06x".formatted(packet),
                10,
                links,
                true,
                id);
    }
}
