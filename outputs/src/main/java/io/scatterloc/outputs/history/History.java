package io.scatterloc.outputs.history;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.HistorySettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.outputs.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps positions and events in SQLite. One thread writes; any may read or ask about its state. While the database
 * cannot be written, rows are dropped and counted, and it is tried again every two seconds.
 */
public final class History implements Output.Recovering {
    /** Among the outputs. */
    public static final String NAME = "history";

    static final int BATCH_ROWS = 1024;

    private static final Logger LOG = LoggerFactory.getLogger(History.class);
    private static final long BATCH_NANOS = TimeUnit.MILLISECONDS.toNanos(400);
    private static final long TRIM_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final DatabaseFile file;
    private final LongSupplier nanoClock;
    private final HistoryReader reader;
    private final AgeClock ageClock = new AgeClock();
    private final List<Position> positions = new ArrayList<>();
    private final List<TagEvent> events = new ArrayList<>();
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong lost = new AtomicLong();
    private Retention retention;
    private Labels labels;
    private @Nullable Store store;

    /** The visits that are open in the database and the pending events. It is null until the store can tell. */
    private @Nullable Occupancy occupancy;

    private String fault = "";
    private boolean closed;
    private long commitAtNanos;
    private long trimAtNanos;
    private long retryAtNanos;
    private volatile boolean ok;
    private volatile long storedBytes;
    private volatile Optional<Span> span = Optional.empty();
    private volatile Optional<Instant> thinnedTo = Optional.empty();
    private volatile boolean busy = true;

    /** The times of the oldest and the newest stored position. */
    public record Span(Instant from, Instant to) {}

    private History(Path dataDir, HistorySettings settings, Labels labels, LongSupplier nanoClock) {
        file = DatabaseFile.in(dataDir);
        retention = new Retention(settings);
        reader = new HistoryReader(file, Sql.Access.READ);
        this.labels = labels;
        this.nanoClock = nanoClock;
    }

    /**
     * Opens or makes history.db in a folder whose lock the caller holds.
     *
     * @throws BadInputException if the file is damaged, another program's or a newer release's
     */
    public static History open(Path dataDir, Services services) {
        return open(dataDir, services.history(), Labels.of(services), System::nanoTime);
    }

    /** Opens history for a site with no zones, and the usual rules for events. */
    public static History open(Path dataDir, HistorySettings settings, Map<String, String> tagNames) {
        return open(dataDir, settings, tagNames, System::nanoTime);
    }

    static History open(Path dataDir, HistorySettings settings, Map<String, String> tagNames, LongSupplier nanoClock) {
        return open(
                dataDir, settings, new Labels(Map.copyOf(tagNames), Map.of(), Labels.USUAL_SILENCE_MICROS), nanoClock);
    }

    private static History open(Path dataDir, HistorySettings settings, Labels labels, LongSupplier nanoClock) {
        History history = new History(dataDir, settings, labels, nanoClock);
        try {
            history.connect();
            history.ok = true;
        } catch (IOException | SQLException e) {
            LOG.warn("History will start when it can: {}", history.fail(e).getMessage());
        }
        return history;
    }

    @Override
    public void write(Report report) throws IOException {
        Optional<Position> position = report.position();
        if (position.isPresent()) {
            place(position.get());
            // A report's own events have yet to come, so the visits are compared at a packet that has none.
            if (occupancy != null && report.events().isEmpty()) {
                for (TagEvent missed : occupancy.missed(position.get(), report.zones())) {
                    announce(missed);
                }
            }
        }
    }

    @Override
    public void place(Position position) throws IOException {
        admit(position.time());
        positions.add(position);
        commitIfDue();
    }

    @Override
    public void announce(TagEvent event) throws IOException {
        admit(event.time());
        events.add(event);
        if (occupancy != null) {
            occupancy.apply(event);
        }
        commitIfDue();
    }

    @Override
    public void flush() throws IOException {
        if (connected()) {
            commitIfDue();
            if (nanoClock.getAsLong() - trimAtNanos >= 0) {
                commit();
            }
        }
    }

    @Override
    public void reconfigure(Configuration configuration) throws IOException {
        follow(configuration.services());
    }

    /** Takes other limits, names and zones, on the writer's thread. */
    public void follow(Services services) throws IOException {
        retention = new Retention(services.history());
        labels = Labels.of(services);
        if (store != null) {
            try {
                store.follow(retention, labels);
            } catch (SQLException e) {
                throw fail(e);
            }
            commit();
        }
    }

    /** Whether sifting, thinning or deleting has work left, of which each flush does a step. */
    public boolean busy() {
        return busy;
    }

    /** The time before which positions are thinned, if any are. */
    public Optional<Instant> thinnedTo() {
        return thinnedTo;
    }

    /** Returns the reader that all callers share. Closing this history closes it too. */
    public HistoryReader reader() {
        return reader;
    }

    /** Whether history is being stored. It is false from a failure until rows are stored again. */
    @Override
    public boolean ok() {
        return ok;
    }

    /** The span of the stored positions at the last commit, or nothing while none is stored. */
    public Optional<Span> span() {
        return span;
    }

    @Override
    public void bind(Metrics metrics) {
        metrics.counter("history.rows.written", "Positions and events stored in history", written::get);
        metrics.counter("history.rows.lost", "Positions and events that history could not store", lost::get);
        metrics.gauge("history.stored.bytes", "Size of the history database and its log", () -> (double) storedBytes);
        metrics.gauge("history.ok", "1 while history is being stored", () -> ok ? 1 : 0);
    }

    @Override
    public void close() throws IOException {
        closed = true;
        // The last connection to close checkpoints the write-ahead log, so that must be the one that can write.
        try (reader) {
            commit();
        } finally {
            disconnect();
        }
    }

    private void admit(Instant time) throws IOException {
        if (!connected()) {
            lost.incrementAndGet();
            throw new IOException(closed ? "history is closed" : fault);
        }
        long nanos = nanoClock.getAsLong();
        ageClock.observe(Times.micros(time), nanos);
        if (pending() == 0) {
            commitAtNanos = nanos + BATCH_NANOS;
        }
    }

    private int pending() {
        return positions.size() + events.size();
    }

    private void commitIfDue() throws IOException {
        if (pending() >= BATCH_ROWS || (pending() > 0 && nanoClock.getAsLong() - commitAtNanos >= 0)) {
            commit();
        }
    }

    private void commit() throws IOException {
        Store open = store;
        if (open == null) {
            return;
        }
        try {
            if (open.displaced()) {
                open = replace(open);
            }
            if (pending() > 0) {
                written.addAndGet(open.add(positions, events));
                span = widened(span, positions);
                positions.clear();
                events.clear();
                ok = true;
            }
            long nanos = nanoClock.getAsLong();
            busy = open.trim(ageClock.nowMicros(nanos));
            trimAtNanos = busy ? nanos : nanos + TRIM_NANOS;
            if (occupancy == null) {
                occupancy = open.occupancy().orElse(null);
            }
            thinnedTo = open.thinnedTo();
            span = open.span(span);
            storedBytes = file.storedBytes();
        } catch (IOException | SQLException | BadInputException e) {
            throw fail(e);
        }
    }

    private Store replace(Store displaced) throws IOException, SQLException {
        LOG.warn("{} or its log was deleted or moved; history goes on in a file of that name", file.path());
        reader.release();
        displaced.checkpoint();
        disconnect();
        return connect();
    }

    private static Optional<Span> widened(Optional<Span> known, List<Position> added) {
        Instant from = known.map(Span::from).orElse(Instant.MAX);
        Instant to = known.map(Span::to).orElse(Instant.MIN);
        for (Position position : added) {
            Instant time = Times.instant(Times.micros(position.time()));
            from = time.isBefore(from) ? time : from;
            to = time.isAfter(to) ? time : to;
        }
        return from.isAfter(to) ? Optional.empty() : Optional.of(new Span(from, to));
    }

    private boolean connected() {
        if (store == null && !closed && nanoClock.getAsLong() - retryAtNanos >= 0) {
            try {
                connect();
            } catch (IOException | SQLException | BadInputException e) {
                fail(e);
            }
        }
        return store != null;
    }

    private Store connect() throws IOException, SQLException {
        Store opened = Store.open(file, retention, labels);
        store = opened;
        occupancy = null;
        reader.release();
        span = opened.span(Optional.empty());
        storedBytes = file.storedBytes();
        long nanos = nanoClock.getAsLong();
        trimAtNanos = nanos;
        if (span.isPresent() && ageClock.nowMicros(nanos).isEmpty()) {
            // The newest row's time or the host's clock may be wrong, and the earlier of the two deletes less.
            ageClock.observe(Math.min(Times.micros(span.get().to()), Times.micros(Instant.now())), nanos);
        }
        return opened;
    }

    private void disconnect() throws IOException {
        Store open = store;
        store = null;
        if (open != null) {
            try {
                open.close();
            } catch (SQLException e) {
                throw file.failure("close", e);
            }
        }
    }

    private IOException fail(Exception cause) {
        if (store != null) {
            store.abandon(cause);
            store = null;
        }
        ok = false;
        lost.addAndGet(pending());
        positions.clear();
        events.clear();
        storedBytes = file.storedBytes();
        retryAtNanos = nanoClock.getAsLong() + RETRY_NANOS;
        fault = "cannot write " + file.path() + ": " + cause.getMessage();
        return new IOException(fault, cause);
    }
}
