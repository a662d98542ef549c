package io.scatterloc.simulator.rays;

import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** The kinds of building, and how each is laid out round a site. The sizes and counts are assumptions, not surveys. */
public enum BuildingKind implements Design {
    OFFICE(Material.PLASTERBOARD, Material.CONCRETE, 3.0, 0.9, 0, 40),
    LAB(Material.METAL, Material.CONCRETE, 3.2, 0.75, 2, 40),
    PLANT(Material.CONCRETE, Material.METAL, 6.0, 0.8, 7, 60);

    /** The counts hold for the testbed's area, and grow with a site's. */
    private static final double COUNTED_AREA_M2 = 140;

    /** Beyond this many times the testbed's area the counts stop growing, which bounds the work for a packet. */
    private static final double MOST_AREAS = 20;

    private static final double LEAST_WALL_GAP_M = 0.1;
    private static final double MOST_WALL_GAP_M = 0.8;
    private static final double HEADROOM_M = 0.3;
    private static final double RACK_LENGTH_M = 2.4;
    private static final double RACK_DEPTH_M = 0.9;
    private static final double RACK_HEIGHT_M = 2.2;
    private static final double RACK_INSET_M = 1;
    private static final int RACK_ATTEMPTS = 20;
    private static final double CLUTTER_HEIGHT_M = 3;
    private static final double MEAN_CLUTTER_CROSS_SECTION_M2 = 0.4;

    final Material walls;
    final Material ceiling;

    /** The share of the amplitude that a bounce leaves in the mirror direction, past doors, fittings and roughness. */
    final double specularGain;

    private final double heightM;
    private final int racks;
    private final int clutter;

    BuildingKind(Material walls, Material ceiling, double heightM, double specularGain, int racks, int clutter) {
        this.walls = walls;
        this.ceiling = ceiling;
        this.heightM = heightM;
        this.specularGain = specularGain;
        this.racks = racks;
        this.clutter = clutter;
    }

    /** Each part has its own random stream, so that people and idle tags leave the rest as it was. */
    @Override
    public Surroundings furnish(Contents contents, SplittableRandom random) {
        Site site = contents.site();
        Area area = site.area();
        List<Point> radios = Stream.concat(
                        site.transmitters().stream().map(Transmitter::position),
                        site.receivers().stream().map(Receiver::position))
                .toList();
        Point top = new Point(area.max().x(), area.max().y(), area.highestM());
        Box shell =
                shell(Stream.concat(Stream.of(area.min(), top), radios.stream()).toList(), random.split());
        double areaM2 =
                (area.max().x() - area.min().x()) * (area.max().y() - area.min().y());
        double scale = Math.min(MOST_AREAS, areaM2 / COUNTED_AREA_M2);
        List<Box> boxes = new ArrayList<>();
        SplittableRandom rackRandom = random.split();
        for (int i = 0; i < Math.round(scale * racks); i++) {
            SplittableRandom own = rackRandom.split();
            Stream.generate(() -> rack(area, own))
                    .limit(RACK_ATTEMPTS)
                    .filter(rack -> radios.stream().noneMatch(rack::contains))
                    .findFirst()
                    .ifPresent(boxes::add);
        }
        List<Scatterer> scatterers = new ArrayList<>(contents.idleTags());
        SplittableRandom clutterRandom = random.split();
        for (int i = 0; i < Math.round(scale * clutter); i++) {
            Point place = anywhere(shell, clutterRandom.nextDouble(CLUTTER_HEIGHT_M), clutterRandom);
            // An object of many facets has an exponentially distributed cross-section (Swerling's case 1).
            double crossSectionM2 = MEAN_CLUTTER_CROSS_SECTION_M2 * clutterRandom.nextExponential();
            scatterers.add(new Scatterer(place, crossSectionM2, clutterRandom.nextDouble(2 * Math.PI)));
        }
        List<Person> people = Stream.generate(() ->
                        new Person(anywhere(shell, Person.TORSO_HEIGHT_M, random), random.nextDouble(2 * Math.PI)))
                .limit(contents.people())
                .toList();
        double middleHz = site.waveform().centerHz() + site.tag().shiftHz() / 2;
        return new Building(this, middleHz, shell, new Racks(shell, boxes), scatterers, people);
    }

    /** The walls stand a little outside all of these points, and the ceiling rises if one needs it. */
    private Box shell(List<Point> enclosed, SplittableRandom random) {
        var xs = enclosed.stream().mapToDouble(Point::x).summaryStatistics();
        var ys = enclosed.stream().mapToDouble(Point::y).summaryStatistics();
        double topM = enclosed.stream().mapToDouble(Point::z).max().orElseThrow() + HEADROOM_M;
        double[] gapsM = random.doubles(4, LEAST_WALL_GAP_M, MOST_WALL_GAP_M).toArray();
        return new Box(
                new Point(xs.getMin() - gapsM[0], ys.getMin() - gapsM[1], 0),
                new Point(xs.getMax() + gapsM[2], ys.getMax() + gapsM[3], Math.max(heightM, topM)));
    }

    private static Box rack(Area area, SplittableRandom random) {
        boolean alongX = random.nextBoolean();
        double halfX = (alongX ? RACK_LENGTH_M : RACK_DEPTH_M) / 2;
        double halfY = (alongX ? RACK_DEPTH_M : RACK_LENGTH_M) / 2;
        double x = inset(area.min().x(), area.max().x(), random);
        double y = inset(area.min().y(), area.max().y(), random);
        return new Box(new Point(x - halfX, y - halfY, 0), new Point(x + halfX, y + halfY, RACK_HEIGHT_M));
    }

    private static double inset(double low, double high, SplittableRandom random) {
        return (low + high) / 2 + (random.nextDouble() - 0.5) * Math.max(0, high - low - 2 * RACK_INSET_M);
    }

    private static Point anywhere(Box shell, double heightM, SplittableRandom random) {
        return new Point(
                random.nextDouble(shell.low(0), shell.high(0)),
                random.nextDouble(shell.low(1), shell.high(1)),
                heightM);
    }
}
