package io.scatterloc.outputs.mqtt;

import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.MqttSettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.outputs.Output;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Publishes positions and events to an MQTT broker. Only {@link #close} waits for it, for half a second at most. */
public final class MqttOutput implements Output.Recovering {
    private static final Logger LOG = LoggerFactory.getLogger(MqttOutput.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final Messages messages;
    private final Backlog backlog;
    private final Sender sender;

    private MqttOutput(Messages messages, Backlog backlog, Sender sender) {
        this.messages = messages;
        this.backlog = backlog;
        this.sender = sender;
    }

    /**
     * Begins to connect in the background.
     *
     * @param source what every location names as its origin
     * @throws io.scatterloc.model.BadInputException if a certificate, key or password cannot serve
     */
    public static MqttOutput open(
            MqttSettings settings, Services services, String source, Map<String, String> environment) {
        return open(settings, new Messages(settings, services, source), environment, TIMEOUT, LOG::warn);
    }

    static MqttOutput open(
            MqttSettings settings,
            Messages messages,
            Map<String, String> environment,
            Duration timeout,
            Consumer<String> warn) {
        Backlog backlog = new Backlog(settings.queue());
        Sender sender = new Sender(new Broker(settings, environment, timeout, warn), backlog, warn);
        sender.start();
        return new MqttOutput(messages, backlog, sender);
    }

    @Override
    public void bind(Metrics metrics) {
        String dropped = "Messages given up, because the MQTT queue was full or the daemon stopped";
        metrics.gauge("mqtt.connected", "1 while the MQTT broker is connected", () -> ok() ? 1 : 0);
        metrics.gauge("mqtt.queued", "Messages waiting for the MQTT broker or in flight", backlog::queued);
        metrics.counter("mqtt.published", "Positions and events delivered to the MQTT broker", backlog::published);
        metrics.counter("mqtt.dropped", dropped, backlog::droppedPositions, "kind", "position");
        metrics.counter("mqtt.dropped", dropped, backlog::droppedEvents, "kind", "event");
        metrics.counter("mqtt.failures", "MQTT connections that were lost or could not be made", sender::failures);
    }

    /** Whether the broker is connected. */
    @Override
    public boolean ok() {
        return sender.connected();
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

    @Override
    public void flush() {
        sender.check();
    }

    @Override
    public void close() {
        sender.stop();
        sender.check();
    }

    private void send(Message message) {
        backlog.add(message);
        if (sender.connected()) {
            sender.wake();
        }
    }
}
