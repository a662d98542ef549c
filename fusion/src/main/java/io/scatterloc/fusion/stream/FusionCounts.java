package io.scatterloc.fusion.stream;

import io.scatterloc.fusion.wire.Unusable;
import io.scatterloc.fusion.wire.Unusable.Reason;
import io.scatterloc.model.result.MissReason;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.FaultLog;
import io.scatterloc.outputs.Metrics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One instance's totals, and its log of faults. Work that a failure makes it redo counts again. Any thread may use it. */
public final class FusionCounts {
    private static final Logger LOG = LoggerFactory.getLogger(FusionCounts.class);

    final LongAdder positions = new LongAdder();
    final LongAdder repeats = new LongAdder();
    final LongAdder timeouts = new LongAdder();
    final List<Heard> receivers;

    private final Map<Reason, Kind> setAside = new EnumMap<>(Reason.class);
    private final Map<MissReason, LongAdder> missed = new EnumMap<>(MissReason.class);
    private final FaultLog mismatch = new FaultLog(LOG::warn);

    private volatile long awayMillis;

    private record Kind(LongAdder count, FaultLog log) {}

    /** One receiver's part. */
    static final class Heard {
        final String id;
        final LongAdder observations = new LongAdder();
        final LongAdder shared = new LongAdder();
        volatile double skewSeconds = Double.NaN;

        Heard(Receiver receiver) {
            id = receiver.id();
        }
    }

    public FusionCounts(Site site) {
        receivers = site.receivers().stream().map(Heard::new).toList();
        for (Reason reason : Reason.values()) {
            setAside.put(reason, new Kind(new LongAdder(), new FaultLog(LOG::warn)));
        }
        Stream.of(MissReason.values()).forEach(reason -> missed.put(reason, new LongAdder()));
    }

    public void bind(Metrics metrics) {
        metrics.counter("positions", "Packets that gave a position", positions::sum);
        metrics.counter("fusion.repeats", "Observations that were sent twice", repeats::sum);
        metrics.counter("fusion.timeouts", "Packets located without waiting longer for a receiver", timeouts::sum);
        for (Heard heard : receivers) {
            String[] label = {"rx", heard.id};
            metrics.counter("packets.decoded", "Observations taken in", heard.observations::sum, label);
            metrics.counter(
                    "fusion.shared", "Those that were joined with another receiver's", heard.shared::sum, label);
            metrics.gauge(
                    "fusion.skew.seconds", "How far its clock is ahead of the first's", () -> heard.skewSeconds, label);
        }
        setAside.forEach((reason, kind) -> metrics.counter(
                "fusion.set.aside", "Records that could not be used", kind.count::sum, "reason", reason.label()));
        missed.forEach((reason, count) -> metrics.counter(
                "positions.missed", "Packets that gave no position", count::sum, "reason", reason.label()));
    }

    /** Counts and logs a record of this topic that cannot be used. */
    public synchronized void setAside(String topic, Unusable why) {
        Kind kind = Objects.requireNonNull(setAside.get(why.reason()));
        kind.count.increment();
        kind.log.report("A record of " + topic + " was set aside: " + why.getMessage());
    }

    /** Notes that the broker did not answer at this wall time. */
    public void brokerAway(long nowMillis) {
        awayMillis = nowMillis;
    }

    long awayMillis() {
        return awayMillis;
    }

    public long positions() {
        return positions.sum();
    }

    public long setAside() {
        return setAside.values().stream().mapToLong(kind -> kind.count.sum()).sum();
    }

    /** For the log: each receiver's observations, and its clock. */
    public String summary() {
        StringBuilder text = new StringBuilder()
                .append(positions())
                .append(" positions, ")
                .append(setAside())
                .append(" records set aside");
        for (Heard heard : receivers) {
            long count = heard.observations.sum();
            text.append("; ").append(heard.id).append(' ').append(count).append(" observations");
            if (!Double.isNaN(heard.skewSeconds)) {
                text.append(", clock ")
                        .append(Math.round(1e4 * heard.skewSeconds) / 10.0)
                        .append(" ms ahead");
            } else if (count > 0 && receivers.size() > 1) {
                text.append(", none shared (if it hears the others' tags, check its clock)");
            }
        }
        return text.toString();
    }

    synchronized void miss(MissReason reason) {
        Objects.requireNonNull(missed.get(reason)).increment();
        if (reason == MissReason.NO_MEASUREMENTS) {
            mismatch.report(
                    "Observations have nothing that this locator can use; with direct, the receivers must run it too");
        }
    }
}
