package io.scatterloc.benchmarks;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.fusion.wire.ObservationFormat;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.simulator.FrequencyResponse;
import io.scatterloc.simulator.Propagation;
import io.scatterloc.simulator.Room;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Observations of tags at rest in the simulated hall, which take turns to send 10,000 packets a second to every receiver. */
final class FuseLoad {
    private static final int PLACES = 1000;

    /** Each place is heard with this many draws of the noise, in turn. */
    private static final int DRAWS = 3;

    private static final long SPACING_NANOS = 100_000;

    /** 5 dB a bit on the reference link, over 100 bits. */
    private static final double NOISE = 0.04 * Propagation.REFERENCE_GAIN;

    private final Site site;
    private final SplittableRandom random = new SplittableRandom(1);

    /** By place, draw and receiver. */
    private final List<List<Link>> links = new ArrayList<>();

    FuseLoad(Site site) {
        this.site = site;
        Propagation hall = new Propagation(site, Room.HALL, 1);
        List<Estimator> estimators =
                site.receivers().stream().map(each -> Estimator.of(site, each)).toList();
        PacketCfr packet = new PacketCfr(site, site.receivers().get(0), PacketCfr.Detail.POOLED);
        for (int place = 0; place < PLACES; place++) {
            Point min = site.area().min();
            Point max = site.area().max();
            Point tag = new Point(random.nextDouble(min.x(), max.x()), random.nextDouble(min.y(), max.y()));
            for (int i = 0; i < DRAWS * estimators.size(); i++) {
                Receiver receiver = site.receivers().get(i % estimators.size());
                for (int tx = 0; tx < site.transmitters().size(); tx++) {
                    Transmitter from = site.transmitters().get(tx);
                    fill(packet.carrier(tx), hall.carrier(from, receiver));
                    fill(packet.backscatter(tx), hall.backscatter(from, tag, receiver));
                }
                links.add(estimators.get(i % estimators.size()).estimate(packet));
            }
        }
    }

    /** Returns the mean size of a record's value. */
    @SuppressWarnings("FutureReturnValueIgnored") // the callback counts failures
    double publish(String servers, String topic, int tags, int packets, boolean responses) {
        int receivers = site.receivers().size();
        ObservationFormat format = new ObservationFormat(site);

        Instant start = Instant.now().minus(Duration.ofNanos(SPACING_NANOS * packets));
        AtomicLong failures = new AtomicLong();
        long bytes = 0;
        Map<String, Object> properties =
                Map.of("bootstrap.servers", servers, "batch.size", 1 << 16, "max.in.flight.requests.per.connection", 1);
        try (var producer = new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer())) {
            for (int packet = 0; packet < packets; packet++) {
                String tag = HexFormat.of().toHexDigits(packet % tags);
                String payload = HexFormat.of().toHexDigits(packet).substring(2);
                int first = (packet % tags % PLACES * DRAWS + packet / tags % DRAWS) * receivers;
                for (int rx = 0; rx < receivers; rx++) {
                    String id = site.receivers().get(rx).id();
                    long nanos = SPACING_NANOS * packet;
                    Observation seen = new Observation(
                            id,
                            1e-9 * nanos,
                            start.plusNanos(nanos),
                            tag,
                            payload,
                            10,
                            links.get(first + rx),
                            true,
                            Observation.packetId(id, 1, packet));
                    byte[] value = format.write(seen, rx, packet, responses);
                    bytes += value.length;
                    producer.send(
                            new ProducerRecord<>(topic, tag.getBytes(StandardCharsets.US_ASCII), value),
                            (sent, fault) -> failures.addAndGet(fault == null ? 0 : 1));
                }
            }
        }
        if (failures.get() > 0) {
            throw new IllegalStateException("the broker refused " + failures + " records");
        }
        return (double) bytes / packets / receivers;
    }

    private void fill(Snapshots out, FrequencyResponse response) {
        for (int i = 0; i < out.width(); i++) {
            int element = i % out.antennas();
            int tone = i / out.antennas();
            out.row(0)[i] = (float) (response.re()[element][tone] + NOISE * random.nextGaussian());
            out.row(0)[out.width() + i] = (float) (response.im()[element][tone] + NOISE * random.nextGaussian());
        }
        out.setPooled(100, 200 * NOISE * NOISE);
    }
}
