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
     * @param phases those that were taken out, if a check may have changed them from the file's
     * @param learned the calibration that was applied, if the run learned it. It is the same object until it changes
     */
    record Applied(
            boolean calibrated,
            @Nullable Phases phases,
            @Nullable Calibration learned) {
        public static final Applied TRUSTED = new Applied(true, null);
        public static final Applied UNTRUSTED = new Applied(false, null);

        /** Describes the work of the user's file, or of none. */
        public Applied(boolean calibrated, @Nullable Phases phases) {
            this(calibrated, phases, null);
        }

        /** Only a correction that is checked after each open has phases of its own, so only such a one awaits a check. */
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
