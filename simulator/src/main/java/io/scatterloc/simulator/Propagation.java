package io.scatterloc.simulator;

import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.LineArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * One room's frequency responses. A path of length d contributes exp(−j2πfd/c) / d times its reflections' gains, with
 * d in metres and no more gain below one metre. Waves are plane across the array. Immutable.
 */
public final class Propagation {
    /** The backscatter gain of the link on which a scenario's SNR holds: 10 m to the tag and 5 m on, in free space. */
    public static final double REFERENCE_GAIN = 1.0 / (10 * 5);

    /** The radar cross-section of a shorted half-wave dipole at 900 MHz, 0.86 λ²: about what a semi-passive tag has at rest. */
    public static final double DIPOLE_CROSS_SECTION_M2 = 0.095;

    /** The radar equation fails in a reflector's near field, so its legs count as at least this long. */
    private static final double NEAR_FIELD_M = 0.3;

    private static final double WALL_GAIN = 0.6;
    private static final LineArray ONE_ANTENNA = new LineArray(1, 0, 0, LineArray.Facing.BOTH);

    private final Site site;
    private final int wallBounces;
    private final List<Scatterer> scatterers = new ArrayList<>();

    private final List<Scatterer> idleTags = new ArrayList<>();

    private record Scatterer(Point position, double gain, double radians) {}

    /** A path, and the point from which its last leg seems to come. */
    private record Ray(Point origin, double lengthM, double gain, double radians) {}

    /** Furnishes the site's area. A {@link Simulation} with the same seed has the same room. */
    public Propagation(Site site, Room room, long seed) {
        this(site, room, seed, List.of(), 0);
    }

    /**
     * The same room with idle tags in it. Each reflects once, with its own phase and the amplitude √(σ / 4π) / (d₁ · d₂) of
     * the radar equation. One that is at either end of a path is the tag that is sending, and is left out.
     */
    public Propagation(Site site, Room room, long seed, List<Point> idlePlaces, double crossSectionM2) {
        for (Point place : crossSectionM2 > 0 ? idlePlaces : List.<Point>of()) {
            double radians = Draws.within(Draws.IDLE.of(seed, idleTags.size()), Math.PI);
            idleTags.add(new Scatterer(place, Math.sqrt(crossSectionM2 / (4 * Math.PI)), radians));
        }
        this.site = site;
        wallBounces = room.wallBounces;
        SplittableRandom random = Draws.ROOM.of(seed);
        Point min = site.area().min();
        Point max = site.area().max();
        for (int i = 0; i < room.scatterers; i++) {
            Point position = new Point(
                    min.x() + random.nextDouble() * (max.x() - min.x()),
                    min.y() + random.nextDouble() * (max.y() - min.y()),
                    min.z());
            double gain = room.scattererGain * (1 + Draws.within(random, 0.4));
            scatterers.add(new Scatterer(position, gain, Draws.within(random, Math.PI)));
        }
    }

    /** From a transmitter to a receiver's elements, at that transmitter's tones. */
    public FrequencyResponse carrier(Transmitter transmitter, Receiver receiver) {
        return carrier(transmitter, receiver, onAir(transmitter));
    }

    /** From a transmitter to a tag at its tones, times from the tag to the elements at the shifted tones. */
    public FrequencyResponse backscatter(Transmitter transmitter, Point tag, Receiver receiver) {
        return backscatter(transmitter, tag, receiver, onAir(transmitter));
    }

    FrequencyResponse carrier(Transmitter transmitter, Receiver receiver, List<Tones> tones) {
        return between(transmitter.position(), receiver.position(), receiver.array(), tones);
    }

    FrequencyResponse backscatter(Transmitter transmitter, Point tag, Receiver receiver, List<Tones> tones) {
        FrequencyResponse toTag = between(transmitter.position(), tag, ONE_ANTENNA, tones);
        List<Tones> shifted =
                tones.stream().map(comb -> comb.shifted(site.tag().shiftHz())).toList();
        FrequencyResponse both = between(tag, receiver.position(), receiver.array(), shifted);
        for (int m = 0; m < receiver.array().elements(); m++) {
            for (int n = 0; n < toTag.re()[0].length; n++) {
                both.multiply(m, n, toTag.re()[0][n], toTag.im()[0][n]);
            }
        }
        return both;
    }

    private List<Tones> onAir(Transmitter transmitter) {
        return List.of(
                Tones.of(site.waveform(), transmitter).shifted(site.waveform().centerHz()));
    }

    private FrequencyResponse between(Point from, Point to, LineArray array, List<Tones> tones) {
        double axisX = Math.cos(array.axisRadians());
        double axisY = Math.sin(array.axisRadians());
        FrequencyResponse response = new FrequencyResponse(
                array.elements(), tones.stream().mapToInt(Tones::count).sum());
        for (Ray ray : rays(from, to)) {
            Point origin = ray.origin();
            double alongAxisM = (origin.x() - to.x()) * axisX + (origin.y() - to.y()) * axisY;
            double sinTheta = alongAxisM / Math.max(1e-9, origin.distanceTo(to));
            double gain = ray.gain() / Math.max(1, ray.lengthM());
            for (int m = 0; m < array.elements(); m++) {
                double lengthM = ray.lengthM() - (m - (array.elements() - 1) / 2.0) * array.spacingM() * sinTheta;
                double radiansPerHz = -2 * Math.PI * lengthM / Waveform.SPEED_OF_LIGHT_M_PER_S;
                int at = 0;
                for (Tones comb : tones) {
                    double first = ray.radians() + radiansPerHz * comb.firstHz();
                    addSpiral(
                            response.re()[m],
                            response.im()[m],
                            at,
                            comb.count(),
                            gain,
                            first,
                            radiansPerHz * comb.stepHz());
                    at += comb.count();
                }
            }
        }
        return response;
    }

    /** Adds gain · exp(j(first + n · step)) to entry at + n. */
    private static void addSpiral(double[] re, double[] im, int at, int count, double gain, double first, double step) {
        double stepRe = Math.cos(step);
        double stepIm = Math.sin(step);
        double valueRe = gain * Math.cos(first);
        double valueIm = gain * Math.sin(first);
        for (int n = at; n < at + count; n++) {
            re[n] += valueRe;
            im[n] += valueIm;
            double nextRe = valueRe * stepRe - valueIm * stepIm;
            valueIm = valueRe * stepIm + valueIm * stepRe;
            valueRe = nextRe;
        }
    }

    private List<Ray> rays(Point from, Point to) {
        List<Ray> rays = new ArrayList<>();
        Area area = site.area();
        for (int acrossX = -wallBounces; acrossX <= wallBounces; acrossX++) {
            int left = wallBounces - Math.abs(acrossX);
            for (int acrossY = -left; acrossY <= left; acrossY++) {
                Point image = new Point(
                        mirror(from.x(), area.min().x(), area.max().x(), acrossX),
                        mirror(from.y(), area.min().y(), area.max().y(), acrossY),
                        from.z());
                int bounces = Math.abs(acrossX) + Math.abs(acrossY);
                rays.add(new Ray(image, image.distanceTo(to), Math.pow(WALL_GAIN, bounces), Math.PI * bounces));
            }
        }
        for (Scatterer scatterer : scatterers) {
            Point via = scatterer.position();
            rays.add(new Ray(via, from.distanceTo(via) + via.distanceTo(to), scatterer.gain(), scatterer.radians()));
        }
        for (Scatterer tag : idleTags) {
            double inM = from.distanceTo(tag.position());
            double outM = tag.position().distanceTo(to);
            if (inM > 0 && outM > 0) { // A ray's gain is divided by its length later.
                double spread = Math.max(1, inM + outM) / (Math.max(NEAR_FIELD_M, inM) * Math.max(NEAR_FIELD_M, outM));
                rays.add(new Ray(tag.position(), inM + outM, tag.gain() * spread, tag.radians()));
            }
        }
        return rays;
    }

    /** A coordinate's image in the copy of the room that lies so many walls away. */
    private static double mirror(double value, double low, double high, int walls) {
        return walls * (high - low) + (walls % 2 == 0 ? value : low + high - value);
    }
}
