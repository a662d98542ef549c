package io.scatterloc.usrp.internal;

import static io.scatterloc.usrp.internal.RadioRules.megahertz;
import static io.scatterloc.usrp.internal.RadioRules.millions;

import io.scatterloc.usrp.RadioConfig;
import io.scatterloc.usrp.RadioConfig.Channel;
import io.scatterloc.usrp.RadioInfo;
import io.scatterloc.usrp.UhdException;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Sets a radio up in the order that keeps its channels coherent, and believes only what it reads back. */
public final class Setup {
    /** Short, because timed commands wait in a small buffer on the radio, and a full one wedges it. */
    private static final double TUNE_LEAD_SECONDS = 0.1;

    private static final double RATE_TOLERANCE = 1e-9;
    private static final double FREQUENCY_TOLERANCE_HZ = 10;
    private static final double DETUNE_HZ = 1e6;
    private static final long WAIT_NANOS = 1_500_000_000;
    private static final long POLL_NANOS = 2_000_000;

    private final Device device;
    private final RadioConfig config;

    private Setup(Device device, RadioConfig config) {
        this.device = device;
        this.config = config;
    }

    public static RadioInfo apply(Device device, RadioConfig config) {
        Setup setup = new Setup(device, config);
        setup.checkClocks();
        setup.mapChannels();
        setup.setRate();
        setup.setTime();
        setup.tune();
        return setup.readBack();
    }

    /** The clocks were given on opening. */
    private void checkClocks() {
        requireSource("clock", config.clockSource(), device.clockSource());
        requireSource("time", config.timeSource(), device.timeSource());
        double actualHz = device.masterClockHz();
        config.masterClockHz().ifPresent(wantedHz -> {
            if (differs(wantedHz, actualHz)) {
                throw refusal("the radio chose a master clock of " + megahertz(actualHz) + ", not "
                        + megahertz(wantedHz) + "; choose one that its FPGA image supports");
            }
        });
        await(
                () -> device.boardSensor("ref_locked").map("true"::equals).orElse(true),
                "the radio does not lock to its reference clock; check the cable, or use the internal clock source");
    }

    private static void requireSource(String kind, String wanted, String actual) {
        if (!wanted.isEmpty() && !wanted.equals(actual)) {
            throw refusal("the radio's " + kind + " source is \"" + actual + "\", not \"" + wanted
                    + "\"; choose one that it supports");
        }
    }

    private void mapChannels() {
        if (!config.subdevSpec().isEmpty()) {
            device.setSubdevSpec(config.subdevSpec());
        }
        long available = device.channelCount();
        for (Channel channel : config.channels()) {
            if (channel.index() >= available) {
                throw refusal("there is no channel " + channel.index() + ": the subdev spec \"" + device.subdevSpec()
                        + "\" gives channels 0 to " + (available - 1));
            }
            if (!channel.antenna().isEmpty()) {
                List<String> antennas = device.antennas(channel.index());
                if (!antennas.contains(channel.antenna())) {
                    throw refusal("channel " + channel.index() + " has no antenna \"" + channel.antenna()
                            + "\"; choose from " + antennas);
                }
                device.setAntenna(channel.index(), channel.antenna());
            }
        }
    }

    private void setRate() {
        config.channels().forEach(channel -> device.setRate(channel.index(), config.sampleRateHz()));
        for (Channel channel : config.channels()) {
            double actualHz = device.rateHz(channel.index());
            if (differs(config.sampleRateHz(), actualHz)) {
                throw refusal("channel " + channel.index() + " runs at " + millions(actualHz) + " MS/s, not "
                        + millions(config.sampleRateHz()) + ", from a master clock of "
                        + megahertz(device.masterClockHz())
                        + "; choose a master clock that is a multiple of the rate, and an FPGA image with"
                        + " down-converters (X4_200 on an X440)");
            }
        }
    }

    /** On a PPS edge, and asked for just after the one before, so that all timekeepers take the same edge. */
    private void setTime() {
        awaitPps();
        device.setTimeAtNextPps(new DeviceTime(0, 0));
        awaitPps();
    }

    private void awaitPps() {
        DeviceTime last = device.timeOfLastPps();
        await(
                () -> !device.timeOfLastPps().equals(last),
                "the radio sees no PPS pulse; check the cable, or use the internal time source");
    }

    /** An X440 resets an oscillator's phase only on a timed tune that changes its frequency. */
    private void tune() {
        for (Channel channel : config.channels()) {
            if (isTuned(channel)) {
                device.tune(channel.index(), channel.frequencyHz() + DETUNE_HZ);
            }
        }
        double leadSeconds = TUNE_LEAD_SECONDS;
        while (!tuneAt(device.timeNow().plus(leadSeconds))) {
            leadSeconds *= 2;
            if (leadSeconds > 1) {
                throw new UhdException("tuning takes too long to be timed; check the management link", false);
            }
            config.channels().forEach(channel -> device.tune(channel.index(), channel.frequencyHz() + DETUNE_HZ));
        }
        for (Channel channel : config.channels()) {
            if (!isTuned(channel)) {
                throw refusal("channel " + channel.index() + " tuned to "
                        + megahertz(device.frequencyHz(channel.index())) + ", not " + megahertz(channel.frequencyHz())
                        + "; choose a frequency within the radio's range");
            }
        }
    }

    /** Returns whether every command went out in time. */
    private boolean tuneAt(DeviceTime when) {
        device.setCommandTime(when);
        try {
            config.channels().forEach(channel -> device.tune(channel.index(), channel.frequencyHz()));
        } finally {
            device.clearCommandTime();
        }
        boolean inTime = device.timeNow().isBefore(when);
        await(() -> when.isBefore(device.timeNow()), "the radio's clock has stopped; power-cycle the radio");
        return inTime;
    }

    private boolean isTuned(Channel channel) {
        return Math.abs(device.frequencyHz(channel.index()) - channel.frequencyHz()) <= FREQUENCY_TOLERANCE_HZ;
    }

    private RadioInfo readBack() {
        int first = config.channels().get(0).index();
        double masterClockHz = device.masterClockHz();
        OptionalDouble converterRateHz = converterRateHz(first);
        return new RadioInfo(
                Library.version(),
                device.model(),
                device.serial(first),
                device.rateHz(first),
                masterClockHz,
                converterRateHz,
                device.clockSource(),
                device.timeSource(),
                device.subdevSpec(),
                config.channels().stream()
                        .map(Channel::index)
                        .map(index -> new Channel(index, device.antenna(index), device.frequencyHz(index)))
                        .toList(),
                RadioRules.findings(config, masterClockHz, converterRateHz));
    }

    private OptionalDouble converterRateHz(int channel) {
        try {
            return device.channelSensor(channel, "rfdc_rate").stream()
                    .mapToDouble(Double::parseDouble)
                    .findFirst();
        } catch (NumberFormatException unreadable) {
            return OptionalDouble.empty();
        }
    }

    private static void await(BooleanSupplier condition, String otherwise) {
        long deadline = System.nanoTime() + WAIT_NANOS;
        while (true) {
            boolean lastChance = System.nanoTime() - deadline > 0;
            if (condition.getAsBoolean()) {
                return;
            }
            if (lastChance) {
                throw new UhdException(otherwise, false);
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    private static boolean differs(double wantedHz, double actualHz) {
        return !(Math.abs(actualHz - wantedHz) <= RATE_TOLERANCE * wantedHz);
    }

    private static UhdException refusal(String message) {
        return new UhdException(message, true);
    }
}
