package io.scatterloc.outputs;

import io.scatterloc.localization.Presence;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Services;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives made-up reports the zones and events that their tracks imply, and hands them on. */
public final class Zoned implements Output {
    private final Services services;
    private final Output next;
    private final Map<String, Presence> tags = new HashMap<>();

    public Zoned(Services services, Output next) {
        this.services = services;
        this.next = next;
    }

    @Override
    public void write(Report report) throws IOException {
        Position position = report.position().orElseThrow();
        List<TagEvent> events = new ArrayList<>();
        Presence now =
                tags.compute(position.tag(), (tag, before) -> Presence.after(before, position, services, events::add));
        next.write(report.withZones(List.copyOf(now.inside()), events));
    }

    @Override
    public void close() throws IOException {
        next.close();
    }
}
