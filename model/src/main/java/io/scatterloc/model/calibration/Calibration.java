package io.scatterloc.model.calibration;

import java.util.List;
import java.util.Optional;

/**
 * What one receiver's cables, filters and converters do to a signal. At f from its band's centre, a channel's response is
 *
 * <pre>10^((gain + ripple) / 20) · exp(j · (phase + ripple − 2π · f · delay)),</pre>
 *
 * and the backscatter channels have the band delay besides. Every list of channels is in the order of the elements. The
 * units are the file's.
 *
 * @param phases as they were while the radio was open for the calibration
 * @param carriers each transmitter as it was seen then
 * @param tags each surveyed tag as it was seen then, by way of each transmitter
 * @param surroundings what was learned of the room; a version 1 file has none
 */
public record Calibration(
        Setup madeFor,
        Fixed fixed,
        Phases phases,
        List<Signature> carriers,
        List<Signature> tags,
        Optional<Surroundings> surroundings) {
    public Calibration {
        carriers = List.copyOf(carriers);
        tags = List.copyOf(tags);
    }

    /** The terms that last until the hardware is touched. */
    public record Fixed(double bandDelayNs, List<ChannelResponse> carrier, List<ChannelResponse> backscatter) {
        public Fixed {
            carrier = List.copyOf(carrier);
            backscatter = List.copyOf(backscatter);
        }
    }

    /** One channel, against the mean of its band. The ripple has a value for each tone. */
    public record ChannelResponse(double gainDb, double delayNs, List<Double> rippleDb, List<Double> rippleDeg) {
        public ChannelResponse {
            rippleDb = List.copyOf(rippleDb);
            rippleDeg = List.copyOf(rippleDeg);
        }
    }

    /** The terms that can change whenever the radio opens. Only the differences within a band matter. */
    public record Phases(List<Double> carrierDeg, List<Double> backscatterDeg) {
        public Phases {
            carrierDeg = List.copyOf(carrierDeg);
            backscatterDeg = List.copyOf(backscatterDeg);
        }
    }

    public Calibration withPhases(Phases other) {
        return new Calibration(madeFor, fixed, other, carriers, tags, surroundings);
    }
}
