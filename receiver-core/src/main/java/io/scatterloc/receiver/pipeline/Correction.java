package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.calibration.Equaliser;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Calibration.Phases;
import io.scatterloc.model.result.Trust;
import io.scatterloc.model.site.Site;
import org.jspecify.annotations.Nullable;

/** What is done to a packet's channel responses before anything is read from them. Every locating worker calls it. */
public interface Correction {
    Correction NONE = (tag, packet) -> Applied.UNTRUSTED;

    /**
     * What a correction did to one packet.
     *
     * @param calibrated whether the packet can now be trusted as calibrated
     * @param phases those that were taken out, if reference tags may have changed them from the file's
     */
    record Applied(boolean calibrated, @Nullable Phases phases) {
        public static final Applied TRUSTED = new Applied(true, null);
        public static final Applied UNTRUSTED = new Applied(false, null);

        /** Only a correction that reference tags check has phases of its own, so only such a one awaits a check. */
        public Trust trust() {
            return calibrated || phases == null ? Trust.of(calibrated) : Trust.UNCHECKED;
        }
    }

    /** A calibration as it stands, for a capture. */
    static Correction of(Site site, Calibration calibration) {
        Equaliser equaliser = new Equaliser(site, calibration);
        return (tag, packet) -> {
            equaliser.apply(packet);
            return Applied.TRUSTED;
        };
    }

    /** Works in place. */
    Applied apply(String tag, PacketCfr packet);
}
