package io.scatterloc.fusion.serve;

import io.scatterloc.fusion.client.Cluster;
import io.scatterloc.fusion.wire.ObservationFormat;
import io.scatterloc.fusion.wire.Unusable;
import io.scatterloc.model.result.Observation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Reads back the observations behind a position, when someone chooses its tag on the map. They are most of the traffic,
 * so no instance follows them all. Any thread may ask.
 */
final class ViewFetcher implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMillis(700);

    private final Cluster cluster;
    private volatile ObservationFormat format;
    private final ReentrantLock lock = new ReentrantLock();
    private @Nullable Consumer<byte[], byte[]> consumer;

    ViewFetcher(Cluster cluster, ObservationFormat format) {
        this.cluster = cluster;
        this.format = format;
    }

    void readAs(ObservationFormat other) {
        format = other;
    }

    /** Those that can be had quickly: none if the broker is away or has deleted them. */
    List<Observation> fetch(int partition, List<Long> offsets) {
        List<Observation> views = new ArrayList<>();
        try {
            if (lock.tryLock(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
                try {
                    read(new TopicPartition(cluster.observations(), partition), offsets, views);
                } finally {
                    lock.unlock();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (KafkaException | IllegalArgumentException | Unusable gone) {
            return views;
        }
        return views;
    }

    @Override
    public void close() {
        if (lock.tryLock() && consumer != null) {
            Cluster.close(consumer);
        }
    }

    private void read(TopicPartition partition, List<Long> offsets, List<Observation> views) throws Unusable {
        if (consumer == null) {
            consumer = cluster.reader(
                    Map.of("max.poll.records", 1, "max.partition.fetch.bytes", 1, "fetch.max.wait.ms", 0));
        }
        consumer.assign(List.of(partition));
        for (long offset : offsets) {
            consumer.seek(partition, offset);
            int before = views.size();
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(PATIENCE)) {
                if (record.offset() == offset) {
                    views.add(format.read(record.value()).observation());
                }
            }
            if (views.size() == before) {
                return;
            }
        }
    }
}
