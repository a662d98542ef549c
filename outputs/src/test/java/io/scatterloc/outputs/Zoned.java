package io.scatterloc.outputs;

import io.scatterloc.localization.Presence;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.OutputQueue.Delivery;
import io.scatterloc.outputs.history.History;
import io.scatterloc.outputs.live.LiveView;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gives made-up reports the zones and events that their tracks imply, beside their own, and fans them out to history and a live view. */
public final class Zoned implements Output {
    private final Services services;
    private final FanOut outputs = new FanOut(Delivery.LOSSLESS, Map.of());
    private final LiveView live;
    private final Map<String, Presence> tags = new HashMap<>();

    public Zoned(Services services, Path folder, Optional<Point> truth) {
        this.services = services;
        History history = History.open(folder, services.history(), services.tagNames());
        live = new LiveView(services, false, Optional.of(history), outputs::working, seen -> truth);
        outputs.add(History.NAME, history);
        outputs.add("live", live);
    }

    public LiveView live() {
        return live;
    }

    @Override
    public void write(Report report) throws IOException {
        Position position = report.position().orElseThrow();
        List<TagEvent> events = new ArrayList<>();
        Presence now =
                tags.compute(position.tag(), (tag, before) -> Presence.after(before, position, services, events::add));
        events.addAll(report.events());
        outputs.offer(report.withZones(List.copyOf(now.inside()), events));
    }

    @Override
    public void close() throws IOException {
        try {
            outputs.drain(() -> false);
        } catch (InterruptedException e) {
            throw new InterruptedIOException();
        }
    }
}
