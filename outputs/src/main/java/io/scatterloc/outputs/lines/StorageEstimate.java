package io.scatterloc.outputs.lines;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.service.PayloadFormat;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;

/** How much disk results take, found by formatting one batch of made-up reports for the site. */
public final class StorageEstimate {
    /** What a position takes in the history database, as the history benchmark measures it. */
    public static final int HISTORY_ROW_BYTES = 40;

    private static final int TAGS = 100;
    private static final double PACKET_INTERVAL_SECONDS = 0.003;

    /** The reports are dated some days into a run, since {@code t} gains digits with time. */
    private static final double START_SECONDS = 500_000;

    private StorageEstimate() {}

    /**
     * Bytes for each packet that is kept, so before thinning. Payloads are taken as random, the worst case for gzip.
     *
     * @param file one of {@code OutputSettings.NAMES}
     */
    public static double bytesPerPacket(Site site, PayloadFormat payload, String file, boolean compressed)
            throws IOException {
        ResultFile kind = ResultFile.ALL.stream()
                .filter(known -> known.name().equals(file))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no result file is called " + file));
        Random random = new Random(1);
        StringBuilder text = new StringBuilder();
        int packets = 0;
        while (text.length() < LineFile.BATCH_CHARS) {
            double seconds = START_SECONDS + (packets++ + random.nextDouble()) * PACKET_INTERVAL_SECONDS;
            Report report = report(site, seconds, random);
            kind.lines()
                    .apply(report.withValues(payload.decode(report.observation().payload())))
                    .forEach(text::append);
        }
        byte[] bytes = text.toString().getBytes(StandardCharsets.UTF_8);
        return (double) (compressed ? LineFile.gzip(bytes) : bytes).length / packets;
    }

    private static Report report(Site site, double seconds, Random random) {
        List<Link> links = site.transmitters().stream()
                .map(tx -> new Link(
                        tx.id(),
                        5 + 20 * random.nextDouble(),
                        OptionalDouble.of(2 * random.nextDouble() - 1),
                        15 * random.nextDouble()))
                .map(link -> site.receivers().get(0).array().isEvenLine()
                        ? link
                        : link.withLobes(
                                List.of(new Lobe(Direction.of(3 * random.nextDouble(), -random.nextDouble()), 1))))
                .toList();
        Observation seen = new Observation(
                site.receivers().get(0).id(),
                seconds,
                Instant.ofEpochSecond(0, Math.round(seconds * 1e9)),
                hex(site.tag().idBits(), new Random(random.nextInt(TAGS))),
                hex(site.tag().payloadBits(), random),
                15 * random.nextDouble(),
                links,
                false,
                Observation.packetId(site.receivers().get(0).id(), 1, Math.round(seconds / PACKET_INTERVAL_SECONDS)));
        Point place = new Point(10 * random.nextDouble() - 5, 10 * random.nextDouble() - 5);
        Fix level = new Fix(place, random.nextDouble());
        Optional<Fix> fix = Optional.of(site.area().solvesHeight() ? level.withHeight95(random.nextDouble()) : level);
        return new Report(seen, fix, fix);
    }

    private static String hex(int bits, Random random) {
        StringBuilder digits = new StringBuilder();
        for (int bit = 0; bit < bits; bit += 4) {
            digits.append(Character.forDigit(random.nextInt(16), 16));
        }
        return digits.toString();
    }
}
