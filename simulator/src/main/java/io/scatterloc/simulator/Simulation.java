package io.scatterloc.simulator;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.site.Receiver;
import java.util.ArrayList;
import java.util.List;

/** A scenario's samples and the truth behind them. Immutable; each source is for one thread. */
public final class Simulation {
    private final Scenario scenario;
    private final Propagation propagation;
    private final Traffic traffic;
    private final PacketLayout layout;

    public Simulation(Scenario scenario) {
        ScenarioCheck.require(scenario);
        this.scenario = scenario;
        traffic = new Traffic(scenario);
        propagation = new Propagation(
                scenario.site(),
                scenario.room(),
                scenario.seed(),
                traffic.firstPlaces(),
                scenario.idleCrossSectionM2());
        layout = new PacketLayout(scenario.site().tag());
    }

    public Scenario scenario() {
        return scenario;
    }

    /** The room that the samples pass through. */
    public Propagation propagation() {
        return propagation;
    }

    /** A new stream of what one receiver hears, from time 0. The samples do not depend on the blocks' capacity. */
    public SampleSource source(Receiver receiver) {
        return new SimulatedSource(scenario, receiver, new Scene(scenario, receiver, propagation, traffic));
    }

    /**
     * The packets that start in [from, to), in order. A packet that the run's beginning cuts has a negative start.
     * Either bound may be infinite, except the end in an endless run.
     */
    public List<SentPacket> packets(double fromSeconds, double toSeconds) {
        if (Double.isNaN(fromSeconds) || !(Math.min(toSeconds, scenario.seconds()) < Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException(
                    "cannot list the packets from " + fromSeconds + " to " + toSeconds + " s");
        }
        double reach = traffic.longestPacketSeconds();
        List<Emission> near = traffic.starting(fromSeconds - reach, toSeconds + reach);
        int[] overlaps = new int[near.size()];
        List<SentPacket> packets = new ArrayList<>();
        for (int i = 0; i < near.size(); i++) {
            Emission packet = near.get(i);
            for (int later = i + 1;
                    later < near.size() && near.get(later).startSeconds() < packet.endSeconds();
                    later++) {
                overlaps[i]++;
                overlaps[later]++;
            }
            if (packet.startSeconds() >= fromSeconds && packet.startSeconds() < toSeconds) {
                byte[] bits = layout.encode(packet.id(), packet.payload());
                packets.add(new SentPacket(
                        packet.startSeconds(),
                        packet.endSeconds(),
                        layout.tagHex(bits),
                        layout.payloadHex(bits),
                        packet.position(),
                        packet.startSeconds() >= 0 && packet.endSeconds() <= scenario.seconds(),
                        overlaps[i]));
            }
        }
        return packets;
    }
}
