package io.scatterloc.tools.planning;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.Words;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.TagDelays;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.simulator.Room;
import io.scatterloc.simulator.Scenario;
import io.scatterloc.simulator.Simulation;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * What a plan assumes.
 *
 * @param rooms how many random rooms of the kind a figure is taken from
 * @param snrDb for one tone, antenna and bit on the simulator's reference link
 */
public record Conditions(Room kind, int rooms, double snrDb, long seed) {
    private static final int LEAST_ROOMS = 4;
    private static final int MOST_ROOMS = 1000;

    /** A site without heights stands this far above a building's floor, which is about the height of a desk. */
    private static final double PLANE_HEIGHT_M = 1;

    /** A site with heights that reaches down to a building's floor is lifted this far clear of it. */
    private static final double CLEARANCE_M = 0.1;

    /** What rooms are for. No room serves two of these, so a layout cannot be confirmed by the luck that chose it. */
    enum Use {
        FORECAST,
        CHOICE,
        CONFIRMATION
    }

    public Conditions {
        if (rooms < LEAST_ROOMS || rooms > MOST_ROOMS) {
            throw new BadInputException("--rooms is " + rooms + "; use " + LEAST_ROOMS + " to " + MOST_ROOMS
                    + ", since rooms differ widely");
        }
    }

    List<Long> roomSeeds(Use use, int count) {
        int uses = Use.values().length;
        SplittableRandom random = new SplittableRandom(seed);
        List<SplittableRandom> streams =
                Stream.generate(random::split).limit(uses).toList();
        return streams.get(List.of(Use.values()).indexOf(use))
                .longs(count)
                .boxed()
                .toList();
    }

    Simulation simulate(Site staged, long roomSeed) {
        return new Simulation(Scenario.builder(staged)
                .room(kind)
                .seed(roomSeed)
                .snrDb(snrDb)
                .tags(0)
                .transmitterPpm(0)
                .build());
    }

    /** Returns the site as it is simulated: above the floor, and without the tags' delays, which a receiver takes out. */
    Site stage(Site site) {
        Point lift = new Point(0, 0, liftM(site));
        Area area = site.area();
        return new Site(
                new Area(
                        area.min().plus(lift),
                        area.max().plus(lift),
                        area.lowestM() + lift.z(),
                        area.highestM() + lift.z()),
                site.waveform(),
                site.tag().withDelays(TagDelays.NONE),
                site.clocks(),
                site.transmitters().stream()
                        .map(each -> each.withPosition(each.position().plus(lift)))
                        .toList(),
                site.receivers().stream()
                        .map(each -> each.withAntennas(each.position().plus(lift), each.array()))
                        .toList(),
                site.processing());
    }

    /** Says how the site and the kind of room were made to fit, if they did not. */
    Optional<String> caveat(Site site) {
        if (!kind.isBuilding()) {
            return isFlat(site)
                    ? Optional.empty()
                    : Optional.of("It has heights, but the room " + Words.of(kind)
                            + " has no floor or ceiling; office, lab and plant have both.");
        }
        if (isFlat(site)) {
            return Optional.of("It has no heights, so its radios and tags all stand " + Words.plain(PLANE_HEIGHT_M)
                    + " m above the floor. Tags at other heights would be found less well; give the site its heights.");
        }
        return liftM(site) == 0
                ? Optional.empty()
                : Optional.of("It reaches down to height 0 or under, so the floor was put " + Words.plain(CLEARANCE_M)
                        + " m under its lowest point.");
    }

    private double liftM(Site site) {
        double lowestM = heightsM(site).min(Double::compare).orElseThrow();
        if (!kind.isBuilding() || lowestM > 0) {
            return 0;
        }
        return isFlat(site) ? PLANE_HEIGHT_M : CLEARANCE_M - lowestM;
    }

    private static boolean isFlat(Site site) {
        return heightsM(site).allMatch(heightM -> heightM == 0);
    }

    private static Stream<Double> heightsM(Site site) {
        return Stream.concat(
                Stream.of(site.area().lowestM(), site.area().highestM()),
                Stream.concat(
                                site.transmitters().stream().map(Transmitter::position),
                                site.receivers().stream().map(Receiver::position))
                        .map(Point::z));
    }
}
