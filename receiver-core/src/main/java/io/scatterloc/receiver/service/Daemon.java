package io.scatterloc.receiver.service;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.HttpSettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.OutputQueue.Delivery;
import io.scatterloc.outputs.api.Api;
import io.scatterloc.outputs.http.Access;
import io.scatterloc.outputs.http.Health;
import io.scatterloc.outputs.http.StatusServer;
import io.scatterloc.outputs.lines.LineFiles;
import io.scatterloc.outputs.live.Hub;
import io.scatterloc.outputs.live.ServiceStatus;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.receiver.pipeline.Counts.Count;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A job that is watched from outside: metrics and health over HTTP, and outputs that cannot hold it up. */
public final class Daemon implements Health, AutoCloseable {
    public static final String DEFAULT_ADDRESS = "127.0.0.1:9464";

    private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);
    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(2);
    private static final Duration RADIO_AWAY = Duration.ofSeconds(5);

    private final Meters meters = new Meters();
    private final StatusServer server;
    private final Map<String, String> environment;
    private final LongSupplier nanoClock;
    private final @Nullable SystemdSocket socket;
    private final SystemdReporter systemd;
    private @Nullable LongSupplier driverAttempts;
    private @Nullable Hub hub;
    private Services services = Services.DEFAULT;
    private volatile @Nullable Job job;

    /** Listens at once, so that a taken address is found before anything else is touched. */
    public Daemon(InetSocketAddress address, HttpSettings http) {
        this(address, http, System.getenv(), System::nanoTime);
    }

    /** @param nanoClock times hangs and systemd's messages */
    Daemon(InetSocketAddress address, HttpSettings http, Map<String, String> environment, LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
        this.environment = environment;
        Access access = new Access(address, http, environment);
        server = StatusServer.start(access, meters.registry(), this);
        String notify = environment.getOrDefault("NOTIFY_SOCKET", "");
        socket = notify.isEmpty() ? null : SystemdSocket.start(notify);
        systemd = new SystemdReporter(environment, socket == null ? message -> {} : socket::send);
        systemd.starting();
        meters.gauge(
                "ready",
                "1 while samples flow",
                () -> whyDead().or(this::whyNotReady).isEmpty() ? 1 : 0);
        meters.counter("http.slow.requests", "Requests that took over 2 s or were refused", server::slowRequests);
        meters.counter(
                "systemd.notify.failures", "Notifications not sent", socket == null ? () -> 0 : socket::failures);
        server.announce();
    }

    public Meters meters() {
        return meters;
    }

    public String url() {
        return server.url();
    }

    /**
     * Says that the source is a radio whose driver recovers by itself, so that missing samples are no hang as long as
     * this counter keeps rising. Call it before {@link #prepare}.
     *
     * @param attempts rises with every timeout, restart and attempt to open, and must not block
     */
    public void watchDriver(LongSupplier attempts) {
        driverAttempts = attempts;
    }

    /**
     * Opens history and MQTT, and serves the map and the API, once. Returns the output that feeds them all.
     *
     * @param dataDir held by the caller
     * @param name of this service, in MQTT's messages
     * @param truth where a packet really came from, if the signal is simulated
     */
    public Output publish(
            Configuration configuration,
            Path dataDir,
            String name,
            Optional<Function<Observation, Optional<Point>>> truth)
            throws IOException {
        services = configuration.services();
        hub = Hub.open(services, dataDir, name, environment, truth.orElse(seen -> Optional.empty()));
        hub.bind(meters);
        Api api = new Api(configuration.site(), services, hub, this::status, truth.isPresent());
        api.bind(meters);
        server.serve(api);
        return hub;
    }

    /** Builds the job to serve, once. The source must stamp its blocks with the host's time. */
    public Job prepare(PipelinePlan plan, SampleSource source, Map<String, Output> outputs) {
        double packetSeconds =
                new PacketLayout(plan.site().tag()).bits() * plan.site().tag().bitSeconds();
        long packetNanos = Math.round(packetSeconds * 1e9);
        Job built = new Job(
                plan.withServices(services),
                source,
                outputs,
                Delivery.BEST_EFFORT,
                report -> time(report, packetNanos));
        meters.bind(built.pipeline(), built.monitor(), built.queues());
        for (Output output : outputs.values()) {
            if (output instanceof LineFiles files) {
                meters.bind(files);
            }
        }
        built.monitor().warnOf(server::slowRequests, "An HTTP client is stalling. Slow or refused requests");
        built.supervise(new Watch(built));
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
        if (hub != null) {
            hub.close();
        }
        if (socket != null) {
            socket.close();
        }
    }

    private ServiceStatus status() {
        Optional<String> trouble = whyDead().or(this::whyNotReady);
        Job running = job;
        return running == null
                ? new ServiceStatus(trouble, OptionalDouble.empty(), 0, Map.of(), List.of(), List.of())
                : running.monitor().status(trouble);
    }

    private void time(Report report, long packetNanos) {
        if (report.fix().isPresent()) {
            meters.recordLatency(Duration.between(report.observation().time().plusNanos(packetNanos), Instant.now()));
        }
    }

    private final class Watch implements Job.Supervisor {
        private final Job watched;
        private final HangWatch hangs;

        Watch(Job watched) {
            this.watched = watched;
            hangs = new HangWatch(watched.pipeline(), nanoClock.getAsLong());
            if (driverAttempts != null) {
                hangs.watchDriver(driverAttempts);
            }
        }

        @Override
        public void look() {
            long now = nanoClock.getAsLong();
            hangs.look(now);
            long samples = watched.pipeline().counts().get(Count.SAMPLES_PROCESSED);
            Optional<String> trouble = whyNotReady();
            boolean retrying = hangs.driverRetrying(RADIO_AWAY);
            systemd.look(
                    now,
                    samples,
                    trouble.isEmpty(),
                    retrying,
                    () -> trouble.map(why -> (retrying ? "Waiting for the radio: " : "Not ready: ") + why)
                            .orElseGet(() -> "Receiving: " + watched.monitor().summary()));
        }

        @Override
        public void stopping() {
            systemd.stopping(whyDead().orElse("Stopping"));
        }

        @Override
        public void ended() {
            whyDead().ifPresentOrElse(this::die, ExitGuard::drained);
        }

        /** Standard error gets the cause again, with its stack, but a log file would otherwise never hear of it. */
        private void die(String why) {
            LOG.error("Exiting because {}", why);
            ExitGuard.failed();
        }
    }
}
