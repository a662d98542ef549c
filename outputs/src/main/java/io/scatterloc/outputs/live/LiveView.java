package io.scatterloc.outputs.live;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.history.History;
import io.scatterloc.outputs.inventory.Inventory;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** The output that the API serves: each tag as it now is, and the stream of news. Any thread may use it. */
public final class LiveView implements Output {
    private volatile ApiJson json;
    private volatile Optional<History> history;
    private final Supplier<Map<String, Boolean>> outputsOk;
    private final Function<Observation, Optional<Point>> truth;
    private final Inventory inventory;
    private final LiveTags tags = new LiveTags();
    private final Broadcast broadcast = new Broadcast();

    /**
     * @param inventory for the API to read; it is an output of its own
     * @param history likewise
     * @param truth where a packet really came from, if anyone knows
     */
    public LiveView(
            Services services,
            boolean heights,
            Inventory inventory,
            Optional<History> history,
            Supplier<Map<String, Boolean>> outputsOk,
            Function<Observation, Optional<Point>> truth) {
        json = new ApiJson(services, heights);
        this.inventory = inventory;
        this.history = history;
        this.outputsOk = outputsOk;
        this.truth = truth;
    }

    @Override
    public void write(Report report) {
        report.position().ifPresent(position -> {
            List<Observation> views = report.views();
            show(new LiveTag(position, report.zones(), truth.apply(report.observation())), () -> views, true);
        });
    }

    @Override
    public void announce(TagEvent event) {
        tags.update(event);
        broadcast.send(new Broadcast.Message(
                event.tag(),
                event.kind().isMotion() ? "motion" : "tag",
                () -> json.event(event).toString()));
    }

    @Override
    public void reconfigure(Configuration configuration) {
        json = new ApiJson(configuration.services(), configuration.site().area().solvesHeight());
    }

    /** Takes the history that the API reads from now on. */
    public void use(Optional<History> other) {
        history = other;
    }

    /**
     * Shows a tag's latest position.
     *
     * @param views of its packet, asked for only if someone wants to see them
     * @param news false for a position from before this service began, which listeners are not sent
     */
    public void show(LiveTag tag, Supplier<List<Observation>> views, boolean news) {
        tags.update(tag, views);
        if (news) {
            broadcast.send(new Broadcast.Message(
                    tag.position().tag(), "position", () -> json(tag).toString()));
        }
    }

    public ObjectNode json(LiveTag tag) {
        ObjectNode out = json.position(tag.position());
        tag.zones().forEach(out.putArray("zones")::add);
        tag.truth().ifPresent(at -> ApiJson.put(out.putObject("truth"), at));
        return out;
    }

    public Inventory inventory() {
        return inventory;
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

    /** Whether each of history, MQTT and Kafka works, by name. */
    public Map<String, Boolean> outputsOk() {
        return outputsOk.get();
    }
}
