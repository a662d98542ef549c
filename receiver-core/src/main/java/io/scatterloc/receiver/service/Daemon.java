package io.scatterloc.receiver.service;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.OutputQueue.Delivery;
import io.scatterloc.outputs.Report;
import io.scatterloc.outputs.http.Health;
import io.scatterloc.outputs.http.StatusServer;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A job that is watched from outside: metrics and health over HTTP, and outputs that cannot hold it up. */
public final class Daemon implements Health, AutoCloseable {
    public static final String DEFAULT_ADDRESS = "127.0.0.1:9464";

    private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);
    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(2);

    private final Meters meters = new Meters();
    private final StatusServer server;
    private volatile @Nullable Job job;

    /** Listens at once, so that a taken address is found before anything else is touched. */
    public Daemon(InetSocketAddress address) {
        server = StatusServer.start(address, meters.registry(), this);
        LOG.info("Serving /metrics, /healthz and /readyz on {}", server.url());
    }

    public Meters meters() {
        return meters;
    }

    public String url() {
        return server.url();
    }

    /** Builds the job to serve, once. The source must stamp its blocks with the host's time. */
    public Job prepare(PipelinePlan plan, SampleSource source, Map<String, Output> outputs) {
        double packetSeconds =
                new PacketLayout(plan.site().tag()).bits() * plan.site().tag().bitSeconds();
        long packetNanos = Math.round(packetSeconds * 1e9);
        Job built = new Job(plan, source, outputs, Delivery.BEST_EFFORT, report -> time(report, packetNanos));
        meters.bind(built.pipeline(), built.monitor(), built.queues());
        // Moves the rings to the old generation now. Left to the first young collections, that would stall the stream.
        System.gc();
        job = built;
        return built;
    }

    @Override
    public Optional<String> whyDead() {
        return Optional.ofNullable(job).flatMap(j -> j.pipeline().failure()).map(Throwable::getMessage);
    }

    @Override
    public Optional<String> whyNotReady() {
        Optional<Duration> silence =
                Optional.ofNullable(job).flatMap(j -> j.pipeline().silence());
        if (silence.isEmpty()) {
            return Optional.of("starting: no samples yet");
        }
        return silence.filter(time -> time.compareTo(LONGEST_SILENCE) > 0)
                .map(time -> "no samples processed for " + time.toSeconds() + " s");
    }

    @Override
    public void close() {
        server.close();
    }

    private void time(Report report, long packetNanos) {
        if (report.fix().isPresent()) {
            meters.recordLatency(Duration.between(report.observation().time().plusNanos(packetNanos), Instant.now()));
        }
    }
}
