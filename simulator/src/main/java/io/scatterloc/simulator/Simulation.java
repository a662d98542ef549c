package io.scatterloc.simulator;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A scenario's samples and the truth behind them. Immutable; each source is for one thread. */
public final class Simulation {
    private final Scenario scenario;
    private final Propagation propagation;
    private final Site asBuilt;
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
                scenario.idleCrossSectionM2(),
                scenario.people());
        asBuilt = scenario.installation().build(scenario.site(), scenario.seed());
        layout = new PacketLayout(scenario.site().tag());
        asBuilt.transmitters().forEach(each -> requireInside(each.id(), each.position()));
        asBuilt.receivers().forEach(each -> requireInside(each.id(), each.position()));
        traffic.firstPlaces().forEach(place -> requireInside("a tag", place));
        scenario.script().forEach(packet -> requireInside("a tag", packet.position()));
    }

    private void requireInside(String name, Point place) {
        if (!propagation.surroundings().contains(place)) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "cannot simulate: %s would be outside the building, at (%.2f, %.2f, %.2f); keep it above the floor at height 0, or lower the survey error or the height spread",
                    name,
                    place.x(),
                    place.y(),
                    place.z()));
        }
    }

    public Scenario scenario() {
        return scenario;
    }

    /** The room that the samples pass through. */
    public Propagation propagation() {
        return propagation;
    }

    /** The site with its radios where they really stand, which survey and axis errors make differ from the scenario's. */
    public Site asBuilt() {
        return asBuilt;
    }

    /** The channels behind the samples of one of the scenario's receivers. Asking them makes no samples. */
    public Links links(Receiver receiver) {
        int index = scenario.site().receivers().indexOf(receiver);
        if (index < 0) {
            throw new IllegalArgumentException("the scenario's site has no receiver " + receiver);
        }
        return new Links(scenario, asBuilt, index, propagation);
    }

    /** A new stream of what one receiver hears, from time 0. The samples do not depend on the blocks' capacity. */
    public SampleSource source(Receiver receiver) {
        return new SimulatedSource(scenario, receiver, new Scene(scenario, receiver, links(receiver), traffic));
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
