package io.scatterloc.usrp;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A radio that is open, tuned and ready to stream. Open one to test it; to receive, use {@link RadioStream}. */
public final class Radio implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Radio.class);
    private static final int TUNE_ATTEMPTS = 2;

    private final Device device;
    private final Streamers streamers;
    private final RadioInfo info;
    private final AtomicBoolean closed = new AtomicBoolean();

    private Radio(Device device, Streamers streamers, RadioInfo info) {
        this.device = device;
        this.streamers = streamers;
        this.info = info;
    }

    /**
     * Opens the radio, sets it up and reads the settings back. It takes seconds, two of them to set the time on a PPS
     * edge and one to tune. It waits up to six more for another program's claim on the radio to lapse.
     *
     * @throws UhdException if the radio cannot be reached, or cannot do what is asked
     */
    public static Radio open(RadioConfig config) {
        return open(config, false, () -> false);
    }

    static Radio open(RadioConfig config, boolean openedBefore, BooleanSupplier abandoned) {
        DeviceArgs args = DeviceArgs.parse(config.deviceArgs())
                .withClocks(config.masterClockHz(), config.clockSource(), config.timeSource());
        for (int attempt = 0; attempt < TUNE_ATTEMPTS && !abandoned.getAsBoolean(); attempt++) {
            Device device = Device.open(args.toString(), openedBefore, abandoned);
            try {
                Optional<RadioInfo> info = Setup.apply(device, config);
                if (info.isPresent()) {
                    LOG.debug("Opened {}", info.get());
                    return new Radio(device, Streamers.open(device, config), info.get());
                }
            } catch (RuntimeException e) {
                device.close();
                throw e;
            }
            LOG.warn("The timed tune went out late, and an open allows only one; closing the radio");
            device.close();
        }
        throw new UhdException(
                "tuning takes too long to be timed; check the management link and the host's load", false);
    }

    public RadioInfo info() {
        return info;
    }

    Streamers streamers() {
        return streamers;
    }

    void startIn(double leadSeconds) {
        streamers.startAt(device.timeNow().plus(leadSeconds));
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            streamers.close();
            device.close();
        }
    }
}
