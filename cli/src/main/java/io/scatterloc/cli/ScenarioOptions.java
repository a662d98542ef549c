package io.scatterloc.cli;

import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.simulator.Propagation;
import io.scatterloc.simulator.Room;
import io.scatterloc.simulator.Scenario;
import picocli.CommandLine.Option;

/** What is simulated. Each command has its own default for the room and the number of tags. */
final class ScenarioOptions {
    @Option(
            names = "--room",
            paramLabel = "NAME",
            description = "Multipath: free, sparse or hall, or the building office, lab or plant.")
    private Room room;

    @Option(names = "--tags", paramLabel = "N", description = "Number of tags. Default: ${DEFAULT-VALUE}.")
    private int tags;

    @Option(
            names = "--window",
            paramLabel = "SECONDS",
            description = "Each tag sends once in this time. Default: ${DEFAULT-VALUE}.")
    private double windowSeconds = 0.3;

    @Option(
            names = "--snr",
            paramLabel = "DB",
            description = "For one tone, antenna and bit on the reference link. Default: ${DEFAULT-VALUE}.")
    private double snrDb = 5;

    @Option(
            names = "--speed",
            paramLabel = "M/S",
            description = "Of every tag. Default: at rest, but for some in the demo.")
    private double speedMPerS;

    @Option(names = "--no-collisions", description = "Give each tag its own slot in the window.")
    private boolean noCollisions;

    @Option(names = "--idle-tags", description = "Let tags reflect, as a dipole would, while they are not sending.")
    private boolean idleTags;

    @Option(names = "--people", paramLabel = "N", description = "How many walk about a building. Default: none.")
    private int people;

    @Option(names = "--seed", paramLabel = "N", description = "Fixes everything random. Default: ${DEFAULT-VALUE}.")
    private long seed = 1;

    ScenarioOptions(Room room, int tags) {
        this.room = room;
        this.tags = tags;
    }

    /** The built-in site that suits the room. */
    Site testbed() {
        return room.isBuilding() ? Testbed.withHeights() : Testbed.site();
    }

    Scenario.Builder builder(Site site) {
        return Scenario.builder(site)
                .room(room)
                .tags(tags)
                .windowSeconds(windowSeconds)
                .snrDb(snrDb)
                .speedMPerS(speedMPerS)
                .collisions(!noCollisions)
                .idleCrossSectionM2(idleTags ? Propagation.DIPOLE_CROSS_SECTION_M2 : 0)
                .people(people)
                .seed(seed);
    }
}
