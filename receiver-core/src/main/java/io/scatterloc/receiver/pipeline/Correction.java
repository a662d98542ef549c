package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.calibration.Equaliser;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.site.Site;

/** What is done to a packet's channel responses before anything is read from them. Every locating worker calls it. */
public interface Correction {
    Correction NONE = (tag, packet) -> false;

    /** A calibration as it stands, for a capture. */
    static Correction of(Site site, Calibration calibration) {
        Equaliser equaliser = new Equaliser(site, calibration);
        return (tag, packet) -> {
            equaliser.apply(packet);
            return true;
        };
    }

    /** Works in place, and says whether the packet can now be trusted as calibrated. */
    boolean apply(String tag, PacketCfr packet);
}
