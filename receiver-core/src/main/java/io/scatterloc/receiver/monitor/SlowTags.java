package io.scatterloc.receiver.monitor;

import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.EventSettings;
import io.scatterloc.outputs.FaultLog;
import io.scatterloc.outputs.Output;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** Names {@code events.silent_s} when a tag sends so seldom that it falls silent between its packets. */
public final class SlowTags implements Output {
    private static final int MOST_TAGS = 100_000;

    /** Positions within this time are one burst of repeats, even if {@code dwell_s} is shorter. */
    private static final double BURST_SECONDS = 1;

    /** The advised setting lets a tag lose two packets in a row. */
    private static final int ADVISED_INTERVALS = 3;

    private double silenceSeconds;
    private double briefSeconds;
    private final FaultLog log;

    /** The tag that was heard longest ago comes first. */
    private final Map<String, Heard> tags = new LinkedHashMap<>();

    /** When a tag last appeared, and the times of its last two positions. */
    private record Heard(Instant appeared, Instant previous, Instant latest, boolean named) {}

    public SlowTags(EventSettings rules, Consumer<String> warn) {
        follow(rules);
        log = new FaultLog(warn);
    }

    @Override
    public void reconfigure(Configuration configuration) {
        follow(configuration.services().events());
    }

    private void follow(EventSettings rules) {
        silenceSeconds = seconds(rules.silence());
        briefSeconds = Math.max(BURST_SECONDS, seconds(rules.dwell()));
    }

    @Override
    public void write(Report report) {
        report.position().ifPresent(this::place);
    }

    @Override
    public void place(Position position) {
        Instant time = position.time();
        Heard before = tags.remove(position.tag());
        tags.put(
                position.tag(),
                before == null
                        ? new Heard(time, time, time, false)
                        : new Heard(before.appeared(), before.latest(), time, before.named()));
        if (tags.size() > MOST_TAGS) {
            tags.remove(tags.keySet().iterator().next());
        }
    }

    /** A tag that had stayed a while before its silence has merely been away, which is no fault. */
    @Override
    public void announce(TagEvent event) {
        Heard heard = tags.get(event.tag());
        if (heard == null || heard.named() || event.kind() != TagEvent.Kind.APPEAR) {
            return;
        }
        double intervalSeconds = seconds(Duration.between(heard.previous(), heard.latest()));
        boolean slow = intervalSeconds >= silenceSeconds
                && seconds(Duration.between(heard.appeared(), heard.previous())) < briefSeconds;
        if (slow) {
            log.report(String.format(
                    Locale.ROOT,
                    "Tag %s was located again after %.1f s, and events.silent_s is %.1f, so it appears and falls silent"
                            + " by turns and stays in no zone. Unless packets were lost,"
                            + " raise events.silent_s to %.0f",
                    event.tag(),
                    intervalSeconds,
                    silenceSeconds,
                    ADVISED_INTERVALS * intervalSeconds));
        }
        tags.put(event.tag(), new Heard(heard.latest(), heard.previous(), heard.latest(), slow));
    }

    @Override
    public void flush() {
        log.look();
    }

    private static double seconds(Duration duration) {
        return duration.getSeconds() + 1e-9 * duration.getNano();
    }
}
