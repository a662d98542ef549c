package io.scatterloc.receiver.source;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.RadioSettings;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import io.scatterloc.usrp.RadioConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** Turns a site into what the driver needs: above all, the band that each channel is tuned to. */
public final class RadioPlan {
    private RadioPlan() {}

    /** Needs no libuhd. Throws {@link BadInputException} for settings that no radio could accept. */
    public static RadioConfig of(Site site, Receiver receiver, RadioSettings radio) {
        try {
            return new RadioConfig(
                    radio.args(),
                    receiver.sampleRateHz(),
                    radio.masterClockHz() > 0 ? OptionalDouble.of(radio.masterClockHz()) : OptionalDouble.empty(),
                    radio.clockSource(),
                    radio.timeSource(),
                    radio.subdev(),
                    channels(site, receiver, radio),
                    occupiedHz(site),
                    radio.streamers());
        } catch (IllegalArgumentException e) {
            throw new BadInputException("the radio of receiver " + receiver.id() + ": " + e.getMessage(), e);
        }
    }

    /** A channel that neither list names still takes its place in the stream, at the carrier's frequency. */
    private static List<RadioConfig.Channel> channels(Site site, Receiver receiver, RadioSettings radio) {
        List<RadioConfig.Channel> channels = new ArrayList<>();
        for (int n = 0; n < receiver.channelCount(); n++) {
            double shiftHz =
                    receiver.backscatterChannels().contains(n) ? site.tag().shiftHz() : 0;
            channels.add(new RadioConfig.Channel(
                    radio.channels().get(n),
                    radio.antennas().isEmpty() ? "" : radio.antennas().get(n),
                    site.waveform().centerHz() + shiftHz,
                    radio.gainsDb().isEmpty()
                            ? OptionalDouble.empty()
                            : OptionalDouble.of(radio.gainsDb().get(n))));
        }
        return channels;
    }

    private static double occupiedHz(Site site) {
        Waveform waveform = site.waveform();
        double farthestHz = 0;
        for (Transmitter transmitter : site.transmitters()) {
            farthestHz = Math.max(farthestHz, -waveform.toneHz(transmitter, 0));
            farthestHz = Math.max(farthestHz, waveform.toneHz(transmitter, waveform.subcarriers() - 1));
        }
        return 2 * farthestHz;
    }
}
