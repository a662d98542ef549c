package io.scatterloc.fusion.serve;

import io.scatterloc.fusion.client.Cluster;
import io.scatterloc.fusion.stream.FusionCounts;
import io.scatterloc.fusion.wire.FusedPosition;
import io.scatterloc.fusion.wire.ObservationFormat;
import io.scatterloc.fusion.wire.ResultFormat;
import io.scatterloc.fusion.wire.Unlocated;
import io.scatterloc.fusion.wire.Unusable;
import io.scatterloc.model.result.Notice;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.outputs.FanOut;
import io.scatterloc.outputs.FaultLog;
import io.scatterloc.outputs.OutputQueue;
import io.scatterloc.outputs.history.History;
import io.scatterloc.outputs.live.LiveTag;
import io.scatterloc.outputs.live.LiveView;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.receiver.service.Work;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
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
    private final FanOut outputs;

    private final LiveView live;
    private final FusionCounts counts;
    private final Meters meters;

    private final ViewFetcher fetcher;
    private final Bookmarks bookmarks;
    private final Map<String, Long> saved;
    private final Map<TopicPartition, Long> offsets = new HashMap<>();

    /** Where each partition that had no bookmark ended when it was first seen. */
    private final Map<TopicPartition, Long> firstEnds = new HashMap<>();

    private final FaultLog faults = FaultLog.ofRetries(LOG);
    private final AtomicLong progress = new AtomicLong();
    private volatile ResultFormat format;
    private volatile boolean stopping;
    private volatile boolean connected;
    private volatile long lag;
    private volatile long positions;

    /** It drains the outputs when it stops, so that it can note how far history has got. */
    public ResultReader(Work.Context context, Cluster cluster, FusionCounts counts, Path dataDir) {
        this.cluster = cluster;
        this.counts = counts;
        outputs = context.outputs();

        live = context.live();
        meters = context.meters();
        meters.counter("site.positions", "Positions from all instances, as this one has read them", () -> positions);
        meters.gauge("site.lag.records", "Results that this instance's map and history are behind", () -> lag);
        Configuration configuration = context.configuration();
        format = new ResultFormat(configuration.services(), configuration.site().area());
        fetcher = new ViewFetcher(cluster, new ObservationFormat(configuration.site()));
        bookmarks = new Bookmarks(dataDir);
        saved = bookmarks.read();
    }

    /** Reads later records by the settings of a reload. Any thread may call it. */
    void reconfigure(Configuration configuration) {
        format = new ResultFormat(configuration.services(), configuration.site().area());
        fetcher.readAs(new ObservationFormat(configuration.site()));
    }

    /** Whether the broker answered when it was last asked, a moment ago. */
    public boolean connected() {
        return connected;
    }

    /** Of the whole site, since the start. */
    public long positions() {
        return positions;
    }

    /** Rises with every poll, record and failed attempt to reach the broker. */
    public long progress() {
        return progress.get();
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
                    progress.incrementAndGet();
                    faults.report("Cannot read from Kafka at "
                            + cluster.settings().bootstrapServers() + ": " + Cluster.cause(e));
                    Thread.sleep(500);
                }
            }
            outputs.drain(() -> true);
            if (!outputs.failed() && history().filter(OutputQueue::alive).isEmpty()) {
                save(offsets);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Optional<OutputQueue> history() {
        return outputs.queues().stream()
                .filter(queue -> queue.name().equals(History.NAME))
                .findFirst();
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
                progress.incrementAndGet();
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                    progress.incrementAndGet();
                    // The broker keeps the records, so history need lose none.
                    while (history().filter(queue -> queue.fill() > 0.5).isPresent() && !stopping) {
                        Thread.sleep(5);
                    }
                    if (stopping) {
                        // History may be closed by now, and the bookmark must not pass a record that it never got.
                        return;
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
        List<TopicPartition> partitions = Stream.of(
                        cluster.positions(), cluster.events(), cluster.motion(), cluster.unlocated())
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

    /** What is no longer news goes to history alone. */
    private void offer(Notice notice, boolean news) {
        if (news) {
            outputs.offer(notice);
        } else {
            history().ifPresent(queue -> queue.offer(notice));
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // this thread is the only writer
    private void relay(ConsumerRecord<byte[], byte[]> record, boolean news) {
        try {
            if (record.topic().equals(cluster.unlocated())) {
                Unlocated packet = format.readUnlocated(record.value());
                live.inventory().heard(packet.tag(), packet.time(), packet.payload(), packet.snrDb());
                return;
            }
            if (!record.topic().equals(cluster.positions())) {
                offer(format.readEvent(record.value()), news);
                return;
            }
            FusedPosition fused = format.readPosition(record.value());
            int partition = fused.partition();
            List<Long> sources = fused.offsets();
            Supplier<List<Observation>> views = () -> fetcher.fetch(partition, sources);
            Position position = fused.position();
            offer(position, news && !fused.late());
            if (!fused.late()) {
                // A bare position lacks the zones and the views that the map shows.
                live.show(new LiveTag(position, fused.zones(), Optional.empty()), views, news);
                live.inventory().heard(position, fused.zones(), fused.payload(), fused.snrDb());
                if (news) {
                    meters.recordLatency(Duration.between(position.time(), Instant.now()));
                }
            }
            positions++;
        } catch (Unusable why) {
            counts.setAside(record.topic(), why);
        }
    }
}
