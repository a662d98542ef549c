package io.scatterloc.receiver.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.localization.HeapTags;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.receiver.SmallSite;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

/** Silences last 10 s of the signal's time, however long the host takes over them. */
class SilenceTimingTest {
    private static final Receiver RECEIVER = SmallSite.RECEIVER;
    private static final Point PLACE = new Point(-6, 5);
    private static final long LOOK_NANOS = 100_000_000;

    private final PipelinePlan plan =
            PipelinePlan.live(SmallSite.SITE, RECEIVER, RECEIVER.channelCount(), Duration.ofMillis(250));
    private final Counts counts = new Counts();
    private final SheddingTest.Fill samples = new SheddingTest.Fill();
    private final SheddingTest.Fill packets = new SheddingTest.Fill();
    private final SignalTime time = new SignalTime(plan, counts, samples, packets);
    private final HeapTags tags = new HeapTags(plan.site(), plan.services());
    private final List<TagEvent> events = new ArrayList<>();
    private final ReportStage stage = new ReportStage(
            plan,
            tags,
            time,
            notice -> events.addAll(notice instanceof Report report ? report.events() : List.of((TagEvent) notice)),
            counts,
            () -> {});
    private long hostNanos;

    @Test
    void timeStandsStillWhileSamplesOrPacketsWait() {
        decodeTo(1);
        samples.used = 1;
        assertThat(settledAfter(60)).isBetween(0.5, 1.0);
        packets.used = 1;
        assertThat(time.settledNanos(hostNanos)).isEmpty();
    }

    @Test
    void timeRunsOnWhileTheRadioIsAwayButNotWhileTheProcessIsPaused() {
        decodeTo(1);
        assertThat(settledAfter(20)).isBetween(20.0, 21.0);
        decodeTo(2);
        settledAfter(1);
        hostNanos += Duration.ofMinutes(1).toNanos();
        assertThat(settledAfter(1)).isLessThan(4.5);
    }

    @Test
    void aTagFallsSilentWhenTheDecoderHasPassedItsSilence() {
        hear("0a", 1, 1);
        decodeTo(10.9);
        stage.idle();
        assertThat(events).extracting(TagEvent::kind).containsExactly(TagEvent.Kind.APPEAR);
        decodeTo(12);
        stage.idle();
        assertThat(events).extracting(TagEvent::kind).containsExactly(TagEvent.Kind.APPEAR, TagEvent.Kind.SILENT);
        assertThat(events.get(1).time()).isEqualTo(Instant.ofEpochSecond(11));
    }

    @Test
    void eventsKeepTheirOrderWhenUtcRunsAheadOfTheSignal() {
        hear("0a", 1, 1);
        hear("0b", 8, 40);
        hear("0c", 12, 60);
        assertThat(events)
                .extracting(event -> event.tag() + " " + event.kind().label())
                .containsExactly("0a appear", "0b appear", "0a silent", "0c appear");
        assertThat(events).extracting(TagEvent::time).isSorted();
    }

    private void decodeTo(double seconds) {
        counts.decodedToSample = Math.round(seconds * RECEIVER.sampleRateHz());
    }

    private double settledAfter(int hostSeconds) {
        long settledNanos = 0;
        for (int look = 0; look < 10 * hostSeconds; look++) {
            hostNanos += LOOK_NANOS;
            settledNanos = time.settledNanos(hostNanos).orElseThrow();
        }
        return 1e-9 * settledNanos;
    }

    private void hear(String tag, double seconds, long utcSeconds) {
        List<Link> links = plan.site().transmitters().stream()
                .map(from -> new Link(
                        from.id(),
                        PLACE.distanceTo(from.position()) + PLACE.distanceTo(RECEIVER.position()),
                        OptionalDouble.of(Math.asin(RECEIVER.sineToward(PLACE))),
                        10))
                .toList();
        PacketSlot slot = new PacketSlot(plan.site(), RECEIVER, PacketCfr.Detail.EACH_BIT);
        slot.tuning = Tuning.of(plan);
        slot.seen = new Observation(RECEIVER.id(), seconds, Instant.ofEpochSecond(utcSeconds), tag, "01", 10, links);
        slot.outcome = tags.newLocator().attempt(List.of(slot.seen));
        stage.process(slot);
    }
}
