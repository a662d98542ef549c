package io.scatterloc.receiver.source;

import io.scatterloc.outputs.Alarm;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.usrp.Fault;
import io.scatterloc.usrp.Finding;
import io.scatterloc.usrp.HostCheck;
import io.scatterloc.usrp.RadioInfo;
import io.scatterloc.usrp.RadioStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The radio's metrics and log lines, made from its counters so that its own thread never logs. */
public final class RadioWatch {
    private static final Logger LOG = LoggerFactory.getLogger(RadioWatch.class);

    private final RadioSource source;
    private final RadioStream stream;
    private final List<Alarm> alarms = new ArrayList<>();
    private final Set<Finding> told = new HashSet<>();

    public RadioWatch(RadioSource source) {
        this.source = source;
        stream = source.stream();
        for (Fault fault : Fault.values()) {
            // The text is noted just after the count, so the first line waits for it.
            LongSupplier count = () -> source.text(fault).isPresent() ? stream.faults(fault) : 0;
            alarms.add(new Alarm(count, more -> logFault(fault, more)));
        }
        alarms.add(new Alarm(() -> source.info().isPresent() ? stream.opens() : 0, more -> logOpen()));
    }

    /**
     * Waits for the first attempt to open the radio, and logs its outcome and what is amiss with the host. Settings that
     * can never work throw; an absent radio does not.
     */
    public void open(BooleanSupplier stop) throws IOException {
        source.open(stop);
        warn(HostCheck.findings(source.config()));
        look();
    }

    /** Opens a radio that must be there, and describes it. */
    public String require(BooleanSupplier stop) throws IOException {
        if (!source.open(stop)) {
            throw new IOException(source.text(Fault.OPEN_FAILED)
                    .map(text -> "cannot open the radio: " + text + "; " + remedy(Fault.OPEN_FAILED))
                    .orElse("stopped before the radio was open"));
        }
        open(stop);
        return describe(source.info().orElseThrow());
    }

    /** The samples that the radio has lost, by cause. A failed open never begins a gap. */
    public Map<String, LongSupplier> losses() {
        return Arrays.stream(Fault.values())
                .filter(fault -> fault != Fault.OPEN_FAILED)
                .collect(Collectors.toMap(RadioWatch::label, fault -> () -> stream.lostSamples(fault)));
    }

    public void bind(Metrics meters) {
        for (Fault fault : Fault.values()) {
            meters.counter("radio.faults", "Faults of the radio", () -> stream.faults(fault), "kind", label(fault));
        }
        meters.counter("radio.restarts", "Times the stream was stopped and started again", stream::restarts);
        meters.counter("radio.opens", "Times the radio was opened, the first included", stream::opens);
        meters.gauge("radio.streaming", "1 while the radio delivers samples", () -> stream.streaming() ? 1 : 0);
    }

    /** Rises for as long as the driver works at getting samples back. */
    public long attempts() {
        return stream.opens()
                + Arrays.stream(Fault.values()).mapToLong(stream::faults).sum();
    }

    /** Logs each finding, once. */
    private void warn(List<Finding> findings) {
        findings.stream().filter(told::add).forEach(each -> LOG.warn("{} Remedy: {}", each.problem(), each.remedy()));
    }

    /** One thread calls this now and then. */
    public void look() {
        alarms.forEach(Alarm::look);
    }

    /** Logs what has been held back. */
    public void end() {
        alarms.forEach(Alarm::flush);
    }

    static String label(Fault fault) {
        return fault.name().toLowerCase(Locale.ROOT);
    }

    static String remedy(Fault fault) {
        return switch (fault) {
            case OVERFLOW ->
                "the host read too slowly; free some CPU, use the performance governor, and raise radio.streamers if there are cores to spare";
            case ALIGNMENT ->
                "with several streamers this follows an overflow, so mend any overflows first; otherwise "
                        + remedy(Fault.LOST_PACKET);
            case LOST_PACKET, BAD_PACKET ->
                "check the data links, their MTU of 9000, their receive rings, and net.core.rmem_max";
            case LATE_START -> "the host or the management link was slow; free some CPU";
            case TIMEOUT, DEVICE_ERROR -> "check the radio's links; if this goes on, power-cycle it";
            case OPEN_FAILED -> "check the radio's power, cables and radio.args, and that nothing else is using it";
        };
    }

    /** One line on what an open radio is and how it is set. */
    static String describe(RadioInfo info) {
        return String.format(
                Locale.ROOT,
                "%s, serial %s, UHD %s: %d channels at %.3f MS/s, master clock %.3f MHz, clock %s, time %s, tuned to %s MHz",
                info.model(),
                info.serial(),
                info.uhdVersion(),
                info.channels().size(),
                info.sampleRateHz() / 1e6,
                info.masterClockHz() / 1e6,
                info.clockSource(),
                info.timeSource(),
                Arrays.toString(info.channels().stream()
                        .mapToDouble(channel -> channel.frequencyHz() / 1e6)
                        .distinct()
                        .toArray()));
    }

    private void logFault(Fault fault, long more) {
        LOG.warn(
                "Radio fault {}: {} new, {} in all. Latest: {}. Remedy: {}",
                label(fault),
                more,
                stream.faults(fault),
                source.text(fault).orElse(""),
                remedy(fault));
    }

    private void logOpen() {
        source.info().ifPresent(info -> {
            long opens = stream.opens();
            if (opens == 1) {
                LOG.info("Radio open: {}", describe(info));
            } else {
                LOG.warn("Radio open again, {} times in all; its channels' phases may have changed", opens);
            }
            warn(info.findings());
        });
    }
}
