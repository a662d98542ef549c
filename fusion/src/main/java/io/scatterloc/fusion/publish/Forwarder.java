package io.scatterloc.fusion.publish;

import io.scatterloc.fusion.client.Cluster;
import io.scatterloc.model.BadInputException;
import io.scatterloc.outputs.FaultLog;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends the spool's batches one at a time, each until the broker has confirmed it all. It needs a thread of its own. */
final class Forwarder implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Forwarder.class);
    private static final Duration LOOK = Duration.ofSeconds(2);

    private final Cluster cluster;
    private final Spool spool;
    private final Map<String, Object> properties;
    private final FaultLog faults = FaultLog.ofRetries(LOG);
    private final AtomicLong published = new AtomicLong();
    private volatile boolean connected;

    Forwarder(Cluster cluster, Spool spool) {
        this.cluster = cluster;
        this.spool = spool;
        // A record that expired behind a later one would come again out of order, and be taken for a repeat.
        // So would a new producer's first request, if a partition that is just starting refuses it and accepts the
        // second; the broker would then refuse the first for ever. Hence one request at a time.
        properties = cluster.properties(
                "producer.",
                Map.of("linger.ms", 5, "batch.size", 1 << 16, "buffer.memory", 8 << 20, "max.block.ms", 5000),
                Map.of(
                        "acks",
                        "all",
                        "enable.idempotence",
                        true,
                        "max.in.flight.requests.per.connection",
                        1,
                        "delivery.timeout.ms",
                        Integer.MAX_VALUE,
                        "key.serializer",
                        ByteArraySerializer.class,
                        "value.serializer",
                        ByteArraySerializer.class));
        try {
            new ProducerConfig(properties).values();
        } catch (KafkaException e) {
            throw new BadInputException("kafka.properties_file: " + Cluster.cause(e), e);
        }
    }

    long published() {
        return published.get();
    }

    boolean connected() {
        return connected;
    }

    /** Ends when interrupted. */
    @Override
    public void run() {
        try {
            while (true) {
                try {
                    cluster.ensure(List.of(cluster.observations()));
                    forward();
                } catch (KafkaException | ExecutionException e) {
                    if (Thread.currentThread().isInterrupted()) {
                        return;
                    }
                    away(Cluster.cause(e));
                    Thread.sleep(1000);
                }
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        } finally {
            connected = false;
        }
    }

    private void forward() throws InterruptedException, ExecutionException {
        Producer<byte[], byte[]> producer = new KafkaProducer<>(properties);
        try {
            producer.partitionsFor(cluster.observations());
            back();
            while (true) {
                Batch batch = spool.next(LOOK);
                if (batch != null) {
                    send(producer, batch);
                }
                faults.look();
            }
        } finally {
            producer.close(Duration.ZERO);
        }
    }

    private void send(Producer<byte[], byte[]> producer, Batch batch) throws InterruptedException, ExecutionException {
        List<Future<?>> answers = new ArrayList<>();
        for (Batch.Entry entry : batch.entries()) {
            Future<?> answer = producer.send(new ProducerRecord<>(cluster.observations(), entry.key(), entry.value()));
            if (answer.isDone()) {
                answer.get(); // Nothing may follow a record that was refused.
            }
            answers.add(answer);
        }
        for (int i = 0; i < answers.size(); ) {
            try {
                answers.get(i).get(LOOK.toMillis(), TimeUnit.MILLISECONDS);
                i++;
            } catch (TimeoutException e) {
                away("it does not answer");
            }
        }
        spool.confirm();
        published.addAndGet(answers.size());
        back();
    }

    private void away(String why) {
        connected = false;
        faults.report("Cannot publish to Kafka at " + cluster.settings().bootstrapServers()
                + ", so observations are spooled: " + why);
    }

    private void back() {
        if (!connected) {
            connected = true;
            LOG.info(
                    "Publishing to the Kafka topic {}, with {} observations waiting",
                    cluster.observations(),
                    spool.waiting());
        }
    }
}
