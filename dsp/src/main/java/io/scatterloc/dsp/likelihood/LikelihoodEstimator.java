package io.scatterloc.dsp.likelihood;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.calibration.Surroundings;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.LinkPeak;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Gives each link a likelihood over range and angle, where the other estimators pick one pair. The range and angle that
 * it reports are that likelihood's peak. The echo model is the one that a good calibration learned, or else the one that
 * suits the packet's clearest links best. One thread uses an instance, and a result depends on its packet alone.
 *
 * <p>With any array but an even line, the packet's direction is found first, and all of its links report that one.
 */
public final class LikelihoodEstimator {
    private static final int STEPS = DelayScan.STEPS_PER_CELL;

    /** Ranges a little outside the possible ones are kept, so that the interpolation has neighbours. */
    private static final double MARGIN_CELLS = 0.25;

    /** A link whose mean is more noise than this says nothing. */
    private static final double MOST_NOISE_SHARE = 0.8;

    /** Echoes at least this weak are 10 dB below those of the first guess. */
    private static final double QUIET_DB = -15;

    /**
     * A line's room is fitted to so many of the packet's links, the clearest ones. In simulated buildings and on measured
     * echoes that gave the same errors as all four links, and it spares the others a first table.
     */
    private static final int ROOM_LINKS = 2;

    private final Site site;
    private final Receiver receiver;
    private final Steering steering;
    private final LinkTables tables;
    private final CarrierReference reference;
    private final EchoFit fit;
    private final LinkPeak peak;
    private final Wavefront wavefront;
    private final Wavefront unknown;
    private final MeanResponse[] means;
    private final boolean[] usable;
    private final double[] rangesM;
    private final double[] sines;

    /** It is null for an even line, whose links each have an angle of their own. */
    private @Nullable LobeSearch search;

    /** The array as the calibration in force found it mounted. */
    private Steering mounted;

    private ArrayTrim trim = ArrayTrim.NONE;

    private List<Lobe> lobes = List.of();

    public LikelihoodEstimator(Site site, Receiver receiver) {
        this.site = site;
        this.receiver = receiver;
        int tones = site.waveform().subcarriers();
        int antennas = receiver.array().elements();
        steering = new Steering(receiver, site.backscatterHz());
        mounted = steering;
        tables = new LinkTables(site, receiver, steering, MARGIN_CELLS);
        reference = new CarrierReference(
                site, receiver, tables.models, Math.max(tables.mostKnots(), Math.max(STEPS, tones * STEPS / 8)));
        means = new MeanResponse[site.transmitters().size()];
        Arrays.setAll(means, tx -> new MeanResponse(tones, antennas));
        usable = new boolean[means.length];
        rangesM = new double[means.length];
        sines = new double[means.length];
        search = receiver.array().isEvenLine() ? null : new LobeSearch(site, receiver, steering);
        fit = new EchoFit(tones, antennas, tables.models, true, STEPS / 2, STEPS / 2);
        peak = new LinkPeak(steering);
        unknown = Wavefront.unknown(site.waveform(), steering);
        wavefront = new Wavefront(site.waveform(), antennas);
    }

    /** Returns a link for each transmitter that shows in both bands, in the site's order. */
    public List<Link> estimate(PacketCfr packet) {
        if (!packet.prior().trim().equals(trim)) {
            aim(packet.prior().trim());
        }
        reference.load(packet);
        boolean learned = false;
        for (int tx = 0; tx < means.length; tx++) {
            usable[tx] = reference.present(tx)
                    && means[tx].load(packet.backscatter(tx))
                    && means[tx].count() > 1
                    && means[tx].noiseShare() < MOST_NOISE_SHARE;
            learned |= reference.recognised(tx);
        }
        Surroundings known = packet.prior().surroundings();
        lobes = List.of();
        int room;
        if (learned && known.good()) {
            room = EchoModels.nearest(known.echoDecayM() / site.waveform().resolutionM(), known.echoPowerDb());
            if (search != null) {
                findPeaks(EchoModels.FIRST_GUESS);
            }
        } else {
            // A room that was fitted to links at their own best places has too short a decay. One step more lowered the
            // error of a sparse array in simulated reverberant buildings, and made its radius more honest.
            room = search == null ? likeliestRoom() : EchoModels.longer(likeliestRoom());
        }
        // An edge comes out earlier the more echo the model allows. With one room for both bands that largely cancels.
        // Among real echoes it cancels best if the carriers, whose one leg can fade deeply, are allowed a little more.
        int carrierRoom = EchoModels.powerDb(room) <= QUIET_DB ? room : EchoModels.louder(room);
        List<Link> links = new ArrayList<>(means.length);
        for (int tx = 0; tx < means.length; tx++) {
            if (usable[tx]) {
                reference.findEdge(tx, carrierRoom);
                LinkLikelihood likelihood = peak.find(tabulate(tx, room, known.weight()));
                double sine = lobes.isEmpty()
                        ? peak.sine()
                        : Math.max(-1, Math.min(1, lobes.get(0).direction().along()));
                links.add(new Link(
                        site.transmitters().get(tx).id(),
                        Math.max(tables.baselineM(tx), peak.rangeM()),
                        steering.elements() > 1 ? OptionalDouble.of(Math.asin(sine)) : OptionalDouble.empty(),
                        means[tx].snrDb(),
                        Optional.of(likelihood),
                        Optional.of(means[tx].compact(reference.originTurns(tx))),
                        Optional.of(reference.compact(tx)),
                        packet.prior().trim(),
                        packet.prior().fitHash(),
                        lobes));
            }
        }
        return links;
    }

    /** Whether a transmitter's carrier in the last packet was as the calibration remembers it. */
    public boolean recognised(int transmitter) {
        return reference.recognised(transmitter);
    }

    /** The transmitters and the area lie in other directions from an array that is not mounted as the site file says. */
    private void aim(ArrayTrim found) {
        trim = found;
        mounted = steering.trimmed(found);
        reference.aim(found);
        if (search != null) {
            search = new LobeSearch(site, receiver, mounted);
        }
    }

    /** Peaks that were found in a much louder room are too rough for a quiet one, so that is sought a second time. */
    private int likeliestRoom() {
        int room = likeliestRoom(EchoModels.FIRST_GUESS);
        return EchoModels.powerDb(room) <= QUIET_DB ? likeliestRoom(room) : room;
    }

    private int likeliestRoom(int firstGuess) {
        findPeaks(firstGuess);
        fit.clear();
        for (int tx = 0; tx < means.length; tx++) {
            if (surveyed(tx)) {
                double excessTurns =
                        (rangesM[tx] - tables.baselineM(tx)) / site.waveform().unambiguousRangeM();
                fit.add(
                        means[tx],
                        search == null ? wavefront.from(steering, sines[tx]) : wavefront,
                        reference.originTurns(tx) + excessTurns);
            }
        }
        return fit.likeliestRoom(firstGuess);
    }

    /** Finds each link's range in a room, and either its angle or the packet's lobes and wavefront. */
    private void findPeaks(int room) {
        if (search != null) {
            search.clear();
        }
        boolean heard = false;
        for (int tx = 0; tx < means.length; tx++) {
            if (surveyed(tx)) {
                reference.findEdge(tx, room);
                LinkLikelihood likelihood = peak.find(tabulate(tx, room, 1));
                rangesM[tx] = peak.rangeM();
                sines[tx] = peak.sine();
                heard = true;
                if (search != null) {
                    search.add(tx, likelihood, rangesM[tx]);
                }
            }
        }
        if (search != null && heard) {
            lobes = search.find();
            wavefront.from(mounted, search.source());
        }
    }

    /** Whether a link has a say in the room. The search of directions needs them all. */
    private boolean surveyed(int tx) {
        int clearer = 0;
        for (int other = 0; other < means.length && search == null; other++) {
            clearer += usable[other] && means[other].noiseShare() < means[tx].noiseShare() ? 1 : 0;
        }
        return usable[tx] && clearer < ROOM_LINKS;
    }

    private LinkLikelihood tabulate(int tx, int room, double weight) {
        return search == null
                ? tables.tabulate(tx, means[tx], reference.originTurns(tx), room, weight)
                : tables.tabulate(
                        tx, means[tx], reference.originTurns(tx), room, weight, lobes.isEmpty() ? unknown : wavefront);
    }

    /** Whether the search of directions is fine enough to find every lobe of this array. */
    public static boolean resolves(Steering steering) {
        return steering.array().isEvenLine() || Rays.resolves(steering);
    }
}
