package io.scatterloc.fusion.stream;

import io.scatterloc.fusion.client.Cluster;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Site;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.state.Stores;

/** The Kafka Streams application: observations → one processor with one store → positions, events, motion and what is set aside. */
public final class FusionTopology {
    /** It names the changelog topic, and so must never change. */
    static final String STORE = "tags";

    static final String POSITIONS = "positions";
    static final String EVENTS = "events";
    static final String MOTION = "motion";
    static final String UNLOCATED = "unlocated";
    static final String SET_ASIDE = "set-aside";

    private FusionTopology() {}

    public static Topology of(Site site, Services services, Cluster cluster, FusionCounts counts) {
        // Event time is in the value. A record's own timestamp could be anything, and must not stop the stream.
        Topology topology = new Topology()
                .addSource(new WallclockTimestampExtractor(), "observations", cluster.observations())
                .addProcessor("fuse", () -> new TagProcessor(site, services, counts), "observations")
                .addStateStore(
                        Stores.keyValueStoreBuilder(
                                        Stores.inMemoryKeyValueStore(STORE), Serdes.String(), Serdes.ByteArray())
                                .withCachingEnabled(),
                        "fuse");
        Map.of(
                        POSITIONS,
                        cluster.positions(),
                        EVENTS,
                        cluster.events(),
                        MOTION,
                        cluster.motion(),
                        UNLOCATED,
                        cluster.unlocated(),
                        SET_ASIDE,
                        cluster.setAside())
                .forEach((sink, topic) -> topology.addSink(sink, topic, "fuse"));
        return topology;
    }

    public static StreamsConfig config(Cluster cluster, Path stateDir) {
        Map<String, Object> defaults = new HashMap<>();
        // A thread stands idle while it commits, so there is one to spare. Each commit also costs the broker a marker
        // in
        // every partition, which is traded here against the time until a position can be read.
        defaults.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 200);
        defaults.put(
                StreamsConfig.NUM_STREAM_THREADS_CONFIG,
                Math.min(8, Runtime.getRuntime().availableProcessors() + 1));
        defaults.put("poll.ms", 20);
        // How soon the others take over from an instance that has died.
        defaults.put("session.timeout.ms", 10_000);
        defaults.put("batch.size", 1 << 17);
        defaults.put("max.partition.fetch.bytes", 1 << 18);
        defaults.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
        return new StreamsConfig(cluster.properties(
                "streams.",
                defaults,
                Map.of(
                        StreamsConfig.APPLICATION_ID_CONFIG, cluster.settings().prefix() + ".fuse",
                        StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2,
                        StreamsConfig.DEFAULT_KEY_SERDE_CLASS_CONFIG, Serdes.ByteArraySerde.class,
                        StreamsConfig.DEFAULT_VALUE_SERDE_CLASS_CONFIG, Serdes.ByteArraySerde.class)));
    }
}
