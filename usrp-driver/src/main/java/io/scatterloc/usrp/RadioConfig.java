package io.scatterloc.usrp;

import java.util.List;
import java.util.OptionalDouble;

/**
 * How to set a radio up. The constructor throws {@link IllegalArgumentException} for what no radio could accept.
 *
 * @param deviceArgs UHD's device arguments; they must name one radio, since UHD would otherwise search the network
 * @param sampleRateHz complex samples a second on each channel
 * @param masterClockHz empty for the radio's default
 * @param clockSource such as "internal" or "external"; empty for the radio's default
 * @param timeSource such as "internal" or "external"; empty for the radio's default
 * @param subdevSpec such as "A:0 A:1 B:0 B:1"; empty for the radio's default
 * @param channels stream channel i is element i
 * @param occupiedBandwidthHz the width around each frequency that must be clear of the converter's Nyquist edges
 * @param streamers how many of UHD's streamers share the channels, each on a thread of its own; 0 is replaced by a
 *     number that suits this host's cores
 */
public record RadioConfig(
        String deviceArgs,
        double sampleRateHz,
        OptionalDouble masterClockHz,
        String clockSource,
        String timeSource,
        String subdevSpec,
        List<Channel> channels,
        double occupiedBandwidthHz,
        int streamers) {

    /**
     * One input.
     *
     * @param index UHD's channel number: a place in the subdev spec
     * @param antenna such as "RX1"; empty for the radio's default
     * @param frequencyHz the centre frequency
     * @param gainDb the gain of all stages together; empty for the radio's default
     */
    public record Channel(int index, String antenna, double frequencyHz, OptionalDouble gainDb) {
        public Channel {
            require(index >= 0, "a channel index cannot be negative: " + index);
            requirePositive("the frequency of channel " + index, frequencyHz);
            require(Double.isFinite(gainDb.orElse(0)), "the gain of channel " + index + " must be a finite number");
        }

        /** An input at the radio's default gain. */
        public Channel(int index, String antenna, double frequencyHz) {
            this(index, antenna, frequencyHz, OptionalDouble.empty());
        }
    }

    public RadioConfig {
        channels = List.copyOf(channels);
        requirePositive("the sample rate", sampleRateHz);
        masterClockHz.ifPresent(hz -> requirePositive("the master clock rate", hz));
        require(!channels.isEmpty(), "at least one channel is needed");
        require(
                channels.stream().map(Channel::index).distinct().count() == channels.size(),
                "a channel index is used twice: "
                        + channels.stream().map(Channel::index).toList());
        require(
                occupiedBandwidthHz >= 0 && occupiedBandwidthHz <= sampleRateHz,
                "the occupied bandwidth must lie between 0 and the sample rate, but is " + occupiedBandwidthHz + " Hz");
        DeviceArgs args = DeviceArgs.parse(deviceArgs);
        args.requireOneRadio();
        args.withClocks(masterClockHz, clockSource, timeSource);
        require(
                streamers >= 0 && streamers <= channels.size(),
                "there cannot be " + streamers + " streamers for " + channels.size() + " channels");
        if (streamers == 0) {
            streamers = Cores.defaultStreamers(
                    channels.size(), sampleRateHz, Runtime.getRuntime().availableProcessors());
        }
    }

    /** A radio with one streamer, which receives on the thread that reads. */
    public RadioConfig(
            String deviceArgs,
            double sampleRateHz,
            OptionalDouble masterClockHz,
            String clockSource,
            String timeSource,
            String subdevSpec,
            List<Channel> channels,
            double occupiedBandwidthHz) {
        this(
                deviceArgs,
                sampleRateHz,
                masterClockHz,
                clockSource,
                timeSource,
                subdevSpec,
                channels,
                occupiedBandwidthHz,
                1);
    }

    private static void requirePositive(String what, double hz) {
        require(hz > 0 && Double.isFinite(hz), what + " must be positive, but is " + hz + " Hz");
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
