package io.scatterloc.fusion;

import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.CentredArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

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

    /** The first receiver alone, with its elements at these offsets. */
    public static Site withArray(List<Point> offsetsM) {
        Receiver old = TWO.site().receivers().get(0);
        int count = offsetsM.size();
        return TWO.site()
                .withReceivers(List.of(new Receiver(
                        old.id(),
                        old.position(),
                        old.sampleRateHz(),
                        CentredArray.of(old.position(), offsetsM, 0, AntennaArray.Facing.BOTH)
                                .array(),
                        IntStream.range(0, count).boxed().toList(),
                        IntStream.range(count, 2 * count).boxed().toList(),
                        old.carrierSpectrum(),
                        old.backscatterSpectrum())));
    }

    /** Eight elements at the corners of a box. */
    public static Site withBox() {
        return withArray(IntStream.range(0, 8)
                .mapToObj(m -> new Point(0.3 * (m & 1), 0.2 * (m & 2), 0.05 * (m & 4)))
                .toList());
    }

    /** What the first receiver sees with any array: each link has a likelihood of this size, and these lobes. */
    public static Observation viewWith(int terms, int knots, List<Lobe> lobes) {
        Observation plain = view(0, "000000a1", 7, 1500, new Point(-3, 1));
        LinkLikelihood likelihood = new LinkLikelihood(9, 0.5, terms, new float[terms * knots], 3);
        return plain.withLinks(plain.links().stream()
                .map(link -> link.withLikelihood(Optional.of(likelihood)).withLobes(lobes))
                .toList());
    }
}
