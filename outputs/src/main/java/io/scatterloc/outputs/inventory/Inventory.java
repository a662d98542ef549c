package io.scatterloc.outputs.inventory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.result.Whereabouts;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.Services;
import io.scatterloc.outputs.Alarm;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.history.History;
import io.scatterloc.outputs.history.Page;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Every tag that has ever been heard or named, kept in the data folder. Events are saved at once, and packets within half
 * a second. While the disk fails the inventory carries on in memory, and is then saved whole. The methods of
 * {@link Output} belong to one thread, and any thread may call the others.
 */
public final class Inventory implements Output.Recovering {
    /** Among the outputs. */
    public static final String NAME = "inventory";

    private static final Logger LOG = LoggerFactory.getLogger(Inventory.class);
    private static final long SAVE_NANOS = Duration.ofMillis(400).toNanos();
    private static final long RETRY_NANOS = Duration.ofSeconds(2).toNanos();
    private static final int PAGE_EVENTS = 10_000;

    private final Journal journal;
    private final Register register;
    private final InstantSource clock;
    private final LongSupplier nanoClock;

    /** The cap is applied again to what the journal holds, which is no new loss. */
    private final long evictedAtStart;

    private final Alarm evictions = new Alarm(
            this::evicted, "The inventory is full; raise inventory.max_tags to keep more. Tags forgotten", LOG::warn);
    private long saveAtNanos;
    private long rewriteAtNanos;
    private volatile boolean ok = true;

    Inventory(Path dataDir, Services services, InstantSource clock, LongSupplier nanoClock) {
        this.clock = clock;
        this.nanoClock = nanoClock;
        journal = new Journal(dataDir);
        register = new Register(services);
        journal.read(register::load);
        register.use(services);
        evictedAtStart = register.evicted();
        saveAtNanos = nanoClock.getAsLong();
        rewriteAtNanos = saveAtNanos;
    }

    /**
     * Reads what earlier runs left in the folder, which the caller holds.
     *
     * @throws io.scatterloc.model.BadInputException if the file cannot be read, or is a newer release's
     */
    public static Inventory open(Path dataDir, Services services) {
        return new Inventory(dataDir, services, InstantSource.system(), System::nanoTime);
    }

    /**
     * Gives each of the two the events that only the other had stored when a run was killed, so that history sees every
     * visit begin once and end once. An empty inventory, as after an upgrade, takes each tag's last
     * position from history. Call it before either has a thread.
     */
    public void reconcile(History history) {
        List<TagEvent> own = register.recentEvents();
        Optional<Instant> last = register.lastHeard();
        try {
            if (last.isEmpty()) {
                history.reader().lastPositions().forEach(register::recall);
                return;
            }
            Instant recent = last.get().minus(Register.RECENT);
            Instant from = own.stream().map(TagEvent::time).reduce(recent, (a, b) -> a.isBefore(b) ? a : b);
            Map<String, Instant> lastStored = new HashMap<>();
            Optional<String> cursor = Optional.empty();
            do {
                Page<TagEvent> page =
                        history.reader().events(Optional.empty(), from, clock.instant(), cursor, PAGE_EVENTS);
                for (TagEvent event : page.items()) {
                    lastStored.put(event.tag(), event.time());
                    if (!event.time().isBefore(recent)) {
                        register.applyUnlessOutdated(event);
                    }
                }
                cursor = page.next();
            } while (cursor.isPresent());
            for (TagEvent event : own) {
                // Of several events at one instant, history may hold only the first.
                register.applyUnlessOutdated(event);
                // A kill costs history only a tag's last events. For any earlier that it missed, it has stored its own.
                if (!event.time().isBefore(lastStored.getOrDefault(event.tag(), Instant.MIN))) {
                    history.announce(event);
                }
            }
        } catch (IOException e) {
            LOG.warn(
                    "Cannot compare the inventory with history, so either may lack some of what the other holds: {}",
                    e.getMessage());
        }
    }

    /** The tags that have appeared and not fallen silent, with their open visits. */
    public List<Whereabouts> whereabouts() {
        return register.whereabouts();
    }

    /** Returns tags as the API shows them, in order of id, from the first after {@code afterId}. */
    public List<ObjectNode> list(Optional<TagCondition> filter, String afterId, int limit) {
        return register.list(filter, afterId, limit, clock.instant());
    }

    /** Notes a packet that comes without its report, and perhaps again or out of order. The SNR is NaN if it is not known. */
    public void heard(Position position, List<String> zones, String payload, double snrDb) {
        register.heardUnlessOutdated(position.tag(), position.time(), payload, snrDb, position, zones);
    }

    /** Notes a packet that gave no fix, likewise. */
    public void heard(String tag, Instant time, String payload, double snrDb) {
        register.heardUnlessOutdated(tag, time, payload, snrDb, null, List.of());
    }

    @Override
    public void write(Report report) throws IOException {
        Observation seen = report.observation();

        register.heard(
                seen.tag(),
                seen.time(),
                seen.payload(),
                report.bestSnrDb(),
                report.position().orElse(null),
                report.zones());
        flush();
    }

    @Override
    public void announce(TagEvent event) {
        register.apply(event);
    }

    @Override
    public void reconfigure(Configuration configuration) {
        register.use(configuration.services());
    }

    @Override
    public void flush() throws IOException {
        long now = nanoClock.getAsLong();
        if (now - saveAtNanos >= 0 || (ok && register.hasUnsavedEvents())) {
            evictions.look();
            saveAtNanos = now + (ok ? SAVE_NANOS : RETRY_NANOS);
            save(now);
        }
    }

    /** Whether the last save worked. */
    @Override
    public boolean ok() {
        return ok;
    }

    @Override
    public void bind(Metrics metrics) {
        metrics.gauge("inventory.tags", "Tags in the inventory", register::size);
        metrics.counter("inventory.evicted", "Tags forgotten to keep the inventory under its cap", this::evicted);
        metrics.gauge(
                "inventory.damaged.lines",
                "Lines of the inventory's file that were skipped at the start",
                journal::damagedLines);
    }

    @Override
    public void close() throws IOException {
        evictions.flush();
        save(rewriteAtNanos);
        journal.append(List.of(Records.stop()));
    }

    private long evicted() {
        return register.evicted() - evictedAtStart;
    }

    /** The changes are appended even before a rewrite, which takes longer and needs more room. */
    private void save(long nowNanos) throws IOException {
        List<ObjectNode> changes = register.takeChanges();
        boolean rewrite = journal.needsRewrite() && nowNanos - rewriteAtNanos >= 0;
        try {
            try {
                journal.append(changes);
            } catch (IOException e) {
                if (!rewrite) {
                    throw e;
                }
            }
            if (rewrite) {
                rewriteAtNanos = nowNanos + RETRY_NANOS;
                journal.rewrite(Stream.concat(
                                Stream.concat(
                                        Stream.of(Records.start()),
                                        register.recentEvents().stream().map(Records::of)),
                                register.ids().stream().map(register::stored).flatMap(Optional::stream))
                        .iterator());
                ok = true;
            }
        } catch (IOException e) {
            ok = false;
            throw new IOException("cannot write " + journal.path() + ": " + e.getMessage(), e);
        }
    }
}
