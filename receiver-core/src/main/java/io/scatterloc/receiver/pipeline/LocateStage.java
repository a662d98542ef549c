package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.cfr.DelayRemover;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.estimate.Estimator;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.receiver.pipeline.PipelinePlan.Step;
import java.time.Instant;
import java.util.List;

/** One worker that turns a packet's channel responses into ranges, angles and a position. */
final class LocateStage implements Stage<PacketSlot> {
    private final PipelinePlan plan;
    private final PacketLayout layout;
    private final DelayRemover delays;
    private final Estimator estimator;
    private final Locator locator;
    private final Shedding shedding;
    private final RecentFixes recent;

    LocateStage(PipelinePlan plan, Locator locator, Shedding shedding, RecentFixes recent) {
        this.plan = plan;
        this.shedding = shedding;
        this.recent = recent;
        layout = new PacketLayout(plan.site().tag());
        delays = new DelayRemover(plan.site());
        this.locator = locator;
        estimator = Estimator.of(plan.site(), plan.receiver());
    }

    @Override
    public void process(PacketSlot slot) {
        PacketCfr packet = slot.packet;
        String tag = layout.tagHex(packet.bits());
        slot.raw.load(packet);
        if (packet.detail() == PacketCfr.Detail.POOLED) {
            // Going on from the means, with or without an archive, is what makes reprocessing exact.
            slot.raw.store(packet);
        }
        delays.apply(tag, packet);
        slot.applied = plan.correction().apply(tag, packet);
        Receiver receiver = plan.receiver();
        double seconds = Math.max(0, packet.startSample()) / receiver.sampleRateHz();
        slot.seen = new Observation(
                receiver.id(),
                seconds,
                Instant.ofEpochSecond(0, packet.epochNanos()),
                tag,
                layout.payloadHex(packet.bits()),
                packet.snrDb(),
                List.of(),
                slot.applied.trust(),
                Observation.packetId(receiver.id(), plan.journal().run(), slot.number));
        slot.outcome = null;
        slot.shed = shedding.fixes() && recent.contains(tag, seconds);
        if (slot.shed || plan.lastStep() == Step.DECODE) {
            return;
        }
        slot.seen = slot.seen.measured(estimator.estimate(packet));
        if (plan.lastStep() == Step.POSITION) {
            slot.outcome = locator.attempt(List.of(slot.seen));
            if (slot.outcome.fix().isPresent()) {
                recent.add(tag, seconds);
            }
        }
    }
}
