package io.scatterloc.fusion.serve;

import io.scatterloc.fusion.client.Cluster;
import io.scatterloc.fusion.stream.FusionCounts;
import io.scatterloc.fusion.wire.FusedPosition;
import io.scatterloc.fusion.wire.ObservationFormat;
import io.scatterloc.fusion.wire.ResultFormat;
import io.scatterloc.fusion.wire.Unusable;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.outputs.FaultLog;
import io.scatterloc.outputs.live.Hub;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Feeds every instance's committed positions and events to this one's map, API and history. It needs a thread. */
public final class ResultReader implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(ResultReader.class);
    private static final Duration LOOK = Duration.ofSeconds(2);
    private static final Duration POLL = Duration.ofMillis(100);

    /** A new instance starts this many records back, so that its map is not empty. */
    private static final int RECENT_RECORDS = 200_000;

    private final Cluster cluster;
    private final Hub hub;
    private final FusionCounts counts;
    private final java.util.function.Consumer<Position> probe;
    private final ResultFormat format;
    private final ViewFetcher fetcher;
    private final Bookmarks bookmarks;
    private final Map<String, Long> saved;
    private final Map<TopicPartition, Long> offsets = new HashMap<>();

    /** Where each partition that had no bookmark ended when it was first seen. */
    private final Map<TopicPartition, Long> firstEnds = new HashMap<>();

    private final FaultLog faults = new FaultLog(LOG::warn);
    private volatile boolean stopping;
    private volatile boolean connected;
    private volatile long lag;
    private volatile long positions;

    /** It closes the hub when it stops. {@code probe} sees each new position, and must not block. */
    public ResultReader(
            Configuration configuration,
            Cluster cluster,
            Hub hub,
            FusionCounts counts,
            Path dataDir,
            java.util.function.Consumer<Position> probe) {
        this.cluster = cluster;
        this.hub = hub;
        this.counts = counts;
        this.probe = probe;
        format = new ResultFormat(
                configuration.services(), configuration.site().area().min().z());
        fetcher = new ViewFetcher(cluster, new ObservationFormat(configuration.site()));
        bookmarks = new Bookmarks(dataDir);
        saved = bookmarks.read();
    }

    /** Whether the broker answered when it was last asked, a moment ago. */
    public boolean connected() {
        return connected;
    }

    /** Records that are still to be read. */
    public long lag() {
        return lag;
    }

    /** Of the whole site, since the start. */
    public long positions() {
        return positions;
    }

    public void stop() {
        stopping = true;
    }

    @Override
    public void run() {
        try (fetcher) {
            while (!stopping) {
                try {
                    follow();
                } catch (KafkaException e) {
                    connected = false;
                    faults.report("Cannot read from Kafka at "
                            + cluster.settings().bootstrapServers() + ": " + Cluster.cause(e));
                    Thread.sleep(500);
                }
            }
            hub.close();
            if (hub.drained()) {
                save(offsets);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void follow() throws InterruptedException {
        Consumer<byte[], byte[]> consumer = cluster.reader(Map.of("default.api.timeout.ms", 3000));
        try {
            Map<TopicPartition, Long> earlier = Map.of();
            for (long lookedNanos = System.nanoTime() - LOOK.toNanos(); !stopping; ) {
                if (System.nanoTime() - lookedNanos >= LOOK.toNanos()) {
                    lookedNanos = System.nanoTime();
                    look(consumer);
                    // History commits within a second, so what had been read at the last look is safe by now.
                    save(earlier);
                    earlier = Map.copyOf(offsets);
                }
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                    while (hub.historyBehind() && !stopping) {
                        Thread.sleep(5);
                    }
                    TopicPartition partition = new TopicPartition(record.topic(), record.partition());
                    relay(record, record.offset() >= firstEnds.getOrDefault(partition, 0L));
                    offsets.put(partition, record.offset() + 1);
                }
            }
        } finally {
            Cluster.close(consumer);
        }
    }

    /** Takes up new partitions, and measures the lag. */
    private void look(Consumer<byte[], byte[]> consumer) {
        List<TopicPartition> partitions = Stream.of(cluster.positions(), cluster.events())
                .flatMap(topic -> consumer.partitionsFor(topic).stream())
                .map(each -> new TopicPartition(each.topic(), each.partition()))
                .toList();
        if (partitions.isEmpty()) {
            throw new KafkaException("the topic " + cluster.positions() + " does not exist");
        }
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        if (!consumer.assignment().containsAll(partitions)) {
            consumer.assign(partitions);
            ends.forEach((partition, end) ->
                    firstEnds.putIfAbsent(partition, saved.containsKey(partition.toString()) ? 0 : end));
            ends.forEach((partition, end) -> consumer.seek(
                    partition,
                    offsets.computeIfAbsent(
                            partition,
                            any -> saved.getOrDefault(
                                    partition.toString(), Math.max(0, end - RECENT_RECORDS / partitions.size())))));
        }
        lag = partitions.stream()
                .mapToLong(each -> Math.max(0, ends.getOrDefault(each, 0L) - consumer.position(each)))
                .sum();
        connected = true;
        faults.look();
    }

    private void save(Map<TopicPartition, Long> read) {
        try {
            if (!read.isEmpty()) {
                bookmarks.write(read);
            }
        } catch (IOException e) {
            faults.report("Cannot note how far history has got: " + e.getMessage());
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // this thread is the only writer
    private void relay(ConsumerRecord<byte[], byte[]> record, boolean news) {
        try {
            if (record.topic().equals(cluster.events())) {
                TagEvent event = format.readEvent(record.value());
                if (news) {
                    hub.relay(event);
                } else {
                    hub.store(event);
                }
                return;
            }
            FusedPosition fused = format.readPosition(record.value());
            int partition = fused.partition();
            List<Long> sources = fused.offsets();
            Supplier<List<Observation>> views = () -> fetcher.fetch(partition, sources);
            if (fused.late()) {
                hub.store(fused.position());
            } else if (news) {
                hub.relay(fused.position(), fused.zones(), views);
                probe.accept(fused.position());
            } else {
                hub.recall(fused.position(), fused.zones(), views);
            }
            positions++;
        } catch (Unusable why) {
            counts.setAside(record.topic(), why);
        }
    }
}
