package io.scatterloc.receiver.source;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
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
    private final RadioConfig config;

    /** Needs no libuhd. Throws {@link BadInputException} without a radio, or for settings that no radio could accept. */
    public RadioPlan(Configuration configuration, Receiver receiver) {
        Site site = configuration.site();
        RadioSettings radio = configuration.radios().get(receiver.id());
        if (radio == null) {
            throw new BadInputException("receiver " + receiver.id() + " has no radio.args, and the network is never"
                    + " searched for a radio; add a radio section as in config/x440.yaml, or use run --replay CAPTURE");
        }
        try {
            config = new RadioConfig(
                    radio.args(),
                    receiver.sampleRateHz(),
                    radio.masterClockHz() > 0 ? OptionalDouble.of(radio.masterClockHz()) : OptionalDouble.empty(),
                    radio.clockSource(),
                    radio.timeSource(),
                    radio.subdev(),
                    tunings(site, receiver, radio),
                    occupiedHz(site),
                    radio.streamers());
        } catch (IllegalArgumentException e) {
            throw new BadInputException("the radio of receiver " + receiver.id() + ": " + e.getMessage(), e);
        }
    }

    public RadioConfig config() {
        return config;
    }

    public String deviceArgs() {
        return config.deviceArgs();
    }

    public int channels() {
        return config.channels().size();
    }

    /** A channel that neither list names still takes its place in the stream, at the carrier's frequency. */
    private static List<RadioConfig.Channel> tunings(Site site, Receiver receiver, RadioSettings radio) {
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
