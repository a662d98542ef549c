package io.scatterloc.model.site;

import java.util.Collections;
import java.util.List;

/** One radio. Entry m of each channel list belongs to element m; {@code position} is the array's centre. */
public record Receiver(
        String id,
        Point position,
        double sampleRateHz,
        AntennaArray array,
        List<Integer> carrierChannels,
        List<Integer> backscatterChannels,
        Spectrum carrierSpectrum,
        Spectrum backscatterSpectrum) {
    public Receiver {
        carrierChannels = List.copyOf(carrierChannels);
        backscatterChannels = List.copyOf(backscatterChannels);
    }

    public Receiver(
            String id,
            Point position,
            double sampleRateHz,
            AntennaArray array,
            List<Integer> carrierChannels,
            List<Integer> backscatterChannels) {
        this(id, position, sampleRateHz, array, carrierChannels, backscatterChannels, Spectrum.NORMAL, Spectrum.NORMAL);
    }

    public Receiver withAntennas(Point centre, AntennaArray other) {
        return new Receiver(
                id,
                centre,
                sampleRateHz,
                other,
                carrierChannels,
                backscatterChannels,
                carrierSpectrum,
                backscatterSpectrum);
    }

    /** The sine of the angle off broadside at which a wave from a point arrives. */
    public double sineToward(Point source) {
        return array.toward(source.minus(position)).along();
    }

    /** How many channels a stream needs in order to hold all of those listed. */
    public int channelCount() {
        return 1 + Math.max(Collections.max(carrierChannels), Collections.max(backscatterChannels));
    }
}
