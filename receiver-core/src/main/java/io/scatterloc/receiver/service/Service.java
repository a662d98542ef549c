package io.scatterloc.receiver.service;

import io.scatterloc.model.result.Observation;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.HttpSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.Alarm;
import io.scatterloc.outputs.FanOut;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.OutputQueue.Delivery;
import io.scatterloc.outputs.http.Access;
import io.scatterloc.outputs.http.Health;
import io.scatterloc.outputs.http.StatusServer;
import io.scatterloc.outputs.live.ServiceStatus;
import io.scatterloc.receiver.control.Control;
import io.scatterloc.receiver.monitor.LogSetup;
import io.scatterloc.receiver.monitor.Meters;
import io.scatterloc.receiver.source.Deadline;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What every long-running command has around its {@link Work}: health and metrics over HTTP, the map and the API,
 * outputs that cannot hold the work up, systemd's notifications, and a shutdown that ends in time.
 */
public final class Service implements Health, AutoCloseable {
    public static final String DEFAULT_ADDRESS = "127.0.0.1:9464";

    private static final Logger LOG = LoggerFactory.getLogger(Service.class);

    private final Meters meters = new Meters();
    private final StatusServer server;
    private final Map<String, String> environment;
    private final LongSupplier nanoClock;
    private final @Nullable SystemdSocket socket;
    private final SystemdReporter systemd;
    private final Control control;
    private final InetSocketAddress address;
    private volatile @Nullable Work work;
    private volatile Optional<Reloads> reloads = Optional.empty();

    /**
     * Where the results go. The configuration adds history and MQTT to the outputs given here.
     *
     * @param dataDir held by the caller
     * @param name of this service, in MQTT's messages
     * @param outputs by name; the service closes them
     * @param truth where a packet really came from, if the signal is simulated
     * @param source of the configuration, if that can be read again
     */
    public record Publication(
            Configuration configuration,
            Path dataDir,
            String name,
            Map<String, Output> outputs,
            Optional<Function<Observation, Optional<Point>>> truth,
            Optional<SiteSource> source) {}

    /** Listens at once, so that a taken address is found before anything else is touched. */
    public Service(InetSocketAddress address, HttpSettings http) {
        this(address, http, System.getenv(), System::nanoTime);
    }

    /** @param nanoClock times hangs and systemd's messages */
    Service(InetSocketAddress address, HttpSettings http, Map<String, String> environment, LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
        this.address = address;
        this.environment = environment;
        server = StatusServer.start(new Access(address, http, environment), meters.registry(), this);
        control = new Control(this, meters.registry(), environment);
        String notify = environment.getOrDefault("NOTIFY_SOCKET", "");
        socket = notify.isEmpty() ? null : SystemdSocket.start(notify);
        systemd = new SystemdReporter(environment, socket == null ? message -> {} : socket::send);
        systemd.starting();
        meters.gauge("ready", "1 while the service is at work", () -> trouble().isEmpty() ? 1 : 0);
        meters.counter("http.slow.requests", "Requests that took over 2 s or were refused", server::slowRequests);
        meters.counter(
                "systemd.notify.failures", "Notifications not sent", socket == null ? () -> 0 : socket::failures);
        server.announce();
    }

    /** Answers {@code status} in the data folder from now on, and so already while a radio is being opened. */
    public void answerIn(Path dataDir, Configuration configuration) {
        control.open(dataDir, configuration);
    }

    public String url() {
        return server.url();
    }

    /**
     * Opens the outputs, builds the work, runs it and drains. Throws if a part of the work or an output dies.
     *
     * @param duration counted from when the work is built; null for no limit
     * @return the work, which has ended
     */
    public <W extends Work> W run(
            Publication publication, Work.Factory<W> factory, @Nullable Duration duration, BooleanSupplier stop)
            throws IOException, InterruptedException {
        answerIn(publication.dataDir(), publication.configuration());
        FanOut outputs = new FanOut(Delivery.BEST_EFFORT, publication.outputs());
        W built;
        try {
            LogSetup.setLevel(publication.configuration().services().logLevel().name());
            Publisher publisher = new Publisher(publication, outputs, environment, meters, this::status);
            publisher.api().reloadFaults(this::reloadFaults);
            server.serve(publisher.api());
            built = factory.build(new Work.Context(
                    publication.configuration(), outputs, publisher.live(), meters, control, stop, nanoClock));
            outputs.queues().forEach(publisher::bind);
            // A simulated signal comes from the site as it was at the start.
            boolean siteFixed = publication.truth().isPresent();
            reloads = publication
                    .source()
                    .map(source -> new Reloads(
                            source,
                            publication.configuration(),
                            siteFixed,
                            next -> prepare(next, built, publisher, publication.dataDir()),
                            systemd));
            reloads.ifPresent(own -> own.bind(meters));
            work = built;
            supervise(built, new Deadline(duration, stop));
        } finally {
            outputs.drain(stop);
            // Standard error gets the cause again, with its stack, but a log file would otherwise never hear of it.
            whyDead().ifPresent(why -> {
                LOG.error("Exiting because {}", why);
                ExitGuard.failed();
            });
        }
        if (whyDead().isPresent()) {
            throw new IllegalStateException(whyDead().get());
        }
        ExitGuard.drained();
        return built;
    }

    @Override
    public Optional<String> whyDead() {
        return Optional.ofNullable(work).flatMap(Work::whyDead);
    }

    @Override
    public Optional<String> whyNotReady() {
        Work running = work;
        return running == null ? Optional.of("starting") : running.whyNotReady();
    }

    @Override
    public void close() {
        control.close();
        server.close();
        if (socket != null) {
            socket.close();
        }
    }

    /** Returns a sentence for a site file that was refused, and one for settings that wait for a restart. */
    public List<String> reloadFaults() {
        return reloads.map(Reloads::faults).orElse(List.of());
    }

    Meters meters() {
        return meters;
    }

    /** Everything that can refuse the settings is asked before the outputs that they add are opened. */
    private Change prepare(Configuration next, Work running, Publisher publisher, Path dataDir) {
        Access access = new Access(address, next.services().http(), environment);
        Change rest = publisher.prepare(next, running.prepare(next));
        return new Change() {
            @Override
            public void begin(Runnable atSwitch) {
                LogSetup.setLevel(next.services().logLevel().name());
                server.admitBy(access);
                rest.begin(atSwitch);
            }

            @Override
            public void end() {
                rest.end();
                answerIn(dataDir, next);
            }
        };
    }

    private void supervise(Work running, BooleanSupplier stop) throws InterruptedException {
        Alarm stalls =
                new Alarm(server::slowRequests, "An HTTP client is stalling. Slow or refused requests", LOG::warn);
        try {
            running.run(() -> {
                if (stop.getAsBoolean()) {
                    control.stopping();
                    systemd.stopping("Stopping");
                    return true;
                }
                control.look();
                stalls.look();
                reloads.ifPresent(Reloads::look);
                systemd.look(
                        nanoClock.getAsLong(),
                        running.progress(),
                        trouble().isEmpty(),
                        running.retrying(),
                        () -> Stream.concat(reloadFaults().stream(), Stream.of(running.statusLine()))
                                .collect(Collectors.joining(" ")));
                return false;
            });
        } finally {
            control.stopping();
            systemd.stopping(whyDead().orElse("Stopping"));
            stalls.flush();
        }
    }

    private Optional<String> trouble() {
        return whyDead().or(this::whyNotReady);
    }

    private ServiceStatus status() {
        Work running = work;
        return running == null
                ? new ServiceStatus(trouble(), OptionalDouble.empty(), 0, Map.of(), List.of(), List.of())
                : running.status(trouble());
    }
}
