package io.scatterloc.fusion.serve;

import io.scatterloc.fusion.client.Cluster;
import io.scatterloc.fusion.stream.FusionCounts;
import io.scatterloc.fusion.stream.FusionTopology;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.Services;
import io.scatterloc.outputs.FaultLog;
import io.scatterloc.outputs.live.ServiceStatus;
import io.scatterloc.receiver.service.Change;
import io.scatterloc.receiver.service.Work;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One instance of {@code fuse}: it fuses its share of the stream, and hands the whole site's results to its outputs. */
public final class FuseWork implements Work {
    private static final Logger LOG = LoggerFactory.getLogger(FuseWork.class);
    private static final Duration STATUS = Duration.ofSeconds(10);
    private static final Duration CLOSING = Duration.ofMillis(2500);

    private final Cluster cluster;
    private final StreamsConfig config;
    private final ResultReader results;
    private final FusionCounts counts;
    private final FaultLog faults = new FaultLog(LOG::warn);
    private volatile @Nullable KafkaStreams streams;

    private volatile @Nullable Throwable death;
    private boolean awaitingBroker;
    private Configuration configuration;

    /** The caller holds {@code dataDir}. */
    public FuseWork(Context context, Cluster cluster, Path dataDir) {
        configuration = context.configuration();
        this.cluster = cluster;
        config = config(cluster, dataDir);
        counts = new FusionCounts(configuration.site());
        results = new ResultReader(context, cluster, counts, dataDir);
        context.outputs().onDeath((output, cause) -> death = new IllegalStateException(output + " has died", cause));
        counts.bind(context.meters());
    }

    /** Waits for the broker whenever it is away. */
    @Override
    public void run(BooleanSupplier stop) throws InterruptedException {
        if (awaitTopics(stop)) {
            work(stop);
        }
        Throwable cause = death;
        if (cause instanceof BadInputException refusal) {
            throw refusal;
        } else if (cause != null) {
            throw new IllegalStateException("fusion has failed: " + Cluster.cause(cause), cause);
        }
    }

    @Override
    public Optional<String> whyDead() {
        return Optional.ofNullable(death).map(Cluster::cause);
    }

    @Override
    public Optional<String> whyNotReady() {
        KafkaStreams running = streams;
        if (running == null || !results.connected()) {
            return Optional.of("no answer from Kafka at " + cluster.settings().bootstrapServers());
        }
        return running.state() == KafkaStreams.State.RUNNING
                ? Optional.empty()
                : Optional.of("sharing out the tags with the other instances");
    }

    /** The outputs change at once. The topology follows, since {@link #work} starts it again from its last commit. */
    @Override
    public Change prepare(Configuration next) {
        return atSwitch -> {
            configuration = next;
            results.reconfigure(next);
            atSwitch.run();
        };
    }

    @Override
    public long progress() {
        return results.progress();
    }

    @Override
    public boolean retrying() {
        return awaitingBroker;
    }

    @Override
    public String statusLine() {
        return whyNotReady().map(why -> "Not ready: " + why).orElseGet(() -> "Fusing: " + counts.summary());
    }

    @Override
    public ServiceStatus status(Optional<String> whyNotReady) {
        return new ServiceStatus(
                whyNotReady,
                OptionalDouble.empty(),
                results.positions(),
                Map.of("records", counts.setAside()),
                List.of(),
                List.of());
    }

    private static StreamsConfig config(Cluster cluster, Path dataDir) {
        try {
            return FusionTopology.config(cluster, dataDir.resolve("streams"));
        } catch (KafkaException | IllegalArgumentException e) {
            throw new BadInputException("kafka.properties_file: " + Cluster.cause(e), e);
        }
    }

    private boolean awaitTopics(BooleanSupplier stop) throws InterruptedException {
        while (!stop.getAsBoolean() && death == null) {
            try {
                cluster.ensure(List.of(
                        cluster.observations(),
                        cluster.positions(),
                        cluster.events(),
                        cluster.motion(),
                        cluster.unlocated(),
                        cluster.setAside()));
                awaitingBroker = false;
                return true;
            } catch (KafkaException e) {
                awaitingBroker = true;
                faults.report(
                        "Waiting for Kafka at " + cluster.settings().bootstrapServers() + ": " + Cluster.cause(e));
                Thread.sleep(500);
            }
        }
        return false;
    }

    private void work(BooleanSupplier stop) throws InterruptedException {
        List<Object> rules = rules();
        boolean closing = false;
        KafkaStreams running = newStreams();
        Thread thread = new Thread(results, "reader");
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler((dead, cause) -> death = cause);
        try {
            running.start();
            streams = running;
            thread.start();
            for (long loggedNanos = System.nanoTime(); !stop.getAsBoolean() && death == null; Thread.sleep(100)) {
                // Closing commits, so the next topology neither misses an observation nor takes one twice.
                // A close that outlasts its time goes on, so it is seen through even if a reload puts the rules back.
                closing |= !rules.equals(rules());
                if (closing && running.close(CLOSING)) {
                    closing = false;
                    rules = rules();
                    running = newStreams();
                    running.start();
                    streams = running;
                }
                if (!results.connected()) {
                    counts.brokerAway(System.currentTimeMillis());
                }
                if (running.state() == KafkaStreams.State.ERROR && death == null) {
                    death = new IllegalStateException("Kafka Streams has stopped; the log above says why");
                }
                if (System.nanoTime() - loggedNanos >= STATUS.toNanos()) {
                    loggedNanos = System.nanoTime();
                    LOG.info("Status: {}; {}", whyNotReady().orElse("ready"), counts.summary());
                }
            }
        } finally {
            results.stop();
            running.close(CLOSING);
            thread.join(500);
            LOG.info("Stopped after {}", counts.summary());
        }
    }

    private KafkaStreams newStreams() {
        KafkaStreams made = new KafkaStreams(
                FusionTopology.of(configuration.site(), configuration.services(), cluster, counts), config);
        made.setUncaughtExceptionHandler(this::afterFailure);
        return made;
    }

    /** Returns the settings that the topology is built from. */
    private List<Object> rules() {
        Services services = configuration.services();
        return List.of(
                configuration.site(), services.tagNames(), services.zones(), services.events(), services.payload());
    }

    /** Trouble with the broker passes, and a new thread starts from the last commit. A fault of our own would only recur. */
    private StreamThreadExceptionResponse afterFailure(Throwable thrown) {
        Throwable root = thrown;
        while (root instanceof KafkaException && root.getCause() != null) {
            root = root.getCause();
        }
        if ((root instanceof RuntimeException && !(root instanceof KafkaException)) || root instanceof Error) {
            death = root;
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        }
        synchronized (faults) {
            faults.report("Fusion starts again from its last commit: " + Cluster.cause(thrown));
        }
        LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
        return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
}
