package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.result.Observation;

/** Sees each packet's per-bit channel responses, in order, on the last stage's thread. Only a lossless plan's may block. */
public interface PacketTap {
    /** The packet is used again after the call. */
    void accept(Observation seen, PacketCfr packet);
}
