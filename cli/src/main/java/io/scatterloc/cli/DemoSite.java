package io.scatterloc.cli;

import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.simulator.Room;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.SentPacket;
import io.scatterloc.simulator.Simulation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** What the demo simulates where its flags say nothing, and the names and zones that its map shows. */
final class DemoSite {
    static final Room ROOM = Room.OFFICE;
    static final int TAGS = 40;

    private static final List<String> THINGS = List.of("Pallet", "Trolley", "Toolbox", "Crate");
    private static final double WALKING_SHARE = 0.25;
    private static final double WALKING_M_PER_S = 1;

    /** Without collisions each tag needs a slot of its own, and this many fit a window of 0.1 s. */
    private static final int SLOTTED_TAGS = 20;

    private DemoSite() {}

    /**
     * Completes an endless scenario.
     *
     * @param given tells whether the user gave a flag
     * @param learns whether the receiver will calibrate itself. If not, flaws would only make its positions meaningless
     */
    static Scenario scenario(Scenario.Builder builder, Site site, Predicate<String> given, boolean learns) {
        if (!given.test("--room") && !hasHeights(site)) {
            builder.room(Room.SPARSE);
        }
        if (!given.test("--tags") && given.test("--no-collisions")) {
            builder.tags(SLOTTED_TAGS);
        }
        // Tags that reflect while idle are part of the room, and must rest.
        if (!given.test("--speed") && !given.test("--idle-tags")) {
            builder.speedMPerS(WALKING_M_PER_S).walkingShare(WALKING_SHARE);
        }
        if (learns) {
            builder.uncalibrated(true).coupling(true).tagQ(6).surveyErrorM(0.1).axisErrorRadians(Math.toRadians(5));
        }
        if (learns && !site.area().solvesHeight()) {
            builder.heightSpreadM(Math.max(0, Math.min(0.3, site.area().min().z() / 2)));
        }
        return builder.seconds(Double.POSITIVE_INFINITY).build();
    }

    /** A building has its floor at height 0, so a site that lies in that plane cannot stand in one. */
    private static boolean hasHeights(Site site) {
        return site.area().min().z() > 0
                && site.transmitters().stream().allMatch(each -> each.position().z() > 0)
                && site.receivers().stream().allMatch(each -> each.position().z() > 0);
    }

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
