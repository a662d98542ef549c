package io.scatterloc.usrp;

import com.sun.jna.Memory;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;

/** A {@code uhd_usrp_handle}, for one thread at a time. Failures carry UHD's text. */
final class Device implements AutoCloseable {
    /** UHD keeps all devices in one unguarded map, which opening and freeing change. Receiving does not touch it. */
    private static final ReadWriteLock DEVICES = new ReentrantReadWriteLock();

    private static final long BOARD = 0;

    /** A claim that its holder did not give up lasts 5 s (rpc_server.py). */
    private static final long CLAIM_NANOS = 6_000_000_000L;

    private static final long CLAIM_POLL_NANOS = 250_000_000;

    private final long usrp;

    private Device(long usrp) {
        this.usrp = usrp;
    }

    /**
     * Opens and claims the radio, and waits out the claim of a program that has died.
     *
     * @param workedBefore whether these arguments have opened the radio before
     * @param abandoned ends the wait
     */
    static Device open(String args, boolean workedBefore, BooleanSupplier abandoned) {
        String version = Library.version();
        long giveUpNanos = System.nanoTime() + CLAIM_NANOS;
        while (true) {
            boolean lastChance = System.nanoTime() - giveUpNanos > 0;
            long[] handle = new long[1];
            int code = under(DEVICES.writeLock(), () -> CApi.uhd_usrp_make(handle, args));
            if (code == 0) {
                return new Device(handle[0]);
            }
            String reason = Library.describe("open the radio", code, CApi::uhd_get_last_error);
            if (!OpenErrors.isClaimed(reason) || lastChance || abandoned.getAsBoolean()) {
                throw OpenErrors.explain(version, code, reason, workedBefore);
            }
            LockSupport.parkNanos(CLAIM_POLL_NANOS);
        }
    }

    String model() {
        return text("read the model", (text, length) -> CApi.uhd_usrp_get_mboard_name(usrp, BOARD, text, length));
    }

    String serial(int channel) {
        try (Memory info = new Memory(Abi.USRP_RX_INFO_BYTES)) {
            call("read the serial number", () -> CApi.uhd_usrp_get_rx_info(usrp, channel, info));
            String serial = info.getPointer(Abi.USRP_RX_INFO_MBOARD_SERIAL).getString(0);
            CApi.uhd_usrp_rx_info_free(info);
            return serial;
        }
    }

    double masterClockHz() {
        return number("read the master clock", hz -> CApi.uhd_usrp_get_master_clock_rate(usrp, BOARD, hz));
    }

    String clockSource() {
        return text(
                "read the clock source", (text, length) -> CApi.uhd_usrp_get_clock_source(usrp, BOARD, text, length));
    }

    String timeSource() {
        return text("read the time source", (text, length) -> CApi.uhd_usrp_get_time_source(usrp, BOARD, text, length));
    }

    /** This reads a register of the first radio block, so it waits behind any timed command queued there. */
    DeviceTime timeNow() {
        return time((full, fraction) -> CApi.uhd_usrp_get_time_now(usrp, BOARD, full, fraction));
    }

    DeviceTime timeOfLastPps() {
        return time((full, fraction) -> CApi.uhd_usrp_get_time_last_pps(usrp, BOARD, full, fraction));
    }

    void setTimeAtNextPps(DeviceTime time) {
        call(
                "set the time",
                () -> CApi.uhd_usrp_set_time_next_pps(usrp, time.fullSeconds(), time.fractionSeconds(), BOARD));
    }

    void setCommandTime(DeviceTime time) {
        call(
                "set the command time",
                () -> CApi.uhd_usrp_set_command_time(usrp, time.fullSeconds(), time.fractionSeconds(), BOARD));
    }

    void clearCommandTime() {
        call("clear the command time", () -> CApi.uhd_usrp_clear_command_time(usrp, BOARD));
    }

    void setSubdevSpec(String markup) {
        String action = "use the subdev spec \"" + markup + "\"";
        long[] spec = new long[1];
        int code = CApi.uhd_subdev_spec_make(spec, markup);
        if (code != 0) {
            throw new UhdException(Library.describe(action, code, CApi::uhd_get_last_error), true);
        }
        try {
            code = under(DEVICES.readLock(), () -> CApi.uhd_usrp_set_rx_subdev_spec(usrp, spec[0], BOARD));
            if (code != 0) {
                throw failure(
                        action,
                        code,
                        List.of(Abi.UHD_ERROR_VALUE, Abi.UHD_ERROR_INDEX, Abi.UHD_ERROR_KEY, Abi.UHD_ERROR_LOOKUP)
                                .contains(code));
            }
        } finally {
            CApi.uhd_subdev_spec_free(spec);
        }
    }

    String subdevSpec() {
        long[] spec = new long[1];
        Library.check("make a subdev spec", CApi.uhd_subdev_spec_make(spec, ""));
        try {
            call("read the subdev spec", () -> CApi.uhd_usrp_get_rx_subdev_spec(usrp, BOARD, spec[0]));
            return Library.text((text, length) -> CApi.uhd_subdev_spec_to_string(spec[0], text, length));
        } finally {
            CApi.uhd_subdev_spec_free(spec);
        }
    }

    long channelCount() {
        long[] count = new long[1];
        call("count the channels", () -> CApi.uhd_usrp_get_rx_num_channels(usrp, count));
        return count[0];
    }

    void setRate(int channel, double hz) {
        call("set the rate of channel " + channel, () -> CApi.uhd_usrp_set_rx_rate(usrp, hz, channel));
    }

    double rateHz(int channel) {
        return number("read the sample rate", hz -> CApi.uhd_usrp_get_rx_rate(usrp, channel, hz));
    }

    /** Leaves the down-converter at 0 Hz: its phase restarts with each burst, so any shift there would not repeat. */
    void tune(int channel, double hz) {
        try (Memory request = new Memory(Abi.TUNE_REQUEST_BYTES + 1);
                Memory result = new Memory(Abi.TUNE_RESULT_BYTES)) {
            request.clear();
            request.setDouble(Abi.TUNE_REQUEST_TARGET_FREQ, hz);
            request.setInt(Abi.TUNE_REQUEST_RF_FREQ_POLICY, Abi.UHD_TUNE_REQUEST_POLICY_MANUAL);
            request.setDouble(Abi.TUNE_REQUEST_RF_FREQ, hz);
            request.setInt(Abi.TUNE_REQUEST_DSP_FREQ_POLICY, Abi.UHD_TUNE_REQUEST_POLICY_MANUAL);
            request.setDouble(Abi.TUNE_REQUEST_DSP_FREQ, 0);
            request.setPointer(Abi.TUNE_REQUEST_ARGS, request.share(Abi.TUNE_REQUEST_BYTES)); // An empty string.
            call("tune channel " + channel, () -> CApi.uhd_usrp_set_rx_freq(usrp, request, channel, result));
        }
    }

    double frequencyHz(int channel) {
        return number("read the frequency", hz -> CApi.uhd_usrp_get_rx_freq(usrp, channel, hz));
    }

    /** The empty name has UHD share the gain out over the channel's stages. */
    void setGain(int channel, double db) {
        call("set the gain of channel " + channel, () -> CApi.uhd_usrp_set_rx_gain(usrp, db, channel, ""));
    }

    double gainDb(int channel) {
        return number("read the gain", db -> CApi.uhd_usrp_get_rx_gain(usrp, channel, "", db));
    }

    List<String> antennas(int channel) {
        return names("list the antennas", vector -> CApi.uhd_usrp_get_rx_antennas(usrp, channel, vector));
    }

    void setAntenna(int channel, String name) {
        call("set the antenna of channel " + channel, () -> CApi.uhd_usrp_set_rx_antenna(usrp, name, channel));
    }

    String antenna(int channel) {
        return text("read the antenna", (text, length) -> CApi.uhd_usrp_get_rx_antenna(usrp, channel, text, length));
    }

    Optional<String> boardSensor(String name) {
        return sensor(
                name,
                vector -> CApi.uhd_usrp_get_mboard_sensor_names(usrp, BOARD, vector),
                sensor -> CApi.uhd_usrp_get_mboard_sensor(usrp, name, BOARD, sensor));
    }

    Optional<String> channelSensor(int channel, String name) {
        return sensor(
                name,
                vector -> CApi.uhd_usrp_get_rx_sensor_names(usrp, channel, vector),
                sensor -> CApi.uhd_usrp_get_rx_sensor(usrp, name, channel, sensor));
    }

    /** Returns UHD's code, since the reason for a failure is left on the streamer. */
    int connect(Memory streamArgs, long streamer) {
        return under(DEVICES.readLock(), () -> CApi.uhd_usrp_get_rx_stream(usrp, streamArgs, streamer));
    }

    private Optional<String> sensor(String name, ToIntFunction<long[]> list, ToIntFunction<long[]> read) {
        if (!names("list the sensors", list).contains(name)) {
            return Optional.empty();
        }
        long[] sensor = new long[1];
        Library.check("make a sensor value", CApi.uhd_sensor_value_make(sensor));
        // Not freed on failure: before 4.4, UHD has by then deleted the value, and a second delete kills the process.
        call("read the sensor " + name, () -> read.applyAsInt(sensor));
        String value = Library.text((text, length) -> CApi.uhd_sensor_value_value(sensor[0], text, length));
        CApi.uhd_sensor_value_free(sensor);
        return Optional.of(value);
    }

    private List<String> names(String action, ToIntFunction<long[]> list) {
        long[] vector = new long[1];
        Library.check(action, CApi.uhd_string_vector_make(vector));
        try {
            call(action, () -> list.applyAsInt(vector));
            long[] size = new long[1];
            Library.check(action, CApi.uhd_string_vector_size(vector[0], size));
            List<String> names = new ArrayList<>();
            for (long i = 0; i < size[0]; i++) {
                long index = i;
                names.add(Library.text((text, length) -> CApi.uhd_string_vector_at(vector[0], index, text, length)));
            }
            return names;
        } finally {
            CApi.uhd_string_vector_free(vector);
        }
    }

    private DeviceTime time(ToIntBiFunction<long[], double[]> read) {
        long[] full = new long[1];
        double[] fraction = new double[1];
        call("read the radio's time", () -> read.applyAsInt(full, fraction));
        return new DeviceTime(full[0], fraction[0]);
    }

    private double number(String action, ToIntFunction<double[]> read) {
        double[] value = new double[1];
        call(action, () -> read.applyAsInt(value));
        return value[0];
    }

    private String text(String action, Library.TextCall read) {
        return Library.text((text, length) -> {
            call(action, () -> read.into(text, length));
            return 0;
        });
    }

    private void call(String action, IntSupplier function) {
        int code = under(DEVICES.readLock(), function);
        if (code != 0) {
            throw failure(action, code, false);
        }
    }

    private UhdException failure(String action, int code, boolean permanent) {
        return new UhdException(
                Library.describe(action, code, (text, length) -> CApi.uhd_usrp_last_error(usrp, text, length)),
                permanent);
    }

    private static int under(Lock lock, IntSupplier function) {
        lock.lock();
        try {
            return function.getAsInt();
        } finally {
            lock.unlock();
        }
    }

    /** Gives up the claim, which takes UHD up to a second. Call it once, after closing the streamers. */
    @Override
    public void close() {
        under(DEVICES.writeLock(), () -> CApi.uhd_usrp_free(new long[] {usrp}));
    }
}
