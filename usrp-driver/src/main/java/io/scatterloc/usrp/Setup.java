package io.scatterloc.usrp;

import static io.scatterloc.usrp.RadioRules.megahertz;
import static io.scatterloc.usrp.RadioRules.millions;

import io.scatterloc.usrp.RadioConfig.Channel;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Sets a radio up in the order that keeps its channels coherent, and believes only what it reads back. */
final class Setup {
    /** The least time ahead that the tune is scheduled for. Each channel's tune calls the radio's Python daemon. */
    private static final double LEAST_LEAD_SECONDS = 1;
    /** UHD waits 10 s at most for an answer from behind a timed command (ctrlport_endpoint.cpp). */
    private static final double MOST_LEAD_SECONDS = 8;
    /** The lead is at least this many times as long as an untimed tune of all the channels took. */
    private static final double LEAD_FACTOR = 3;
    /** The last command may still be on its way when its call returns. */
    private static final double IN_FLIGHT_SECONDS = 0.05;

    /** The coarsest step of a supported radio's gain, which is the X410's. */
    private static final double GAIN_TOLERANCE_DB = 1;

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

    /** Returns nothing if the timed tune went out late. Only opening the radio anew allows another. */
    static Optional<RadioInfo> apply(Device device, RadioConfig config) {
        Setup setup = new Setup(device, config);
        setup.checkClocks();
        setup.mapChannels();
        setup.setRate();
        setup.setTime();
        if (!setup.tune()) {
            return Optional.empty();
        }
        setup.checkFrequencies();
        setup.checkPhaseResets();
        setup.setGains();
        return Optional.of(setup.readBack());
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

    /**
     * Tunes every channel at one device time, and returns whether all the commands went out before it.
     *
     * <p>An X440 resets an oscillator's phase only on a timed tune that changes its frequency, so an untimed tune to a
     * nearby frequency comes first, and also shows how slow tuning is. The converters' gearboxes are reset only by the
     * first timed tune after opening, late or not (fbx_expert.cpp). Reading the radio's time waits behind the tune, so
     * only the host's clock can tell whether it was late.
     */
    private boolean tune() {
        long beganNanos = System.nanoTime();
        for (Channel channel : config.channels()) {
            device.tune(channel.index(), channel.frequencyHz() + DETUNE_HZ);
        }
        double leadSeconds =
                Math.min(MOST_LEAD_SECONDS, Math.max(LEAST_LEAD_SECONDS, LEAD_FACTOR * secondsSince(beganNanos)));
        long askedNanos = System.nanoTime();
        DeviceTime when = device.timeNow().plus(leadSeconds);
        device.setCommandTime(when);
        try {
            config.channels().forEach(channel -> device.tune(channel.index(), channel.frequencyHz()));
        } finally {
            device.clearCommandTime();
        }
        if (secondsSince(askedNanos) + IN_FLIGHT_SECONDS > leadSeconds) {
            return false;
        }
        await(
                () -> when.isBefore(device.timeNow()),
                WAIT_NANOS + (long) (leadSeconds * 1e9),
                "the radio's clock has stopped; power-cycle the radio");
        return true;
    }

    private static double secondsSince(long nanos) {
        return (double) (System.nanoTime() - nanos) * 1e-9;
    }

    private void checkFrequencies() {
        for (Channel channel : config.channels()) {
            double actualHz = device.frequencyHz(channel.index());
            if (!isAt(channel, actualHz)) {
                String remedy = config.channels().stream()
                        .filter(other -> isAt(other, actualHz))
                        .reduce((first, last) -> last)
                        .map(other -> "it shares an oscillator with channel " + other.index()
                                + " or another at that frequency. Put each band on a daughterboard of its own; a radio"
                                + " with one oscillator, such as a B210 or E320, cannot hear two bands")
                        .orElse("choose a frequency within the radio's range");
                throw refusal("channel " + channel.index() + " tuned to " + megahertz(actualHz) + ", not "
                        + megahertz(channel.frequencyHz()) + "; " + remedy);
            }
        }
    }

    private static boolean isAt(Channel channel, double hz) {
        return Math.abs(hz - channel.frequencyHz()) <= FREQUENCY_TOLERANCE_HZ;
    }

    /** UHD does not look whether the reset worked (x400_rfdc_control.cpp). Only an X4xx has the sensor. */
    private void checkPhaseResets() {
        for (Channel channel : config.channels()) {
            await(
                    () -> device.channelSensor(channel.index(), "nco_locked")
                            .map("true"::equals)
                            .orElse(true),
                    "the phase of channel " + channel.index() + " was not reset: its sensor nco_locked is false."
                            + " If this goes on, check the reference clock, then power-cycle the radio");
        }
    }

    /** UHD clips a gain to the radio's range without an error, and an X440's range is 0 dB. */
    private void setGains() {
        for (Channel channel : config.channels()) {
            channel.gainDb().ifPresent(wantedDb -> {
                device.setGain(channel.index(), wantedDb);
                double actualDb = device.gainDb(channel.index());
                if (!(Math.abs(actualDb - wantedDb) < GAIN_TOLERANCE_DB)) {
                    throw refusal("channel " + channel.index() + " has a gain of " + actualDb + " dB, not " + wantedDb
                            + "; choose one within the radio's range, or none for an X440, which has no gain");
                }
            });
        }
    }

    private Channel readBack(Channel asked) {
        int index = asked.index();
        OptionalDouble gainDb = asked.gainDb().isPresent() ? OptionalDouble.of(device.gainDb(index)) : asked.gainDb();
        return new Channel(index, device.antenna(index), device.frequencyHz(index), gainDb);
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
                config.channels().stream().map(this::readBack).toList(),
                RadioRules.findings(config, device.model(), masterClockHz, converterRateHz));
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
        await(condition, WAIT_NANOS, otherwise);
    }

    private static void await(BooleanSupplier condition, long limitNanos, String otherwise) {
        long deadline = System.nanoTime() + limitNanos;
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
