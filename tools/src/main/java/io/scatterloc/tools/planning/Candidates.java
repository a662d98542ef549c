package io.scatterloc.tools.planning;

import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.AntennaArray.Facing;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.CentredArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Other ways to mount a site's radios within its area. Each radio keeps its height, and each array its elements. */
final class Candidates {
    /** Radios keep this far inside the area's edges, where the walls may be. */
    private static final double EDGE_M = 0.3;

    /** A transmitter that is nearer to an array than this would swamp it. */
    private static final double APART_M = 1;

    record Candidate(String description, Site site) {}

    private Candidates() {}

    /** Returns a line and a ring with half a wavelength between neighbours, and uneven stars of three sizes. */
    static List<Candidate> shapes(Site site) {
        double wavelengthM = Waveform.SPEED_OF_LIGHT_M_PER_S / site.backscatterHz();
        List<Candidate> shapes = new ArrayList<>();
        shapes.add(shaped(site, "a line with half a wavelength between elements", n -> line(n, wavelengthM / 2)));
        shapes.add(shaped(site, "a ring with half a wavelength between neighbours", n -> ring(n, wavelengthM / 2)));
        for (double wavelengths : new double[] {0.8, 1.3, 1.9}) {
            double armM = wavelengths * wavelengthM;
            shapes.add(shaped(
                    site,
                    String.format(Locale.ROOT, "an uneven star with arms of up to %.2f m", armM),
                    n -> star(n, armM)));
        }
        return shapes.stream().filter(each -> fits(each.site(), site)).toList();
    }

    /** Returns rings of three sizes about the area's middle, each from a corner and from a side, and a zigzag. */
    static List<Candidate> transmitterPlaces(Site site) {
        int count = site.transmitters().size();
        List<Candidate> places = new ArrayList<>();
        for (int percent : new int[] {100, 70, 45}) {
            String where =
                    percent == 100 ? "round the area's edge" : percent + "% of the way from the middle to the edge";
            double scale = percent / 100.0;
            places.add(lit(
                    site,
                    where + ", from a corner",
                    i -> onSquare(0.125 + (double) i / count).times(scale)));
            places.add(lit(
                    site,
                    where + ", from one end",
                    i -> onSquare((double) i / count).times(scale)));
        }
        places.add(lit(
                site, "in a zigzag between the long sides", i -> new Point(spread(i, count), i % 2 == 0 ? 1 : -1)));
        return places.stream().filter(each -> isClear(each.site())).toList();
    }

    /** Returns the arrays spread along the area's length, on its middle or near a side, with the axes along or across. */
    static List<Candidate> arrayPlaces(Site site) {
        int count = site.receivers().size();
        Area area = site.area();
        List<Candidate> places = new ArrayList<>();
        for (double side : new double[] {0, 0.5, 1}) {
            for (int turns = 0; turns < 2; turns++) {
                List<Receiver> receivers = new ArrayList<>();
                for (Receiver old : site.receivers()) {
                    int i = receivers.size();
                    AntennaArray array = old.array();
                    // Neighbours stand at right angles, so that one sees well what the other sees end on.
                    double axisDegrees = 90.0 * ((turns + i + (isWide(area) ? 0 : 1)) % 2);
                    Point at = new Point(spread(i, count), i % 2 == 0 ? -side : side);
                    receivers.add(old.withAntennas(
                            place(area, at, old.position().z(), EDGE_M + reachM(array)),
                            new AntennaArray(
                                    array.offsetsM(), array.spacingM(), Math.toRadians(axisDegrees), Facing.BOTH)));
                }
                String where =
                        side == 0 ? "on the middle line" : side < 1 ? "halfway to a long side" : "at a long side";
                places.add(new Candidate(
                        where + (turns == 0 ? ", turned along the area" : ", turned across the area"),
                        site.withReceivers(receivers)));
            }
        }
        return places.stream().filter(each -> isClear(each.site())).toList();
    }

    private static Candidate shaped(Site site, String description, IntFunction<List<Point>> offsetsM) {
        List<Receiver> receivers = new ArrayList<>();
        for (Receiver old : site.receivers()) {
            AntennaArray array = old.array();
            CentredArray shaped = CentredArray.of(
                    old.position(), centred(offsetsM.apply(array.elements())), array.axisRadians(), array.facing());
            receivers.add(array.elements() == 1 ? old : old.withAntennas(shaped.centre(), shaped.array()));
        }
        return new Candidate(description, site.withReceivers(receivers));
    }

    private static List<Point> line(int elements, double stepM) {
        double roundedM = Math.floor(stepM * 500) / 500;
        return IntStream.range(0, elements)
                .mapToObj(m -> new Point(m * roundedM, 0))
                .toList();
    }

    private static List<Point> ring(int elements, double sideM) {
        if (elements < 3) {
            return line(elements, sideM);
        }
        Point first = new Point(sideM / 2 / Math.sin(Math.PI / elements), 0);
        return IntStream.range(0, elements)
                .mapToObj(m -> first.turned(2 * Math.PI * (m + 0.5) / elements))
                .toList();
    }

    /** Four elements make a Y. The arms shrink to 0.6 of the first, so no two baselines share their grating lobes. */
    private static List<Point> star(int elements, double armM) {
        if (elements < 3) {
            return line(elements, armM);
        }
        int arms = Math.max(3, elements - 1);
        List<Point> offsetsM = new ArrayList<>(Collections.nCopies(elements - arms, Point.ORIGIN));
        for (int arm = 0; arm < arms; arm++) {
            offsetsM.add(new Point(armM * (1 - 0.4 * arm / (arms - 1)), 0).turned(2 * Math.PI * arm / arms));
        }
        return offsetsM;
    }

    /** Returns the offsets from their mean in whole millimetres. The last takes up the rounding, so that they sum to 0. */
    private static List<Point> centred(List<Point> offsetsM) {
        Point mean = offsetsM.stream().reduce(Point.ORIGIN, Point::plus).times(1.0 / offsetsM.size());
        List<Point> centred = new ArrayList<>();
        for (Point offset : offsetsM.subList(0, offsetsM.size() - 1)) {
            Point own = offset.minus(mean);
            centred.add(new Point(Math.round(own.x() * 1000) / 1000.0, Math.round(own.y() * 1000) / 1000.0));
        }
        centred.add(centred.stream().reduce(Point.ORIGIN, Point::minus));
        return centred;
    }

    /** Gives each transmitter in turn the nearest of the new places that is still free. */
    private static Candidate lit(Site site, String description, IntFunction<Point> pattern) {
        List<Point> free = new ArrayList<>();
        for (int i = 0; i < site.transmitters().size(); i++) {
            free.add(place(site.area(), pattern.apply(i), 0, EDGE_M));
        }
        List<Transmitter> moved = new ArrayList<>();
        for (Transmitter old : site.transmitters()) {
            Point nearest = Collections.min(free, Comparator.comparingDouble(old.position()::distanceTo));
            free.remove(nearest);
            moved.add(old.withPosition(
                    new Point(nearest.x(), nearest.y(), old.position().z())));
        }
        return new Candidate(description, site.withTransmitters(moved));
    }

    /** Returns the point on the edge of the square from −1 to 1 that lies so many turns from +x. */
    private static Point onSquare(double turns) {
        Point toward = new Point(1, 0).turned(2 * Math.PI * turns);
        return toward.times(1 / Math.max(Math.abs(toward.x()), Math.abs(toward.y())));
    }

    /** Returns the middle of part i, when the span from −1 to 1 is cut into equal parts. */
    private static double spread(int i, int parts) {
        return (2.0 * i + 1) / parts - 1;
    }

    /** Maps the square from −1 to 1 onto the area less a margin, with x along its length, to the centimetre. */
    private static Point place(Area area, Point inSquare, double heightM, double marginM) {
        Point middle = area.min().plus(area.max()).times(0.5);
        Point half = area.max().minus(middle);
        double x = middle.x() + Math.max(0, half.x() - marginM) * (isWide(area) ? inSquare.x() : inSquare.y());
        double y = middle.y() + Math.max(0, half.y() - marginM) * (isWide(area) ? inSquare.y() : inSquare.x());
        return new Point(Math.round(x * 100) / 100.0, Math.round(y * 100) / 100.0, heightM);
    }

    private static boolean isWide(Area area) {
        Point size = area.max().minus(area.min());
        return size.x() >= size.y();
    }

    private static double reachM(AntennaArray array) {
        return array.offsetsM().stream().mapToDouble(Point::length).max().orElseThrow();
    }

    private static boolean isClear(Site site) {
        return site.receivers().stream()
                .allMatch(receiver -> site.transmitters().stream()
                        .allMatch(each -> each.position().distanceTo(receiver.position()) >= APART_M));
    }

    /** An array that lay within the area must stay so, since a wall may stand at its edge. */
    private static boolean fits(Site changed, Site old) {
        return IntStream.range(0, old.receivers().size())
                .allMatch(i -> isInside(changed.receivers().get(i), old.area())
                        || !isInside(old.receivers().get(i), old.area()));
    }

    private static boolean isInside(Receiver receiver, Area area) {
        return IntStream.range(0, receiver.array().elements())
                .allMatch(m ->
                        area.contains(receiver.position().plus(receiver.array().siteOffsetM(m))));
    }
}
