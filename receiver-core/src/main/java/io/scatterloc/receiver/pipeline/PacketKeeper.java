package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.PacketMeans;
import io.scatterloc.model.result.Observation;

/** Is offered every packet, in order, on the last stage's thread. Only a lossless plan's may block. */
public interface PacketKeeper {
    /**
     * The packet and the means are used again after the call.
     *
     * @param raw the responses as they were decoded, before any tag's delay or calibration
     */
    void offer(Observation seen, PacketCfr packet, PacketMeans raw, Correction.Applied applied);
}
