package io.scatterloc.usrp;

import io.scatterloc.usrp.internal.Device;
import io.scatterloc.usrp.internal.DeviceArgs;
import io.scatterloc.usrp.internal.Setup;
import io.scatterloc.usrp.internal.Streamer;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A radio that is open, tuned and ready to stream. Open one to test it; to receive, use {@link RadioStream}. */
public final class Radio implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Radio.class);

    private final Device device;
    private final Streamer streamer;
    private final RadioInfo info;
    private final AtomicBoolean closed = new AtomicBoolean();

    private Radio(Device device, Streamer streamer, RadioInfo info) {
        this.device = device;
        this.streamer = streamer;
        this.info = info;
    }

    /**
     * Opens the radio, sets it up and reads the settings back. It takes seconds, two of them to set the time on a PPS
     * edge.
     *
     * @throws UhdException if the radio cannot be reached, or cannot do what is asked
     */
    public static Radio open(RadioConfig config) {
        return open(config, false);
    }

    static Radio open(RadioConfig config, boolean openedBefore) {
        DeviceArgs args = DeviceArgs.parse(config.deviceArgs())
                .withClocks(config.masterClockHz(), config.clockSource(), config.timeSource());
        Device device = Device.open(args.toString(), openedBefore);
        try {
            RadioInfo info = Setup.apply(device, config);
            // The only streamer of this open: recreating streamers has crashed UHD, so restarts use stream commands.
            Streamer streamer = Streamer.open(
                    device,
                    config.channels().stream()
                            .mapToLong(RadioConfig.Channel::index)
                            .toArray(),
                    info.sampleRateHz());
            LOG.debug("Opened {}", info);
            return new Radio(device, streamer, info);
        } catch (RuntimeException e) {
            device.close();
            throw e;
        }
    }

    public RadioInfo info() {
        return info;
    }

    Streamer streamer() {
        return streamer;
    }

    void startIn(double leadSeconds) {
        streamer.startAt(device.timeNow().plus(leadSeconds));
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            streamer.close();
            device.close();
        }
    }
}
