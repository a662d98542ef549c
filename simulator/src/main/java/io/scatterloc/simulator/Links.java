package io.scatterloc.simulator;

import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Waveform;
import io.scatterloc.simulator.rays.Ray;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The channels from the transmitters to one receiver's converters, from which its samples are made. They hold the room,
 * the radios as they really stand, the tags' antennas, the array's coupling and the receiver's channel errors. They are
 * in converter steps for a pilot of 1, and hold no noise and no phase or timing of a transmitter or tag. Immutable.
 */
public final class Links {
    private final Scenario scenario;
    private final Propagation propagation;
    private final Site built;
    private final Receiver receiver;
    private final List<Oscillator> sources;
    private final List<FrequencyResponse> fixedCarriers = new ArrayList<>();
    private final Chain carrierChain;
    private final Chain backscatterChain;
    private final Coupling carrierCoupling;
    private final Coupling backscatterCoupling;

    /** {@code built} is the site as it really stands, and {@code index} counts its receivers. */
    Links(Scenario scenario, Site built, int index, Propagation propagation) {
        this.scenario = scenario;
        this.propagation = propagation;
        this.built = built;
        receiver = built.receivers().get(index);
        sources = IntStream.range(0, built.transmitters().size())
                .mapToObj(i -> new Oscillator(scenario, i))
                .toList();
        carrierChain = new Chain(scenario, index, receiver.array().elements(), false);
        backscatterChain = new Chain(scenario, index, receiver.array().elements(), true);
        carrierCoupling = new Coupling(receiver.array(), built.waveform().centerHz());
        backscatterCoupling = new Coupling(receiver.array(), built.backscatterHz());
        for (int i = 0; i < sources.size(); i++) {
            List<Ray> rays = propagation.surroundings().fixedRays(position(i), receiver.position());
            fixedCarriers.add(propagation.atArray(rays, receiver, sources.get(i).onAir()));
        }
    }

    /** The carrier channels' response to each transmitter's comb at one moment, in the site's order. */
    public List<FrequencyResponse> carriers(double seconds) {
        return IntStream.range(0, sources.size())
                .mapToObj(i -> carrier(i, seconds).firstTones(built.waveform().subcarriers()))
                .toList();
    }

    /**
     * The backscatter channels' response to each transmitter's comb by way of one tag, in the site's order.
     *
     * @param tag the id as {@link SentPacket} has it, which decides the tag's antenna
     */
    public List<FrequencyResponse> backscatter(String tag, Point position, double seconds) {
        return reflections(tag, position, seconds, 1).stream()
                .map(response -> response.firstTones(built.waveform().subcarriers()))
                .toList();
    }

    /** The power of the noise on one entry of a response that is measured over one bit. */
    public double noisePowerPerBit() {
        return 2 * Levels.NOISE * Levels.NOISE / (built.tag().bitSeconds() * receiver.sampleRateHz());
    }

    Chain backscatterChain() {
        return backscatterChain;
    }

    /** This response, like the two below, covers all of an {@link Oscillator}'s tones, those of its image too. */
    FrequencyResponse carrier(int transmitter, double seconds) {
        return carrierChain.pass(direct(transmitter, seconds), sources.get(transmitter), Levels.CARRIER_AT_1_M);
    }

    /** Only the carrier tones that fall within the backscatter channels' sampled band get through. */
    FrequencyResponse leak(int transmitter, double seconds) {
        Oscillator source = sources.get(transmitter);
        FrequencyResponse response =
                backscatterChain.pass(direct(transmitter, seconds), source, Levels.CARRIER_AT_1_M * Levels.LEAK);
        for (int n = 0; n < source.tones(); n++) {
            if (Math.abs(source.toneHz(n) - built.tag().shiftHz()) >= receiver.sampleRateHz() / 2) {
                for (int m = 0; m < receiver.array().elements(); m++) {
                    response.multiply(m, n, 0, 0);
                }
            }
        }
        return response;
    }

    List<FrequencyResponse> reflections(String tag, Point place, double seconds, double gain) {
        double level = gain * Levels.referenceTone(scenario, receiver) / Propagation.REFERENCE_GAIN;
        List<Ray> fromTag = propagation.rays(place, receiver.position(), seconds);
        List<FrequencyResponse> responses = new ArrayList<>();
        for (int i = 0; i < sources.size(); i++) {
            Oscillator source = sources.get(i);
            List<Ray> toTag = propagation.rays(position(i), place, seconds);
            FrequencyResponse response = propagation.backscatter(toTag, place, fromTag, receiver, source.onAir());
            passThroughTag(response, source, tag);
            couple(response, backscatterCoupling);
            responses.add(backscatterChain.pass(response, source, level));
        }
        return responses;
    }

    /** A tag has the delay that the site states for it, and its antenna filters the signal on the way in and out. */
    private void passThroughTag(FrequencyResponse response, Oscillator source, String tag) {
        double insideM = built.tag().delays().lengthM(tag);
        TagAntenna antenna = TagAntenna.of(scenario, tag);
        for (int n = 0; n < source.tones(); n++) {
            double turns = source.toneHz(n) * insideM / Waveform.SPEED_OF_LIGHT_M_PER_S;
            for (int m = 0; m < receiver.array().elements() && insideM != 0; m++) {
                response.scale(m, n, 1, -2 * Math.PI * turns);
            }
            if (antenna.q() > 0) {
                antenna.pass(response, n, built.waveform().centerHz() + source.toneHz(n));
                antenna.pass(response, n, built.backscatterHz() + source.toneHz(n));
            }
        }
    }

    private FrequencyResponse direct(int transmitter, double seconds) {
        List<Ray> moving = propagation.surroundings().movingRays(position(transmitter), receiver.position(), seconds);
        FrequencyResponse response =
                propagation.atArray(moving, receiver, sources.get(transmitter).onAir());
        response.add(fixedCarriers.get(transmitter));
        couple(response, carrierCoupling);
        return response;
    }

    private void couple(FrequencyResponse response, Coupling coupling) {
        if (scenario.installation().coupling()) {
            coupling.mix(response);
        }
    }

    private Point position(int transmitter) {
        return built.transmitters().get(transmitter).position();
    }
}
