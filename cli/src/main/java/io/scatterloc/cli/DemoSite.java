package io.scatterloc.cli;

import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import io.scatterloc.model.site.Point;
import io.scatterloc.simulator.SentPacket;
import io.scatterloc.simulator.Simulation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Names and zones for the built-in site, so that the demo's map has some to show. */
final class DemoSite {
    private static final List<String> THINGS = List.of("Pallet", "Trolley", "Toolbox", "Crate");

    private DemoSite() {}

    static Services services(Simulation simulation) {
        Map<String, String> names = new LinkedHashMap<>();
        for (SentPacket packet : simulation.packets(0, 2 * simulation.scenario().windowSeconds())) {
            int count = names.size();
            names.putIfAbsent(packet.tag(), THINGS.get(count % THINGS.size()) + " " + (1 + count / THINGS.size()));
        }
        return Services.DEFAULT.with(
                names,
                List.of(
                        box("goods-in", "Goods in", -18.6, 0.6, -13.5, 5.4),
                        box("packing", "Packing", -5, 0.6, 0.6, 5.4)));
    }

    private static Zone box(String id, String name, double left, double bottom, double right, double top) {
        return new Zone(
                id,
                name,
                List.of(
                        new Point(left, bottom),
                        new Point(right, bottom),
                        new Point(right, top),
                        new Point(left, top)));
    }
}
