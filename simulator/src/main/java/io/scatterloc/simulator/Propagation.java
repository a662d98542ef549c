package io.scatterloc.simulator;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import io.scatterloc.simulator.rays.Design;
import io.scatterloc.simulator.rays.Ray;
import io.scatterloc.simulator.rays.Scatterer;
import io.scatterloc.simulator.rays.Surroundings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * One room's frequency responses between ideal antennas, as sums over its rays. Free space gives exp(−j2πfd/c) / d,
 * with d in metres. Waves are spherical across an array, but plane across an evenly spaced line in a room that is no
 * building. Immutable.
 */
public final class Propagation {
    /** The backscatter gain of the link on which a scenario's SNR holds: 10 m to the tag and 5 m on, in free space. */
    public static final double REFERENCE_GAIN = 1.0 / (10 * 5);

    /** The radar cross-section of a shorted half-wave dipole at 900 MHz, 0.86 λ²: about what a semi-passive tag has at rest. */
    public static final double DIPOLE_CROSS_SECTION_M2 = 0.095;

    private static final AntennaArray ONE_ANTENNA = new AntennaArray(1, 0, 0, AntennaArray.Facing.BOTH);

    private final Site site;
    private final Surroundings surroundings;
    private final boolean sphericalWaves;

    /** Furnishes the site's area. A {@link Simulation} with the same seed has the same room. */
    public Propagation(Site site, Room room, long seed) {
        this(site, room, seed, List.of(), 0);
    }

    /**
     * The same room with idle tags in it. Each reflects once, with its own phase and the amplitude √(σ / 4π) / (d₁ · d₂) of
     * the radar equation. One that is at either end of a path is the tag that is sending, and is left out.
     */
    public Propagation(Site site, Room room, long seed, List<Point> idlePlaces, double crossSectionM2) {
        this(site, room, seed, idlePlaces, crossSectionM2, 0);
    }

    Propagation(Site site, Room room, long seed, List<Point> idlePlaces, double crossSectionM2, int people) {
        if (room.isBuilding() && !(site.area().min().z() > 0)) {
            throw new BadInputException("the " + room.name().toLowerCase(Locale.ROOT)
                    + " has a floor at height 0, so it needs a site with heights; set area.tag_height_m above 0,"
                    + " and give each radio's position as [x, y, z]");
        }
        List<Scatterer> idleTags = new ArrayList<>();
        for (Point place : crossSectionM2 > 0 ? idlePlaces : List.<Point>of()) {
            double radians = Draws.within(Draws.IDLE.of(seed, idleTags.size()), Math.PI);
            idleTags.add(new Scatterer(place, crossSectionM2, radians));
        }
        this.site = site;
        surroundings = room.design.furnish(new Design.Contents(site, idleTags, people), Draws.ROOM.of(seed));
        sphericalWaves = room.isBuilding();
    }

    /** From a transmitter to a receiver's elements, at that transmitter's tones and at time 0. */
    public FrequencyResponse carrier(Transmitter transmitter, Receiver receiver) {
        return atArray(rays(transmitter.position(), receiver.position(), 0), receiver, onAir(transmitter));
    }

    /** From a transmitter to a tag at its tones, times from the tag to the elements at the shifted tones, at time 0. */
    public FrequencyResponse backscatter(Transmitter transmitter, Point tag, Receiver receiver) {
        List<Ray> toTag = rays(transmitter.position(), tag, 0);
        return backscatter(toTag, tag, rays(tag, receiver.position(), 0), receiver, onAir(transmitter));
    }

    Surroundings surroundings() {
        return surroundings;
    }

    List<Ray> rays(Point from, Point to, double seconds) {
        List<Ray> rays = new ArrayList<>(surroundings.fixedRays(from, to));
        rays.addAll(surroundings.movingRays(from, to, seconds));
        return rays;
    }

    FrequencyResponse atArray(List<Ray> rays, Receiver receiver, List<Tones> tones) {
        return sum(rays, receiver.position(), receiver.array(), tones);
    }

    FrequencyResponse backscatter(List<Ray> toTag, Point tag, List<Ray> fromTag, Receiver receiver, List<Tones> tones) {
        FrequencyResponse lit = sum(toTag, tag, ONE_ANTENNA, tones);
        List<Tones> shifted =
                tones.stream().map(comb -> comb.shifted(site.tag().shiftHz())).toList();
        FrequencyResponse both = atArray(fromTag, receiver, shifted);
        for (int m = 0; m < receiver.array().elements(); m++) {
            for (int n = 0; n < lit.re()[0].length; n++) {
                both.multiply(m, n, lit.re()[0][n], lit.im()[0][n]);
            }
        }
        return both;
    }

    private List<Tones> onAir(Transmitter transmitter) {
        return List.of(
                Tones.of(site.waveform(), transmitter).shifted(site.waveform().centerHz()));
    }

    private FrequencyResponse sum(List<Ray> rays, Point to, AntennaArray array, List<Tones> tones) {
        Steering steering = new Steering(to, array, site.backscatterHz());
        Point[] elements = new Point[array.elements()];
        Arrays.setAll(elements, m -> to.plus(array.siteOffsetM(m)));
        FrequencyResponse response = new FrequencyResponse(
                array.elements(), tones.stream().mapToInt(Tones::count).sum());
        for (Ray ray : rays) {
            Point origin = ray.origin();
            double distanceM = origin.distanceTo(to);
            for (int m = 0; m < array.elements(); m++) {
                double nearerM =
                        sphericalWaves ? distanceM - origin.distanceTo(elements[m]) : steering.leadM(m, origin);
                double radiansPerHz = -2 * Math.PI * (ray.lengthM() - nearerM) / Waveform.SPEED_OF_LIGHT_M_PER_S;
                int at = 0;
                for (Tones comb : tones) {
                    double first = ray.radians() + radiansPerHz * comb.firstHz();
                    addSpiral(
                            response.re()[m],
                            response.im()[m],
                            at,
                            comb.count(),
                            ray.gain(),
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
}
