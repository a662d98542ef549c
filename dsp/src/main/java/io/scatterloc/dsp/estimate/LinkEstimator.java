package io.scatterloc.dsp.estimate;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.estimate.PathEstimator.Mode;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkResponse;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Turns a packet's CFRs into a bistatic range and an angle for each transmitter. The range is the baseline plus the
 * delay from the carrier's first arrival to the tag's.
 *
 * <p>One thread uses an instance. A result depends on its packet alone. Only the result is allocated, except by 2D
 * MUSIC and the printed algorithms.
 */
public final class LinkEstimator {
    private final List<Transmitter> transmitters;
    private final double[] baselineM;
    private final double[] excessM;
    private final PathEstimator paths;
    private final MeanResponse mean;
    private final SourceDistance distance = new SourceDistance();
    private final PathEstimator.Pick[] picks;

    /** The transmitters' places in the array's own frame. */
    private final List<Point> ownPlaces;

    public LinkEstimator(Site site, Receiver receiver) {
        transmitters = site.transmitters();
        baselineM = new double[transmitters.size()];
        excessM = new double[baselineM.length];
        for (int tx = 0; tx < baselineM.length; tx++) {
            Point position = transmitters.get(tx).position();
            baselineM[tx] = position.distanceTo(receiver.position());
            excessM[tx] = site.area().longestPathM(position, receiver.position()) - baselineM[tx];
        }
        Waveform waveform = site.waveform();
        mean = new MeanResponse(waveform.subcarriers(), receiver.array().elements());
        Aperture aperture = new Aperture(
                waveform.subcarriers(),
                waveform.spacingHz(),
                receiver.array(),
                waveform.centerHz(),
                site.backscatterHz());
        paths = new PathEstimator(
                aperture,
                site.processing().estimator(),
                site.processing().asPublished() ? Mode.AS_PUBLISHED : Mode.COHERENT,
                Arrays.stream(excessM).max().orElse(0),
                inOwnFrame(site.area().min().plus(site.area().max()).times(0.5), receiver));
        picks = new PathEstimator.Pick[baselineM.length];
        Arrays.setAll(picks, tx -> paths.newPick());
        ownPlaces = transmitters.stream()
                .map(tx -> inOwnFrame(tx.position(), receiver))
                .toList();
    }

    private static Point inOwnFrame(Point place, Receiver receiver) {
        return place.minus(receiver.position()).turned(-receiver.array().axisRadians());
    }

    /** The length of the carrier's direct path, to which a delay is added. */
    public double baselineM(int transmitter) {
        return baselineM[transmitter];
    }

    /** The most by which a path through the area exceeds the baseline. */
    public double excessM(int transmitter) {
        return excessM[transmitter];
    }

    /** A link for each transmitter that shows a path in both bands, in the site's order. */
    public List<Link> estimate(PacketCfr packet) {
        List<Link> links = new ArrayList<>(baselineM.length);
        distance.clear();
        for (int tx = 0; tx < baselineM.length; tx++) {
            // One snapshot has no scatter, so nothing would tell a tag from noise.
            if (packet.backscatter(tx).measurements() >= 2
                    && paths.measure(packet.carrier(tx), packet.backscatter(tx), excessM[tx])) {
                paths.remember(picks[links.size()]);
                distance.add(ownPlaces.get(tx), baselineM[tx] + paths.delayM());
                links.add(new Link(
                        transmitters.get(tx).id(),
                        baselineM[tx] + paths.delayM(),
                        paths.findsLobes() ? OptionalDouble.empty() : paths.angleRadians(),
                        paths.snrDb(),
                        Optional.empty(),
                        compact(packet.backscatter(tx)),
                        compact(packet.carrier(tx)),
                        packet.prior().trim(),
                        packet.prior().fitHash()));
            }
        }
        for (int i = 0; i < links.size() && paths.findsLobes(); i++) {
            List<Lobe> lobes = paths.lobes(picks[i], distance);
            Link link = links.get(i);
            links.set(
                    i,
                    link.reading(link.rangeM(), PathEstimator.angleRadians(lobes))
                            .withLobes(lobes));
        }
        return links;
    }

    private Optional<LinkResponse> compact(Snapshots band) {
        return mean.load(band) ? Optional.of(mean.compact(paths.originTurns())) : Optional.empty();
    }

    /** Whether the grid of directions is fine enough to find every lobe of this array. */
    public static boolean resolves(Steering steering) {
        return steering.array().isEvenLine() || Lattice.resolves(steering);
    }
}
