package io.scatterloc.outputs.mqtt;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.MqttSettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.outputs.Alarm;
import io.scatterloc.outputs.FaultLog;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.OutputThread;
import io.scatterloc.outputs.inventory.Inventory;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Publishes positions, events and tags' states to an MQTT broker. Only {@link #close} waits for it, for half a second at most. */
public final class MqttOutput implements Output.Recovering {
    private static final Logger LOG = LoggerFactory.getLogger(MqttOutput.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final long FIRST_PAUSE_NANOS = Duration.ofMillis(250).toNanos();
    private static final long LONGEST_PAUSE_NANOS = Duration.ofSeconds(15).toNanos();
    private static final long PARK_NANOS = Duration.ofMillis(100).toNanos();
    private static final Duration DRAIN = Duration.ofMillis(300);
    private static final Duration HANDOVER = Duration.ofSeconds(2);
    private static final Duration STOP = Duration.ofMillis(450);

    /** A rival with our client id is back within its longest pause, so a connection that it ends is shorter than this. */
    private static final long EVICTED_WITHIN_NANOS =
            LONGEST_PAUSE_NANOS + Duration.ofSeconds(5).toNanos();

    /** A restart of the broker ends one connection, and refuses the next. */
    private static final int EVICTIONS_TO_BLAME_ID = 3;

    private final String source;
    private final Function<MqttSettings, Broker> brokers;
    private final RetainedStates states;
    private final Backlog backlog;

    private final FaultLog faults;
    private final FaultLog takeovers;
    private final Alarm drops;
    private final OutputThread sender = new OutputThread("mqtt-sender", this::run);
    private final AtomicLong failures = new AtomicLong();

    /** Connections in a row that were accepted and soon lost. Only the sender's thread uses it. */
    private int evictions;

    private final AtomicLong connections = new AtomicLong();
    private Messages messages;
    private volatile Broker broker;
    private volatile boolean connected;
    private volatile boolean stopping;
    private volatile long stopAskedAtNanos;

    private MqttOutput(
            MqttSettings settings,
            Messages messages,
            String source,
            Inventory inventory,
            Function<MqttSettings, Broker> brokers,
            Consumer<String> warn) {
        this.messages = messages;
        this.source = source;
        this.brokers = brokers;
        broker = brokers.apply(settings);
        backlog = new Backlog(settings.queue());
        states = new RetainedStates(inventory);
        faults = new FaultLog(warn);
        takeovers = new FaultLog(warn);
        drops = new Alarm(
                () -> backlog.droppedPositions() + backlog.droppedEvents(),
                rise -> warn.accept("MQTT has dropped " + backlog.droppedPositions() + " positions and "
                        + backlog.droppedEvents() + " events that " + broker.uri() + " did not take in time"));
    }

    /**
     * Begins to connect in the background.
     *
     * @param source what every location names as its origin, unless the settings say
     * @param inventory gives the states that the broker retains
     * @throws io.scatterloc.model.BadInputException if a certificate, key or password cannot serve
     */
    public static MqttOutput open(
            MqttSettings settings,
            Services services,
            boolean heights,
            String source,
            Map<String, String> environment,
            Inventory inventory) {
        return open(
                settings,
                new Messages(settings, services, heights, source),
                source,
                inventory,
                given -> new Broker(given, environment, TIMEOUT, LOG::warn),
                LOG::warn);
    }

    /** Throws {@link io.scatterloc.model.BadInputException} if the settings or their files cannot serve. It opens no connection. */
    public static void check(MqttSettings settings, Map<String, String> environment) {
        new Broker(settings, environment, TIMEOUT, warning -> {});
    }

    static MqttOutput open(
            MqttSettings settings,
            Messages messages,
            String source,
            Inventory inventory,
            Function<MqttSettings, Broker> brokers,
            Consumer<String> warn) {
        MqttOutput output = new MqttOutput(settings, messages, source, inventory, brokers, warn);
        output.sender.start();
        return output;
    }

    @Override
    public void bind(Metrics metrics) {
        String dropped = "Messages given up, because the MQTT queue was full or the daemon stopped";
        metrics.gauge("mqtt.connected", "1 while the MQTT broker is connected", () -> ok() ? 1 : 0);
        metrics.gauge("mqtt.queued", "Messages waiting for the MQTT broker or in flight", backlog::queued);
        metrics.counter("mqtt.published", "Positions and events delivered to the MQTT broker", backlog::published);
        metrics.counter("mqtt.dropped", dropped, backlog::droppedPositions, "kind", "position");
        metrics.counter("mqtt.dropped", dropped, backlog::droppedEvents, "kind", "event");
        metrics.counter("mqtt.failures", "MQTT connections that were lost or could not be made", failures::get);
    }

    /** Whether the broker is connected. */
    @Override
    public boolean ok() {
        return connected;
    }

    @Override
    public void write(Report report) {
        report.position().ifPresent(this::place);
    }

    @Override
    public void place(Position position) {
        send(messages.location(position));
    }

    @Override
    public void announce(TagEvent event) {
        send(messages.event(event));
    }

    /** It connects anew only if the broker, the login or a certificate has changed. What is queued stays. */
    @Override
    public void reconfigure(Configuration configuration) throws IOException {
        Services services = configuration.services();
        if (services.mqtt().isEmpty()) {
            return;
        }
        MqttSettings settings = services.mqtt().get();
        messages = new Messages(settings, services, configuration.site().area().solvesHeight(), source);
        backlog.resize(settings.queue());
        try {
            Broker other = brokers.apply(settings);
            if (!other.sameAs(broker)) {
                broker = other;
                wake();
            }
        } catch (BadInputException e) {
            throw new IOException("keeping the earlier MQTT connection: " + e.getMessage(), e);
        }
    }

    @Override
    public void flush() {
        sender.check();
        if (connected && backlog.wantsStates()) {
            List<Message> due = states.next(messages, connections.get(), System.nanoTime());
            if (!due.isEmpty()) {
                backlog.addStates(due);
                wake();
            }
        }
    }

    /** Gives the backlog a moment to drain, and drops the rest. */
    @Override
    public void close() {
        stopAskedAtNanos = System.nanoTime();
        stopping = true;
        wake();
        sender.await(STOP.toMillis() + 50);
        backlog.dropAll();
        sender.check();
    }

    private void send(Message message) {
        backlog.add(message);
        if (connected) {
            wake();
        }
    }

    private void wake() {
        LockSupport.unpark(sender);
    }

    /** The sender's thread keeps a connection up, and empties the backlog into it. */
    private void run() {
        long pauseNanos = FIRST_PAUSE_NANOS;
        do {
            Broker tried = broker;
            // Only a lasting connection resets the back-off: two clients with one id evict each other at once.
            if (attempt() > LONGEST_PAUSE_NANOS) {
                pauseNanos = FIRST_PAUSE_NANOS;
            }
            long untilNanos = System.nanoTime() + pauseNanos;
            while (!stopping && tried.sameAs(broker) && untilNanos - System.nanoTime() > 0) {
                park();
            }
            pauseNanos = tried.sameAs(broker) ? Math.min(2 * pauseNanos, LONGEST_PAUSE_NANOS) : FIRST_PAUSE_NANOS;
        } while (!stopping);
        backlog.dropAll();
        faults.flush();
        drops.flush();
    }

    /** Makes one connection and serves it until it ends. Returns how long it lasted, in nanoseconds. */
    private long attempt() {
        try {
            Connection connection = new Connection(broker, backlog, this::wake);
            try {
                return serve(connection);
            } finally {
                connected = false;
                CompletableFuture<?> ended = connection.end();
                // The old connection's "offline" must not follow the new one's "online".
                awaitHandover(() -> !replaced(connection) || !connection.accepted() || ended.isDone());
                while (stopping && connection.accepted() && !ended.isDone() && !overdue(STOP)) {
                    park();
                }
            }
        } catch (RuntimeException e) {
            failed("Cannot use", e.toString());
            return 0;
        }
    }

    private long serve(Connection connection) {
        while (!connection.accepted() && !connection.failed() && !overdue(DRAIN)) {
            park();
        }
        if (!connection.accepted()) {
            if (connection.failed()) {
                failed("Cannot connect to", connection.reason());
            }
            evictions = 0;
            return 0;
        }
        long sinceNanos = System.nanoTime();
        LOG.info("Publishing to the MQTT broker at {}", broker.uri());
        // What was withheld about the outage would be out of date when its minute is over.
        faults.forget();
        if (evictions == 0) {
            drops.flush();
        }
        connection.publishStatus("online");
        connections.incrementAndGet();
        connected = true;
        connection.pump();
        while (!connection.failed()
                && !overdue(DRAIN)
                && !(stopping && backlog.queued() == 0)
                && !replaced(connection)) {
            park();
            connection.pump();
        }
        // What is in flight would be sent again, and arrive twice.
        awaitHandover(() -> !replaced(connection) || connection.failed() || connection.settled());
        long lastedNanos = System.nanoTime() - sinceNanos;
        if (connection.failed()) {
            failed("Lost", connection.reason());
            evictions = lastedNanos < EVICTED_WITHIN_NANOS ? evictions + 1 : 0;
            blameSharedId();
        }
        return lastedNanos;
    }

    /** In MQTT 3.1.1 a broker gives no reason when it hands an id to a newcomer, so only the pattern shows it. */
    private void blameSharedId() {
        if (evictions >= EVICTIONS_TO_BLAME_ID) {
            broker.chosenClientId()
                    .ifPresent(id -> takeovers.report("The MQTT broker at " + broker.uri()
                            + " has accepted and then closed " + evictions
                            + " connections in a row. Another client probably has the same mqtt.client_id, '" + id
                            + "'; give each its own, or leave the setting out"));
        }
    }

    private void failed(String what, String reason) {
        faults.report(what + " the MQTT broker at " + broker.uri() + ", and will try again: " + reason);
        failures.incrementAndGet();
    }

    private boolean replaced(Connection connection) {
        return !connection.broker().sameAs(broker);
    }

    private void awaitHandover(BooleanSupplier done) {
        long sinceNanos = System.nanoTime();
        while (!done.getAsBoolean() && !stopping && System.nanoTime() - sinceNanos < HANDOVER.toNanos()) {
            park();
        }
    }

    private boolean overdue(Duration limit) {
        return stopping && System.nanoTime() - stopAskedAtNanos > limit.toNanos();
    }

    /** Parks briefly, in case a lock in the logger or the library has consumed the wake-up. */
    private void park() {
        faults.look();
        drops.look();
        LockSupport.parkNanos(stopping ? PARK_NANOS / 10 : PARK_NANOS);
    }
}
