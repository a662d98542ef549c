package io.scatterloc.tools.evaluation.study;

import static io.scatterloc.tools.evaluation.study.PaperSite.RECEIVER;
import static io.scatterloc.tools.evaluation.study.PaperSite.SITE;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.simulator.FrequencyResponse;
import io.scatterloc.simulator.Propagation;
import io.scatterloc.simulator.Room;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** One room's noisy CFRs: a static channel plus white noise, at the same SNR in every band of every link. */
final class Channels {
    private static final double NOISE_POWER = Math.pow(10, -PaperSite.SNR_DB / 10);
    private static final Propagation LINE_OF_SIGHT = new Propagation(SITE, Room.FREE, 0);

    private final Propagation room;
    private final SplittableRandom places;
    private final SplittableRandom noise;

    /** A tag, its packet, and the bound of each of its links. */
    record Case(Point tag, PacketCfr packet, List<CramerRao.LinkBound> bounds) {}

    Channels(Room kind, long seed) {
        this(kind, seed, 0);
    }

    /** With one seed, the room, the tags and the noise are the same whatever the number of idle tags among them. */
    Channels(Room kind, long seed, int idleTags) {
        SplittableRandom random = new SplittableRandom(seed);
        long roomSeed = random.nextLong();
        places = random.split();
        noise = random.split();
        List<Point> idle =
                Stream.generate(() -> anywhere(random)).limit(idleTags).toList();
        room = new Propagation(SITE, kind, roomSeed, idle, Propagation.DIPOLE_CROSS_SECTION_M2);
    }

    private static Point anywhere(SplittableRandom random) {
        Point min = SITE.area().min();
        Point max = SITE.area().max();
        return new Point(random.nextDouble(min.x(), max.x()), random.nextDouble(min.y(), max.y()));
    }

    /** Puts a tag anywhere in the area. */
    Case next(int snapshots) {
        Point tag = anywhere(places);
        PacketCfr packet = new PacketCfr(SITE, RECEIVER, PacketCfr.Detail.EACH_BIT);
        List<CramerRao.LinkBound> bounds = new ArrayList<>();
        for (int tx = 0; tx < SITE.transmitters().size(); tx++) {
            Transmitter from = SITE.transmitters().get(tx);
            FrequencyResponse carrier = room.carrier(from, RECEIVER);
            FrequencyResponse backscatter = room.backscatter(from, tag, RECEIVER);
            fill(packet.carrier(tx), carrier, snapshots);
            fill(packet.backscatter(tx), backscatter, snapshots);
            double gain = snapshots / NOISE_POWER;
            bounds.add(CramerRao.link(
                    SITE,
                    from,
                    RECEIVER,
                    gain * power(LINE_OF_SIGHT.carrier(from, RECEIVER)) / power(carrier),
                    gain * power(LINE_OF_SIGHT.backscatter(from, tag, RECEIVER)) / power(backscatter)));
        }
        return new Case(tag, packet, bounds);
    }

    private void fill(Snapshots snapshots, FrequencyResponse response, int count) {
        double scale = 1 / Math.sqrt(power(response));
        double deviation = Math.sqrt(NOISE_POWER / 2);
        snapshots.setCount(count);
        for (int k = 0; k < count; k++) {
            float[] row = snapshots.row(k);
            for (int i = 0; i < snapshots.width(); i++) {
                int tone = i / snapshots.antennas();
                int antenna = i % snapshots.antennas();
                row[i] = (float) (scale * response.re()[antenna][tone] + deviation * noise.nextGaussian());
                row[snapshots.width() + i] =
                        (float) (scale * response.im()[antenna][tone] + deviation * noise.nextGaussian());
            }
        }
    }

    private static double power(FrequencyResponse response) {
        double[][] re = response.re();
        double[][] im = response.im();
        double energy = 0;
        for (int m = 0; m < re.length; m++) {
            for (int n = 0; n < re[m].length; n++) {
                energy += re[m][n] * re[m][n] + im[m][n] * im[m][n];
            }
        }
        return energy / (re.length * re[0].length);
    }
}
