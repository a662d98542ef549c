package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.receiver.pipeline.PipelinePlan.Step;
import java.time.Instant;
import java.util.List;
import java.util.Objects;

/** One worker that turns a packet's channel responses into ranges, angles and a position. */
final class LocateStage implements Stage<PacketSlot> {
    private final PacketLayout layout;
    private final Shedding shedding;
    private final int worker;

    LocateStage(PacketLayout layout, Shedding shedding, int worker) {
        this.layout = layout;
        this.shedding = shedding;
        this.worker = worker;
    }

    @Override
    public void process(PacketSlot slot) {
        if (slot.atSwitch != null) {
            return;
        }
        Tuning tuning = Objects.requireNonNull(slot.tuning);
        PipelinePlan plan = tuning.plan;
        Tuning.Tools tools = tuning.tools.get(worker);
        PacketCfr packet = slot.packet;
        String tag = layout.tagHex(packet.bits());
        slot.raw.load(packet);
        if (packet.detail() == PacketCfr.Detail.POOLED) {
            // Going on from the means, with or without an archive, is what makes reprocessing exact.
            slot.raw.store(packet);
        }
        tools.delays().apply(tag, packet);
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
        slot.shed = shedding.fixes() && tuning.recent.contains(tag, seconds);
        if (slot.shed || plan.lastStep() == Step.DECODE) {
            return;
        }
        slot.seen = slot.seen.measured(tools.estimator().estimate(packet));
        if (plan.lastStep() == Step.POSITION) {
            slot.outcome = tools.locator().attempt(List.of(slot.seen));
            if (slot.outcome.fix().isPresent()) {
                tuning.recent.add(tag, seconds);
            }
        }
    }
}
