package io.scatterloc.receiver;

import io.scatterloc.dsp.calibration.Survey;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.simulator.FrequencyResponse;
import io.scatterloc.simulator.Propagation;
import io.scatterloc.simulator.Room;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;

/** The testbed's channel responses in a simulated room, through channels whose errors a test knows and can change. */
public final class Rig {
    public static final Site SITE = Testbed.site();
    public static final Receiver RECEIVER = SITE.receivers().get(0);

    /** 5 dB a bit on the reference link, over 100 bits. */
    private static final double NOISE = 0.04 * Propagation.REFERENCE_GAIN;

    private static final int MOST_CHANNELS = 16;

    final Site site;
    final Receiver receiver;

    /** The carrier channels, then the backscatter channels. */
    final double[] gainDb = new double[MOST_CHANNELS];

    final double[] phaseDeg = new double[MOST_CHANNELS];
    final double[] delayNs = new double[MOST_CHANNELS];

    /** At the band's edges. */
    final double[] droopDb = new double[MOST_CHANNELS];

    private final SplittableRandom random;
    private final Propagation room;
    private final int elements;
    private Receiver mounted;

    /** With ideal channels. */
    public Rig(Room kind, long seed) {
        this(SITE, kind, seed);
    }

    Rig(Site site, Room kind, long seed) {
        this.site = site;
        receiver = site.receivers().get(0);
        mounted = receiver;
        elements = receiver.array().elements();
        random = new SplittableRandom(seed);
        room = new Propagation(site, kind, seed);
    }

    public Rig withErrors(double delayWithinNs, double bandDelayNs) {
        for (int c = 0; c < 2 * elements; c++) {
            gainDb[c] = random.nextDouble(-2, 2);
            delayNs[c] = random.nextDouble(-delayWithinNs, delayWithinNs) + (c < elements ? 0 : bandDelayNs);
        }
        reopen();
        return this;
    }

    /** Mounts the array otherwise than the site says. */
    Rig turnedBy(double degrees) {
        mounted = receiver.withAntennas(
                receiver.position(), receiver.array().trimmed(new ArrayTrim(Math.toRadians(degrees), 0)));
        return this;
    }

    public void reopen() {
        for (int c = 0; c < 2 * elements; c++) {
            phaseDeg[c] = random.nextDouble(-180, 180);
        }
    }

    public Map<String, Point> places(int count) {
        Map<String, Point> places = new LinkedHashMap<>();
        for (int i = 0; i < count; i++) {
            Area area = site.area();
            places.put(
                    "tag" + i,
                    new Point(
                            random.nextDouble(-18.5, 0.5),
                            random.nextDouble(0, 6),
                            area.solvesHeight() ? random.nextDouble(area.lowestM(), area.highestM()) : area.lowestM()));
        }
        return places;
    }

    /** Two packets from each tag, which is at its real place whatever was surveyed. */
    Survey survey(Map<String, Point> real, Map<String, Point> surveyed) {
        return survey(site, real, surveyed);
    }

    /** The same, for a site file that is not as the site was built. */
    Survey survey(Site stated, Map<String, Point> real, Map<String, Point> surveyed) {
        return fill(new Survey(stated, stated.receivers().get(0), surveyed), real);
    }

    Survey fill(Survey survey, Map<String, Point> real) {
        for (int i = 0; i < 2; i++) {
            real.forEach((tag, place) -> survey.add(tag, packet(place, PacketCfr.Detail.POOLED)));
        }
        return survey;
    }

    public PacketCfr packet(Point tag, PacketCfr.Detail detail) {
        PacketCfr packet = new PacketCfr(site, receiver, detail);
        double tagRadians = random.nextDouble(2 * Math.PI);
        for (int tx = 0; tx < site.transmitters().size(); tx++) {
            Transmitter from = site.transmitters().get(tx);
            double slope = random.nextDouble(2 * Math.PI);
            double radians = random.nextDouble(2 * Math.PI);
            fill(packet.carrier(tx), room.carrier(from, mounted), from, 0, radians, slope, NOISE / 10);
            fill(
                    packet.backscatter(tx),
                    room.backscatter(from, tag, mounted),
                    from,
                    elements,
                    radians + tagRadians,
                    slope,
                    NOISE);
        }
        return packet;
    }

    private void fill(
            Snapshots out,
            FrequencyResponse h,
            Transmitter from,
            int first,
            double common,
            double slope,
            double noise) {
        for (int i = 0; i < out.width(); i++) {
            int n = i / elements;
            int m = i % elements;
            int c = first + m;
            double gain = Math.pow(10, (gainDb[c] - droopDb[c] * Math.pow(n / 20.0 - 1, 4)) / 20);
            double radians = common
                    + slope * n
                    + Math.toRadians(phaseDeg[c])
                    - 2 * Math.PI * site.waveform().toneHz(from, n) * delayNs[c] * 1e-9;
            double re = gain * (h.re()[m][n] * Math.cos(radians) - h.im()[m][n] * Math.sin(radians));
            double im = gain * (h.re()[m][n] * Math.sin(radians) + h.im()[m][n] * Math.cos(radians));
            for (int s = 0; s < Math.min(2, out.capacity()); s++) {
                out.row(s)[i] = (float) (re + noise * random.nextGaussian());
                out.row(s)[out.width() + i] = (float) (im + noise * random.nextGaussian());
            }
        }
        if (out.capacity() > 1) {
            out.setCount(2);
        } else {
            out.setPooled(100, 200 * noise * noise);
        }
    }
}
