package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.PacketMeans;
import io.scatterloc.localization.locate.Outcome;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import org.jspecify.annotations.Nullable;

/** An event of the packet ring. The decoder writes the packet and its number; one locating worker, the rest. */
final class PacketSlot extends Slot {
    final PacketCfr packet;

    /** The packet's responses before anything was done to them. */
    final PacketMeans raw;

    long number;

    /** The last stage clears it, so that the ring keeps no old tuning alive. */
    @Nullable
    Tuning tuning;

    /** If set, the slot holds no packet, and marks where its tuning begins. */
    @Nullable
    Runnable atSwitch;

    Correction.Applied applied = Correction.Applied.UNTRUSTED;

    @Nullable
    Observation seen;

    boolean shed;

    /** Null if the fix was shed, or the plan stops before it. */
    @Nullable
    Outcome outcome;

    PacketSlot(Site site, Receiver receiver, PacketCfr.Detail detail) {
        packet = new PacketCfr(site, receiver, detail);
        raw = new PacketMeans(
                site.transmitters().size(),
                site.waveform().subcarriers(),
                receiver.array().elements());
    }
}
