package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.cfr.PacketCfr;
import org.jspecify.annotations.Nullable;

/** Where the decoder puts packets. It calls both methods on its own thread, in order of the packets' starts. */
public interface PacketSink {
    /** Room for the next packet, or null to have it dropped. */
    @Nullable
    PacketCfr claim();

    /** The packet last claimed is complete. */
    void publish();
}
