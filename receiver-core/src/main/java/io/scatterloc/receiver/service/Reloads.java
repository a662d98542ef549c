package io.scatterloc.receiver.service;

import io.scatterloc.formats.site.SiteDifference;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.receiver.monitor.LogSetup;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the site file again on request, and puts it in force whole or not at all. Everything that can be refused is
 * tried before anything changes. The supervising thread calls it, and takes one reload to its end before the next.
 */
final class Reloads {
    private static final Logger LOG = LoggerFactory.getLogger(LogSetup.RELOAD_LOG);
    private static final int MOST_LINES = 200;
    private static final int MOST_NAMED = 5;

    private final SiteSource source;
    private final boolean siteFixed;
    private final Function<Configuration, Change> prepare;
    private final SystemdReporter systemd;
    private final AtomicLong applied = new AtomicLong();
    private final AtomicLong refused = new AtomicLong();
    private Configuration running;
    private @Nullable UnderWay underWay;
    private volatile boolean ok = true;
    private volatile List<SiteDifference> waiting = List.of();

    private record UnderWay(
            Change change, AtomicBoolean switched, List<SiteDifference> changed, List<SiteDifference> waiting) {}

    Reloads(
            SiteSource source,
            Configuration running,
            boolean siteFixed,
            Function<Configuration, Change> prepare,
            SystemdReporter systemd) {
        this.source = source;
        this.running = running;
        this.siteFixed = siteFixed;
        this.prepare = prepare;
        this.systemd = systemd;
    }

    void bind(Metrics metrics) {
        String help = "Reloads of the site file";
        metrics.counter("reloads", help, applied::get, "result", "applied");
        metrics.counter("reloads", help, refused::get, "result", "refused");
        metrics.gauge("reload.ok", "0 while the last reload was refused", () -> ok ? 1 : 0);
        metrics.gauge(
                "reload.restart.needed", "Settings of the site file that wait for a restart", () -> waiting.size());
    }

    void look() {
        if (underWay == null && source.hangup().take()) {
            begin();
        }
        if (underWay != null && underWay.switched.get()) {
            end(underWay);
            underWay = null;
        }
    }

    /** Returns a sentence for each thing that the operator has yet to put right. Any thread may ask. */
    List<String> faults() {
        List<String> faults = new ArrayList<>();
        if (!ok) {
            faults.add("The site file was refused, and the earlier settings stay in force; the log says why.");
        }
        List<SiteDifference> now = waiting;
        if (!now.isEmpty()) {
            faults.add("A restart is needed for "
                    + now.stream().limit(MOST_NAMED).map(SiteDifference::key).collect(Collectors.joining(", "))
                    + (now.size() > MOST_NAMED ? " and " + (now.size() - MOST_NAMED) + " more." : "."));
        }
        return faults;
    }

    private void begin() {
        systemd.reloading();
        Configuration next;
        UnderWay ready;
        try {
            Configuration wanted = source.read();
            next = Reloadable.part(running, wanted, siteFixed);
            List<SiteDifference> changed = SiteDifference.between(running, next);
            List<SiteDifference> left = SiteDifference.between(next, wanted);
            ready = new UnderWay(prepare.apply(next), new AtomicBoolean(), changed, left);
        } catch (RuntimeException e) {
            // Nothing has changed yet, so even a fault of the program's own need not cost the stream.
            LOG.error(
                    "Reload refused, and nothing has changed: {}",
                    e instanceof BadInputException ? e.getMessage() : e.toString());
            ok = false;
            refused.incrementAndGet();
            systemd.reloaded();
            return;
        }
        running = next;
        underWay = ready;
        ready.change.begin(() -> ready.switched.set(true));
    }

    private void end(UnderWay done) {
        done.change.end();
        LOG.info(
                "Reloaded {}. Settings changed: {}. Waiting for a restart: {}",
                source.file(),
                done.changed.size(),
                done.waiting.size());
        list(done.changed, line -> LOG.info("Changed {}", line));
        list(done.waiting, line -> LOG.warn("A restart is needed for {}", line));
        waiting = done.waiting;
        ok = true;
        applied.incrementAndGet();
        systemd.reloaded();
    }

    /** The log's queue is bounded, and a list of thousands of tags would push other lines out of it. */
    private static void list(List<SiteDifference> differences, Consumer<String> log) {
        differences.stream().limit(MOST_LINES).map(SiteDifference::toString).forEach(log);
        if (differences.size() > MOST_LINES) {
            log.accept((differences.size() - MOST_LINES) + " more settings");
        }
    }
}
