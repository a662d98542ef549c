package io.scatterloc.dsp.likelihood;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.TemplateMatch;
import io.scatterloc.model.result.LinkResponse;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import io.scatterloc.model.site.Transmitter;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the delay at which a tag on each transmitter's baseline would appear. A carrier that still looks as it did at
 * calibration is timed against that template. Any other is timed by its leading edge: the likeliest delay of a direct
 * path from the transmitter's direction.
 */
final class CarrierReference {
    private static final int STEPS = DelayScan.STEPS_PER_CELL;

    private final Steering steering;
    private final List<Transmitter> transmitters;
    private final Wavefront[] directions;
    private final TemplateMatch templates;
    private final EchoFit[] edges;
    private final MeanResponse[] means;
    private final Timing[] timings;
    private final double[] meanTurns;
    private final double[] originTurns;

    private enum Timing {
        ABSENT,
        BY_TEMPLATE,
        BY_EDGE
    }

    /** An edge is sought up to {@code leadSteps} of {@link DelayScan} before its carrier's mean delay. */
    CarrierReference(Site site, Receiver receiver, EchoModels models, int leadSteps) {
        int tones = site.waveform().subcarriers();
        int antennas = receiver.array().elements();
        steering = new Steering(receiver, site.waveform().centerHz());
        transmitters = site.transmitters();
        directions = new Wavefront[transmitters.size()];
        Arrays.setAll(directions, tx -> new Wavefront(site.waveform(), antennas));
        aim(ArrayTrim.NONE);

        templates = new TemplateMatch(tones, antennas);
        edges = new EchoFit[directions.length];
        Arrays.setAll(edges, tx -> new EchoFit(tones, antennas, models, false, leadSteps, STEPS / 2));
        means = new MeanResponse[directions.length];
        Arrays.setAll(means, tx -> new MeanResponse(tones, antennas));
        timings = new Timing[means.length];
        meanTurns = new double[means.length];
        originTurns = new double[means.length];
    }

    /** Takes the transmitters' directions as an array with this trim sees them. */
    void aim(ArrayTrim trim) {
        Steering mounted = steering.trimmed(trim);
        for (int tx = 0; tx < directions.length; tx++) {
            directions[tx].from(mounted, transmitters.get(tx).position());
        }
    }

    /** Takes a packet. The carriers that have no template are timed once {@link #findEdge} gives a room. */
    void load(PacketCfr packet) {
        for (int tx = 0; tx < means.length; tx++) {
            if (!means[tx].load(packet.carrier(tx))) {
                timings[tx] = Timing.ABSENT;
            } else if (packet.prior().knows(tx)
                    && templates.match(means[tx], packet.prior().template(tx)) >= TemplateMatch.SAME_CHANNEL) {
                timings[tx] = Timing.BY_TEMPLATE;
                originTurns[tx] = templates.delayTurns();
            } else {
                timings[tx] = Timing.BY_EDGE;
                edges[tx].clear();
                meanTurns[tx] = means[tx].meanDelayTurns();
                edges[tx].add(means[tx], directions[tx], meanTurns[tx]);
            }
        }
    }

    /** Finds a carrier's edge in a given room, unless it has a template. */
    void findEdge(int tx, int inRoom) {
        if (timings[tx] == Timing.BY_EDGE) {
            originTurns[tx] = meanTurns[tx] + edges[tx].lateTurns(inRoom);
        }
    }

    boolean present(int transmitter) {
        return timings[transmitter] != Timing.ABSENT;
    }

    /** Whether the carrier matched its template, so that what was learned of its links still holds. */
    boolean recognised(int transmitter) {
        return timings[transmitter] == Timing.BY_TEMPLATE;
    }

    /** Returns the baseline's delay, in turns of the unambiguous delay. */
    double originTurns(int transmitter) {
        return originTurns[transmitter];
    }

    /** Returns a carrier's response with the baseline's delay taken out. */
    LinkResponse compact(int transmitter) {
        return means[transmitter].compact(originTurns[transmitter]);
    }
}
