package io.scatterloc.simulator;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.site.Receiver;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jtransforms.fft.FloatFFT_1D;

/** Everything that reaches one receiver but noise, row after row. It allocates for packets and people's steps, not for each row. */
final class Scene {
    private static final double LOOKAHEAD_SECONDS = 0.1;

    /** The carriers follow people in steps of this time, in which a walker's echo turns by at most 0.15 rad at 900 MHz. */
    private static final double WALK_STEP_SECONDS = 4e-3;

    private final Scenario scenario;
    private final Links links;
    private final Traffic traffic;
    private final RowGrid grid;
    private final PacketLayout layout;
    private final FloatFFT_1D fft;
    private final Oscillator[] oscillators;
    private final Comb[] carriers;
    private final Comb[] leaks;
    private final Interference[] interference;
    private final ArrayDeque<Emission> coming = new ArrayDeque<>();
    private final List<Reflection> onAir = new ArrayList<>();
    private final ArrayDeque<Comb[]> spareCombs = new ArrayDeque<>();
    private double listedSeconds = Double.NEGATIVE_INFINITY;
    private double tunedUntilSeconds;

    Scene(Scenario scenario, Receiver receiver, Links links, Traffic traffic) {
        this.scenario = scenario;
        this.links = links;
        this.traffic = traffic;
        grid = RowGrid.of(scenario.site(), receiver);
        layout = new PacketLayout(scenario.site().tag());
        fft = new FloatFFT_1D(grid.samples());
        oscillators = IntStream.range(0, scenario.site().transmitters().size())
                .mapToObj(i -> new Oscillator(scenario, i))
                .toArray(Oscillator[]::new);
        carriers = newCombs();
        leaks = newCombs();
        interference = new Interference[scenario.interferers().size()];
        for (int i = 0; i < interference.length; i++) {
            interference[i] = new Interference(scenario, i, receiver, grid, links.backscatterChain());
        }
    }

    RowGrid grid() {
        return grid;
    }

    /** Adds a row to both bands. Rows must come in order, from 0. */
    void addTo(Row carrier, Row backscatter, long row) {
        double seconds = grid.startSeconds(row);
        if (seconds >= tunedUntilSeconds) {
            tuneCarriers(seconds + WALK_STEP_SECONDS / 2);
            tunedUntilSeconds = scenario.people() > 0 ? seconds + WALK_STEP_SECONDS : Double.POSITIVE_INFINITY;
        }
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
        double offsetHz = shiftHz() * packet.clockError();
        byte[] bits = layout.encode(packet.id(), packet.payload());
        List<FrequencyResponse> responses =
                links.reflections(layout.tagHex(bits), packet.position(), packet.startSeconds(), packet.gain());
        for (int i = 0; i < combs.length; i++) {
            combs[i].tune(responses.get(i), offsetHz);
        }
        return new Reflection(scenario, grid, packet, layout.lineCode().encode(bits), offsetHz, combs);
    }

    private void tuneCarriers(double seconds) {
        for (int i = 0; i < oscillators.length; i++) {
            carriers[i].tune(links.carrier(i, seconds), 0);
            leaks[i].tune(links.leak(i, seconds), -shiftHz());
        }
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
