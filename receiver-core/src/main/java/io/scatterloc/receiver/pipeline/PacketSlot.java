package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.result.MissReason;
import io.scatterloc.outputs.Report;
import org.jspecify.annotations.Nullable;

/** An event of the packet ring. The decoder writes the packet; one locating worker, the report. */
final class PacketSlot extends Slot {
    final PacketCfr packet;

    @Nullable
    Report report;

    /** Why the locator gave no fix. */
    @Nullable
    MissReason miss;

    boolean fixShed;

    PacketSlot(PacketCfr packet) {
        this.packet = packet;
    }
}
