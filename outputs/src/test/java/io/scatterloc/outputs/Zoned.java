package io.scatterloc.outputs;

import io.scatterloc.localization.Presence;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.result.Whereabouts;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.OutputQueue.Delivery;
import io.scatterloc.outputs.history.History;
import io.scatterloc.outputs.inventory.Inventory;
import io.scatterloc.outputs.live.LiveView;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Gives made-up reports the zones and events that their tracks imply, beside their own, and fans them out to history, an inventory and a live view. */
public final class Zoned implements Output {
    private Services services;
    private final FanOut outputs = new FanOut(Delivery.LOSSLESS, Map.of());
    private final LiveView live;
    private final Map<String, Presence> tags = new HashMap<>();

    public Zoned(Services services, Path folder, Optional<Point> truth) {
        this.services = services;
        History history = History.open(folder, services.history(), services.tagNames());
        Inventory inventory = Inventory.open(folder, services);
        inventory.reconcile(history);
        for (Whereabouts tag : inventory.whereabouts()) {
            tags.put(tag.tag(), new Presence(tag.tag(), tag.time(), tag.position(), Set.copyOf(tag.zones()), Map.of()));
        }
        live = new LiveView(services, false, inventory, Optional.of(history), outputs::working, seen -> truth);
        outputs.add(History.NAME, history);
        outputs.add(Inventory.NAME, inventory);
        outputs.add("live", live);
    }

    public LiveView live() {
        return live;
    }

    @Override
    public void write(Report report) throws IOException {
        Report decoded =
                report.withValues(services.payload().decode(report.observation().payload()));
        if (report.fix().isEmpty()) {
            outputs.offer(decoded);
            return;
        }
        Position position = report.position().orElseThrow();
        List<TagEvent> events = new ArrayList<>();
        Presence now =
                tags.compute(position.tag(), (tag, before) -> Presence.after(before, position, services, events::add));
        events.addAll(report.events());
        outputs.offer(decoded.withZones(List.copyOf(now.inside()), events));
    }

    @Override
    public void announce(TagEvent event) {
        outputs.offer(event);
    }

    @Override
    public void reconfigure(Configuration configuration) {
        services = configuration.services();
        outputs.reconfigure(configuration);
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
