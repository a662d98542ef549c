package io.scatterloc.dsp.calibration;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.model.calibration.Calibration.Phases;
import io.scatterloc.model.calibration.Signature;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.util.ArrayList;
import java.util.List;

/**
 * What one packet of a reference tag says about the channels' phases.
 *
 * @param applied the phases that had been taken out of the packet
 */
public record Sighting(double startSample, Phases applied, List<Signature> carriers, List<Signature> links) {
    /** Takes a packet that has been through an {@link Equaliser}. */
    public static Sighting of(Site site, String tag, Point place, PacketCfr packet, Phases applied) {
        List<Signature> carriers = new ArrayList<>();
        List<Signature> links = new ArrayList<>();
        for (int tx = 0; tx < site.transmitters().size(); tx++) {
            Transmitter from = site.transmitters().get(tx);
            Signatures.of(from.id(), from.id(), from.position(), packet.carrier(tx))
                    .ifPresent(carriers::add);
            Signatures.of(tag, from.id(), place, packet.backscatter(tx)).ifPresent(links::add);
        }
        return new Sighting(packet.startSample(), applied, List.copyOf(carriers), List.copyOf(links));
    }
}
