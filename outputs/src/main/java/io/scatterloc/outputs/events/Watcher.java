package io.scatterloc.outputs.events;

import io.scatterloc.model.service.Services;
import io.scatterloc.outputs.Output;
import io.scatterloc.outputs.Report;
import io.scatterloc.outputs.TagEvent;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/** Hands reports on to another output, each followed by the events that it causes. */
public final class Watcher implements Output {
    /** Beyond this many, the tag heard longest ago falls silent early. */
    private static final int MOST_TAGS = 100_000;

    private final Services services;
    private final Output next;
    private final LongSupplier nanoClock;
    private final Map<String, Heard> oldestFirst = new LinkedHashMap<>();
    private final List<TagEvent> events = new ArrayList<>();

    private record Heard(Presence presence, long nanos) {}

    /** Silence is timed by {@code nanoClock}, which a step of the host's time of day does not move. */
    public Watcher(Services services, Output next, LongSupplier nanoClock) {
        this.services = services;
        this.next = next;
        this.nanoClock = nanoClock;
    }

    @Override
    public void write(Report report) throws IOException {
        long now = nanoClock.getAsLong();
        announceSilences(now);
        next.write(report);
        report.position().ifPresent(position -> {
            Heard before = oldestFirst.remove(position.tag());
            Presence after = Presence.after(before == null ? null : before.presence, position, services, events::add);
            oldestFirst.put(position.tag(), new Heard(after, now));
        });
        announce();
    }

    @Override
    public void flush() throws IOException {
        announceSilences(nanoClock.getAsLong());
        next.flush();
    }

    @Override
    public void close() throws IOException {
        next.close();
    }

    private void announceSilences(long now) throws IOException {
        long silenceNanos = services.events().silence().toNanos();
        for (Iterator<Heard> tags = oldestFirst.values().iterator(); tags.hasNext(); tags.remove()) {
            Heard heard = tags.next();
            if (now - heard.nanos < silenceNanos && oldestFirst.size() <= MOST_TAGS) {
                break;
            }
            heard.presence.end(services.events(), events::add);
        }
        announce();
    }

    private void announce() throws IOException {
        try {
            for (TagEvent event : events) {
                next.announce(event);
            }
        } finally {
            events.clear();
        }
    }
}
