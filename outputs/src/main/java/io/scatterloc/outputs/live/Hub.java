package io.scatterloc.outputs.live;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.result.Notice;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.OutputQueue;
import io.scatterloc.outputs.OutputQueue.Delivery;
import io.scatterloc.outputs.history.History;
import io.scatterloc.outputs.mqtt.MqttOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where a daemon's positions and events fan out: to what the API serves live, to history and to MQTT. The last two have a
 * queue and a thread each, so nothing here waits. One thread writes, and any may read.
 *
 * <p>An {@code Api} serves it.
 */
public final class Hub implements Output {
    private static final Logger LOG = LoggerFactory.getLogger(Hub.class);
    private static final Duration DRAIN = Duration.ofMillis(750);

    private final ApiJson json;
    private final Optional<History> history;
    private final Optional<OutputQueue> historyQueue;
    private final Optional<MqttOutput> mqtt;
    private final Function<Observation, Optional<Point>> truth;
    private final LiveTags tags = new LiveTags();
    private final Broadcast broadcast = new Broadcast();
    private final List<Branch> branches = new ArrayList<>();

    private record Branch(OutputQueue queue, BooleanSupplier ok) {
        boolean works() {
            return queue.alive() && ok.getAsBoolean();
        }
    }

    private Hub(
            Services services,
            Optional<History> history,
            Optional<MqttOutput> mqtt,
            Function<Observation, Optional<Point>> truth) {
        json = new ApiJson(services);
        this.history = history;
        this.mqtt = mqtt;
        this.truth = truth;
        historyQueue = history.map(output -> branch("history", output, output::ok));
        mqtt.ifPresent(output -> branch("mqtt", output, output::ok));
    }

    /**
     * Opens history in a folder that the caller holds, and MQTT, where the settings have them.
     *
     * @param source names this service in MQTT's messages
     * @param truth where a packet really came from, if anyone knows
     */
    public static Hub open(
            Services services,
            Path dataDir,
            String source,
            Map<String, String> environment,
            Function<Observation, Optional<Point>> truth)
            throws IOException {
        Optional<History> history = services.history().enabled()
                ? Optional.of(History.open(dataDir, services.history(), services.tagNames()))
                : Optional.empty();
        try {
            Optional<MqttOutput> mqtt = services.mqtt().map(to -> MqttOutput.open(to, services, source, environment));
            return new Hub(services, history, mqtt, truth);
        } catch (RuntimeException e) {
            if (history.isPresent()) {
                history.get().close();
            }
            throw e;
        }
    }

    public void bind(Metrics metrics) {
        for (Branch branch : branches) {
            branch.queue.bind(metrics);
            metrics.gauge(
                    "output.ok",
                    "1 while the output works",
                    () -> branch.works() ? 1 : 0,
                    "output",
                    branch.queue.name());
        }
        history.ifPresent(output -> output.bind(metrics));
        mqtt.ifPresent(output -> output.bind(metrics));
    }

    @Override
    public void write(Report report) {
        report.position().ifPresent(position -> {
            List<Observation> views =
                    report.views().stream().map(Observation::withoutLikelihoods).toList();
            show(tags.update(position, null, () -> views, truth.apply(report.observation())));
        });
        report.events().forEach(this::announce);
    }

    @Override
    public void announce(TagEvent event) {
        tags.update(event);
        relay(event);
    }

    /** Takes a position from elsewhere, which knows its zones. Its views are asked for only if someone wants to see them. */
    public void relay(Position position, List<String> zones, Supplier<List<Observation>> views) {
        show(tags.update(position, zones, views, Optional.empty()));
    }

    /** The same for one from before this service began, which is no news to a listener or to MQTT. */
    public void recall(Position position, List<String> zones, Supplier<List<Observation>> views) {
        tags.update(position, zones, views, Optional.empty());
        store(position);
    }

    /** Takes an event from elsewhere. It may be out of step with the positions, so the tag's zones are left to those. */
    public void relay(TagEvent event) {
        broadcast.send(new Broadcast.Message(
                event.tag(), "tag", () -> json.event(event).toString()));
        branches.forEach(branch -> branch.queue.offer(event));
    }

    /** Takes what is no longer news, for history alone. */
    public void store(Notice notice) {
        historyQueue.ifPresent(queue -> queue.offer(notice));
    }

    /** Whether a writer that can wait should, so that history loses nothing. */
    public boolean historyBehind() {
        return historyQueue.filter(queue -> queue.alive() && queue.fill() > 0.5).isPresent();
    }

    private void show(LiveTag tag) {
        broadcast.send(new Broadcast.Message(
                tag.position().tag(), "position", () -> json(tag).toString()));
        branches.forEach(branch -> branch.queue.offer(tag.position()));
    }

    /** May be called again. */
    @Override
    public void close() {
        branches.forEach(branch -> branch.queue.finish());
        long deadline = System.nanoTime() + DRAIN.toNanos();
        try {
            for (Branch branch : branches) {
                if (!branch.queue.drain(Duration.ofNanos(deadline - System.nanoTime()))) {
                    LOG.warn("Output '{}' is blocked; its last results may be lost", branch.queue.name());
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Whether history has been closed with all that it was given. */
    public boolean drained() {
        return historyQueue.filter(OutputQueue::alive).isEmpty();
    }

    public ObjectNode json(LiveTag tag) {
        ObjectNode out = json.position(tag.position());
        tag.zones().forEach(out.putArray("zones")::add);
        tag.truth().ifPresent(at -> ApiJson.put(out.putObject("truth"), at));
        return out;
    }

    public LiveTags tags() {
        return tags;
    }

    public Broadcast broadcast() {
        return broadcast;
    }

    public Optional<History> history() {
        return history;
    }

    /** Whether each of history and MQTT works, by name. */
    public Map<String, Boolean> outputsOk() {
        Map<String, Boolean> ok = new LinkedHashMap<>();
        branches.forEach(branch -> ok.put(branch.queue.name(), branch.works()));
        return ok;
    }

    /** Positioning matters more than either, so it goes on if one dies. */
    private OutputQueue branch(String name, Output output, BooleanSupplier ok) {
        OutputQueue queue = OutputQueue.start(
                name,
                output,
                Delivery.BEST_EFFORT,
                cause -> LOG.error("Output '{}' has stopped until the next start", name, cause));
        branches.add(new Branch(queue, ok));
        return queue;
    }
}
