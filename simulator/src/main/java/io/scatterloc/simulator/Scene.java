package io.scatterloc.simulator;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Waveform;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jtransforms.fft.FloatFFT_1D;

/** Everything that reaches one receiver but noise, row after row. It allocates for each packet, not for each row. */
final class Scene {
    private static final double LOOKAHEAD_SECONDS = 0.1;

    private final Scenario scenario;
    private final Receiver receiver;
    private final Propagation propagation;
    private final Traffic traffic;
    private final RowGrid grid;
    private final PacketLayout layout;
    private final FloatFFT_1D fft;
    private final Chain backscatterChain;
    private final Oscillator[] oscillators;
    private final Comb[] carriers;
    private final Comb[] leaks;
    private final Interference[] interference;
    private final ArrayDeque<Emission> coming = new ArrayDeque<>();
    private final List<Reflection> onAir = new ArrayList<>();
    private final ArrayDeque<Comb[]> spareCombs = new ArrayDeque<>();
    private double listedSeconds = Double.NEGATIVE_INFINITY;

    Scene(Scenario scenario, Receiver receiver, Propagation propagation, Traffic traffic) {
        int index = scenario.site().receivers().indexOf(receiver);
        this.scenario = scenario;
        this.receiver = receiver;
        this.propagation = propagation;
        this.traffic = traffic;
        grid = RowGrid.of(scenario.site(), receiver);
        layout = new PacketLayout(scenario.site().tag());
        fft = new FloatFFT_1D(grid.samples());
        backscatterChain = new Chain(scenario, index, grid.elements(), true);
        oscillators = IntStream.range(0, scenario.site().transmitters().size())
                .mapToObj(i -> new Oscillator(scenario, i))
                .toArray(Oscillator[]::new);
        carriers = newCombs();
        Chain carrierChain = new Chain(scenario, index, grid.elements(), false);
        for (int i = 0; i < oscillators.length; i++) {
            carriers[i].tune(direct(oscillators[i], carrierChain, Levels.CARRIER_AT_1_M), 0);
        }
        leaks = Arrays.stream(oscillators).map(this::leak).toArray(Comb[]::new);
        interference = new Interference[scenario.interferers().size()];
        for (int i = 0; i < interference.length; i++) {
            interference[i] = new Interference(scenario, i, receiver, grid, backscatterChain);
        }
    }

    RowGrid grid() {
        return grid;
    }

    /** Adds a row to both bands. Rows must come in order, from 0. */
    void addTo(Row carrier, Row backscatter, long row) {
        double seconds = grid.startSeconds(row);
        double leakRadians = Oscillator.radians(-shiftHz(), seconds);
        double leakRe = Math.cos(leakRadians);
        double leakIm = Math.sin(leakRadians);
        for (int i = 0; i < oscillators.length; i++) {
            oscillators[i].moveTo(seconds, grid.rowSeconds());
            carriers[i].addTo(carrier, row, 1, 0, 0, grid.samples());
        }
        for (Comb leak : leaks) {
            leak.addTo(backscatter, row, leakRe, leakIm, 0, grid.samples());
        }
        startPacketsBefore(grid.startSeconds(row + 1));
        for (int i = onAir.size() - 1; i >= 0; i--) {
            if (!onAir.get(i).addTo(backscatter, row)) {
                spareCombs.push(onAir.remove(i).combs());
            }
        }
        for (Interference source : interference) {
            source.addTo(backscatter, row);
        }
    }

    private void startPacketsBefore(double seconds) {
        if (listedSeconds < seconds) {
            coming.addAll(traffic.starting(listedSeconds, seconds + LOOKAHEAD_SECONDS));
            listedSeconds = seconds + LOOKAHEAD_SECONDS;
        }
        while (!coming.isEmpty() && coming.getFirst().startSeconds() < seconds) {
            onAir.add(reflect(coming.removeFirst()));
        }
    }

    private Reflection reflect(Emission packet) {
        Comb[] combs = spareCombs.isEmpty() ? newCombs() : spareCombs.pop();
        double level = packet.gain() * Levels.referenceTone(scenario, receiver) / Propagation.REFERENCE_GAIN;
        double offsetHz = shiftHz() * packet.clockError();
        byte[] bits = layout.encode(packet.id(), packet.payload());
        double insideM = scenario.site().tag().delays().lengthM(layout.tagHex(bits));
        for (int i = 0; i < combs.length; i++) {
            Oscillator source = oscillators[i];
            FrequencyResponse room =
                    propagation.backscatter(source.transmitter, packet.position(), receiver, source.onAir());
            for (int k = 0; k < source.tones() * grid.elements() && insideM != 0; k++) {
                double turns = source.toneHz(k % source.tones()) * insideM / Waveform.SPEED_OF_LIGHT_M_PER_S;
                room.scale(k / source.tones(), k % source.tones(), 1, -2 * Math.PI * turns);
            }
            combs[i].tune(backscatterChain.pass(room, source, level), offsetHz);
        }
        return new Reflection(scenario, grid, packet, layout.lineCode().encode(bits), offsetHz, combs);
    }

    private FrequencyResponse direct(Oscillator source, Chain chain, double level) {
        return chain.pass(propagation.carrier(source.transmitter, receiver, source.onAir()), source, level);
    }

    /** Only the carrier tones that fall within the backscatter channels' sampled band get through. */
    private Comb leak(Oscillator source) {
        FrequencyResponse response = direct(source, backscatterChain, Levels.CARRIER_AT_1_M * Levels.LEAK);
        for (int n = 0; n < source.tones(); n++) {
            if (Math.abs(source.toneHz(n) - shiftHz()) >= grid.rateHz() / 2) {
                for (int m = 0; m < grid.elements(); m++) {
                    response.multiply(m, n, 0, 0);
                }
            }
        }
        Comb comb = new Comb(grid, source, fft);
        comb.tune(response, -shiftHz());
        return comb;
    }

    private Comb[] newCombs() {
        return Arrays.stream(oscillators)
                .map(source -> new Comb(grid, source, fft))
                .toArray(Comb[]::new);
    }

    private double shiftHz() {
        return scenario.site().tag().shiftHz();
    }
}
