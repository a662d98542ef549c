package io.scatterloc.fusion.serve;

import io.scatterloc.fusion.client.Cluster;
import io.scatterloc.fusion.stream.FusionCounts;
import io.scatterloc.fusion.stream.FusionTopology;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.outputs.FaultLog;
import io.scatterloc.outputs.api.Api;
import io.scatterloc.outputs.http.Access;
import io.scatterloc.outputs.http.Health;
import io.scatterloc.outputs.http.StatusServer;
import io.scatterloc.outputs.live.Hub;
import io.scatterloc.outputs.live.ServiceStatus;
import io.scatterloc.receiver.monitor.Meters;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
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

/** One instance of {@code fuse}: its share of the stream, and the whole site over HTTP. */
public final class FuseService implements Health {
    private static final Logger LOG = LoggerFactory.getLogger(FuseService.class);
    private static final Duration STATUS = Duration.ofSeconds(10);
    private static final Duration CLOSING = Duration.ofMillis(2500);

    private final Configuration configuration;
    private final Cluster cluster;
    private final Path dataDir;
    private final FusionCounts counts;
    private final FaultLog faults = new FaultLog(LOG::warn);
    private volatile @Nullable KafkaStreams streams;
    private volatile @Nullable ResultReader reader;
    private volatile @Nullable Throwable death;

    /** The caller holds {@code dataDir}. */
    public FuseService(Configuration configuration, Cluster cluster, Path dataDir) {
        this.configuration = configuration;
        this.cluster = cluster;
        this.dataDir = dataDir;
        counts = new FusionCounts(configuration.site());
    }

    /** Runs until {@code stop} is true, waiting for the broker whenever it is away. Throws if a part dies. */
    public void run(InetSocketAddress address, BooleanSupplier stop) throws IOException, InterruptedException {
        StreamsConfig config = config();
        Meters meters = new Meters();
        Access access = new Access(address, configuration.services().http(), System.getenv());
        try (StatusServer server = StatusServer.start(access, meters.registry(), this);
                Hub hub = Hub.open(
                        configuration.services(),
                        dataDir,
                        cluster.settings().prefix(),
                        System.getenv(),
                        seen -> Optional.empty())) {
            ResultReader results = new ResultReader(
                    configuration,
                    cluster,
                    hub,
                    counts,
                    dataDir,
                    position -> meters.recordLatency(Duration.between(position.time(), Instant.now())));
            reader = results;
            Api api = new Api(configuration.site(), configuration.services(), hub, () -> status(results), false);
            api.bind(meters);
            hub.bind(meters);
            counts.bind(meters);
            meters.gauge(
                    "ready",
                    "1 while it is at work",
                    () -> whyDead().or(this::whyNotReady).isEmpty() ? 1 : 0);
            meters.counter(
                    "site.positions", "Positions from all instances, as this one has read them", results::positions);
            meters.gauge("site.lag.records", "Results that this instance's map and history are behind", results::lag);
            server.serve(api);
            server.announce();
            if (awaitTopics(stop)) {
                work(config, results, stop);
            }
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
        ResultReader results = reader;
        if (running == null || results == null || !results.connected()) {
            return Optional.of("no answer from Kafka at " + cluster.settings().bootstrapServers());
        }
        return running.state() == KafkaStreams.State.RUNNING
                ? Optional.empty()
                : Optional.of("sharing out the tags with the other instances");
    }

    private StreamsConfig config() {
        try {
            return FusionTopology.config(cluster, dataDir.resolve("streams"));
        } catch (KafkaException | IllegalArgumentException e) {
            throw new BadInputException("kafka.properties_file: " + Cluster.cause(e), e);
        }
    }

    private boolean awaitTopics(BooleanSupplier stop) throws InterruptedException {
        while (!stop.getAsBoolean()) {
            try {
                cluster.ensure(
                        List.of(cluster.observations(), cluster.positions(), cluster.events(), cluster.setAside()));
                return true;
            } catch (KafkaException e) {
                faults.report(
                        "Waiting for Kafka at " + cluster.settings().bootstrapServers() + ": " + Cluster.cause(e));
                Thread.sleep(500);
            }
        }
        return false;
    }

    private void work(StreamsConfig config, ResultReader results, BooleanSupplier stop) throws InterruptedException {
        KafkaStreams running = new KafkaStreams(
                FusionTopology.of(configuration.site(), configuration.services(), cluster, counts), config);
        running.setUncaughtExceptionHandler(this::afterFailure);
        Thread thread = new Thread(results, "reader");
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler((dead, cause) -> death = cause);
        try {
            running.start();
            streams = running;
            thread.start();
            for (long loggedNanos = System.nanoTime(); !stop.getAsBoolean() && death == null; Thread.sleep(100)) {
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

    private ServiceStatus status(ResultReader results) {
        return new ServiceStatus(
                whyDead().or(this::whyNotReady),
                OptionalDouble.empty(),
                results.positions(),
                Map.of("records", counts.setAside()),
                List.of(),
                List.of());
    }
}
