package io.scatterloc.fusion.stream;

import io.scatterloc.fusion.stream.TagEntry.Waiting;
import io.scatterloc.fusion.wire.FusedPosition;
import io.scatterloc.fusion.wire.ObservationFormat;
import io.scatterloc.fusion.wire.ObservationFormat.Sent;
import io.scatterloc.fusion.wire.ResultFormat;
import io.scatterloc.fusion.wire.Unlocated;
import io.scatterloc.fusion.wire.Unusable;
import io.scatterloc.fusion.wire.Unusable.Reason;
import io.scatterloc.localization.Positioner;
import io.scatterloc.localization.fusion.Packet;
import io.scatterloc.localization.fusion.ReceiverClocks;
import io.scatterloc.localization.fusion.View;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Site;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * One partition's tags. A packet's window in event time closes when every receiver has reported it or gone past it, and
 * at the latest after the longest wait by the wall clock. All that must outlive a failure is in the store; the timers and
 * the receivers' progress are rebuilt.
 */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init before anything else
final class TagProcessor implements Processor<byte[], byte[], byte[], byte[]> {
    private static final Duration TICK = Duration.ofMillis(50);
    private static final Duration MOST_AHEAD = Duration.ofMinutes(1);

    /** A silent tag is kept this long, for the views that a spool may still hold. */
    private static final Duration KEPT = Duration.ofHours(1);

    /** When one receiver races ahead, as after an outage, these keep a tag's entry well under a record's limit. */
    private static final int MOST_OPEN_PACKETS = 64;

    private static final int MOST_OPEN_BYTES = 400_000;

    private final Site site;
    private final FusionCounts counts;
    private final ObservationFormat observations;
    private final ResultFormat results;
    private final long waitMillis;
    private final Services services;

    private Positioner positioner;
    private Locator locator;
    private ReceiverClocks clocks;
    private Timers waits;
    private Timers silences;
    private Timers expiries;
    private ProcessorContext<byte[], byte[]> context;
    private TagStore store;
    private boolean restored;

    TagProcessor(Site site, Services services, FusionCounts counts) {
        this.site = site;
        this.counts = counts;
        observations = new ObservationFormat(site);
        results = new ResultFormat(services, site.area());
        this.services = services;
        waitMillis = services.fusion().maxWait().toMillis();
    }

    /** Called again when a failed transaction has rolled the store back. What was learnt from its records must go too. */
    @Override
    public void init(ProcessorContext<byte[], byte[]> given) {
        context = given;
        positioner = new Positioner(site, services);
        locator = positioner.newLocator();
        clocks = new ReceiverClocks(site.receivers().size(), services.fusion().maxSkew());
        waits = new Timers(TICK.toMillis());
        silences = new Timers(services.events().silence().toMillis());
        expiries = new Timers(KEPT.toMillis());
        restored = false;
        store = new TagStore(given.getStateStore(FusionTopology.STORE), site);
        given.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        long now = context.currentSystemTimeMs();
        restore(now);
        try {
            Sent sent = observations.read(record.value());
            if (!Arrays.equals(record.key(), ascii(sent.observation().tag()))) {
                throw new Unusable(Reason.MALFORMED, "its key is not its tag");
            }
            if (sent.nanos() / 1_000_000 > now + MOST_AHEAD.toMillis()) {
                throw new Unusable(
                        Reason.FUTURE,
                        "the clock of " + sent.observation().receiver() + " is over a minute ahead of this host's");
            }
            take(sent, record.value(), now);
        } catch (Unusable why) {
            setAside(record.key(), record.value(), why);
        }
    }

    private void take(Sent sent, byte[] value, long now) throws Unusable {
        String tag = sent.observation().tag();
        TagEntry state = store.get(tag);
        if (!state.arrivals.isNew(sent)) {
            counts.repeats.increment();
            return;
        }
        counts.receivers.get(sent.receiver()).observations.increment();
        long offset = context.recordMetadata().map(RecordMetadata::offset).orElse(-1L);
        View<Waiting> view = new View<>(
                sent.receiver(),
                sent.nanos(),
                sent.observation().payload(),
                new Waiting(offset, now + waitMillis, value));
        clocks.reach(view);
        expiries.restart(tag, now);
        Packet<Waiting> packet = Packet.join(state.open, view, clocks);
        boolean late = packet.views().size() == 1 && state.arrivals.isLate(view, clocks);
        if (late) {
            state.open.remove(packet);
        }
        state.open.sort(Comparator.comparingLong(each -> each.lead().nanos()));
        closeDue(tag, state, now);
        store.put(tag, state);
        if (late) {
            throw new Unusable(
                    Reason.LATE, "the view of " + sent.observation().receiver() + " came after fusion.max_wait_ms");
        }
    }

    /** Closes the tag's oldest packets for as long as they are ready, and says whether there were any. */
    private boolean closeDue(String tag, TagEntry state, long now) {
        boolean any = false;
        for (; !state.open.isEmpty(); any = true) {
            Packet<Waiting> packet = state.open.get(0);
            boolean settled = clocks.settled(packet);
            if (!settled
                    && packet.views().stream()
                            .allMatch(view -> now < view.content().dueMillis())
                    && state.open.size() <= MOST_OPEN_PACKETS
                    && state.openBytes() <= MOST_OPEN_BYTES) {
                waits.startIfIdle(tag, now);
                return any;
            }
            state.open.remove(0);
            if (!settled) {
                counts.timeouts.increment();
                state.arrivals.closeEarly(packet);
            }
            close(tag, state, packet, now);
        }
        waits.cancel(tag);
        return any;
    }

    private void close(String tag, TagEntry state, Packet<Waiting> packet, long now) {
        clocks.compare(packet);
        List<Observation> views = new ArrayList<>();
        List<Long> offsets = new ArrayList<>();
        for (View<Waiting> view : packet.views()) {
            try {
                Observation seen = observations.read(view.content().value()).observation();
                // Sample times mean nothing between receivers, so tags are followed by the time of day.
                views.add(seen.at(1e-9 * packet.lead().nanos(), seen.time()));
                offsets.add(view.content().offset());
            } catch (Unusable sinceTheSiteChanged) {
                setAside(ascii(tag), view.content().value(), sinceTheSiteChanged);
            }
            if (packet.views().size() > 1) {
                counts.receivers.get(view.receiver()).shared.increment();
                counts.receivers.get(view.receiver()).skewSeconds = clocks.skewSeconds(view.receiver());
            }
        }
        if (views.isEmpty()) {
            return;
        }
        Observation lead = views.get(0);
        boolean late = state.followed.isLate(lead);
        Report report = positioner.follow(state.followed, views, locator.attempt(views));
        report.miss().ifPresent(counts::miss);
        report.position().ifPresent(position -> {
            FusedPosition fused = new FusedPosition(
                    position,
                    lead.packet(),
                    lead.payload(),
                    report.bestSnrDb(),
                    views.stream().map(Observation::receiver).toList(),
                    report.zones(),
                    late,
                    context.taskId().partition(),
                    offsets);
            send(FusionTopology.POSITIONS, tag, results.write(fused));
            counts.positions.increment();
            silences.restart(tag, now);
        });
        if (report.fix().isEmpty()) {
            send(
                    FusionTopology.UNLOCATED,
                    tag,
                    results.write(
                            new Unlocated(lead.time(), tag, lead.payload(), report.bestSnrDb(), report.values())));
        }
        announce(state, report.events());
    }

    private void announce(TagEntry state, List<TagEvent> events) {
        for (TagEvent event : events) {
            String sink = event.kind().isMotion() ? FusionTopology.MOTION : FusionTopology.EVENTS;
            send(sink, event.tag(), results.write(state.inOrder(event)));
        }
    }

    private void tick(long now) {
        restore(now);
        for (String tag : waits.ended(now)) {
            TagEntry state = store.get(tag);
            if (closeDue(tag, state, now)) {
                store.put(tag, state);
            }
        }
        // While the broker is away, and until the spools have had time to arrive, nothing shows that a tag is silent.
        boolean deaf = now - counts.awayMillis() < services.events().silence().toMillis();
        for (String tag : deaf ? List.<String>of() : silences.ended(now)) {
            TagEntry state = store.get(tag);
            announce(state, positioner.silence(state.followed));
            store.put(tag, state);
        }
        for (String tag : expiries.ended(now)) {
            if (store.get(tag).followed.presence() == null) {
                store.delete(tag);
            } else {
                expiries.restart(tag, now);
            }
        }
    }

    /** The time that this partition spent without an owner is not held against its receivers: every wait starts anew. */
    private void restore(long now) {
        if (restored) {
            return;
        }
        restored = true;
        for (String tag : store.tags()) {
            TagEntry state = store.get(tag);
            if (!state.open.isEmpty()) {
                state.waitUntil(now + waitMillis);
                store.put(tag, state);
                waits.startIfIdle(tag, now);
            }
            silences.restart(tag, now);
            expiries.restart(tag, now);
        }
    }

    private void send(String sink, String tag, byte[] value) {
        context.forward(new Record<>(ascii(tag), value, context.currentSystemTimeMs()), sink);
    }

    private void setAside(byte @Nullable [] key, byte @Nullable [] value, Unusable why) {
        counts.setAside("the observations topic", why);
        RecordHeaders headers = new RecordHeaders();
        headers.add("reason", ascii(why.reason().label())).add("detail", ascii(String.valueOf(why.getMessage())));
        // One that only just fitted the broker's limit would not with the headers, and would stop the stream for good.
        context.forward(
                new Record<>(head(key, 1024), head(value, 500_000), context.currentSystemTimeMs(), headers),
                FusionTopology.SET_ASIDE);
    }

    private static byte[] head(byte @Nullable [] bytes, int most) {
        return bytes == null ? new byte[0] : Arrays.copyOf(bytes, Math.min(most, bytes.length));
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
