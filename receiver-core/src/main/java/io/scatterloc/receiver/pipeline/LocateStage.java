package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.cfr.DelayRemover;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.localization.Locator;
import io.scatterloc.localization.Outcome;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Report;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** One worker that turns a packet's channel responses into ranges, angles and a position. */
final class LocateStage implements Stage<PacketSlot> {
    private final Receiver receiver;
    private final PacketLayout layout;
    private final DelayRemover delays;
    private final Correction correction;
    private final Estimator estimator;
    private final Locator locator;
    private final Shedding shedding;
    private final RecentFixes recent;

    LocateStage(Site site, Receiver receiver, Correction correction, Shedding shedding, RecentFixes recent) {
        this.shedding = shedding;
        this.recent = recent;
        this.receiver = receiver;
        this.correction = correction;
        layout = new PacketLayout(site.tag());
        delays = new DelayRemover(site);
        estimator = Estimator.of(site, receiver);
        locator = Locator.of(site);
    }

    @Override
    public void process(PacketSlot slot) {
        PacketCfr packet = slot.packet;
        String tag = layout.tagHex(packet.bits());
        delays.apply(tag, packet);
        boolean calibrated = correction.apply(tag, packet);
        double seconds = Math.max(0, packet.startSample()) / receiver.sampleRateHz();
        slot.fixShed = shedding.fixes() && recent.contains(tag, seconds);
        List<Link> links = slot.fixShed
                ? List.of()
                : estimator.estimate(packet).stream()
                        .filter(LocateStage::finite)
                        .toList();
        Observation seen = new Observation(
                receiver.id(),
                seconds,
                Instant.ofEpochSecond(0, packet.epochNanos()),
                tag,
                layout.payloadHex(packet.bits()),
                packet.snrDb(),
                links,
                calibrated);
        Optional<Outcome> outcome = slot.fixShed ? Optional.empty() : Optional.of(locator.attempt(List.of(seen)));
        Optional<Fix> fix = outcome.flatMap(Outcome::fix);
        slot.miss = outcome.flatMap(Outcome::miss).orElse(null);
        if (fix.isPresent()) {
            recent.add(tag, seconds);
        }
        slot.report = new Report(seen, fix);
    }

    private static boolean finite(Link link) {
        return Double.isFinite(link.rangeM() + link.angleRadians().orElse(0));
    }
}
