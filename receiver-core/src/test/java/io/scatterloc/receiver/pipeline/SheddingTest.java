package io.scatterloc.receiver.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.localization.HeapTags;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.result.Interval;
import io.scatterloc.model.result.Report;
import io.scatterloc.receiver.SmallSite;
import io.scatterloc.receiver.pipeline.Counts.Count;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SheddingTest {
    private final Fill samples = new Fill();
    private final Fill packets = new Fill();
    private final Shedding shedding = new Shedding(Backpressure.DROP, samples, packets);
    private final RecentFixes recent = new RecentFixes(Duration.ofSeconds(10));
    private final Counts counts = new Counts();
    private final List<Report> reports = new ArrayList<>();

    private final List<Interval> intervals = new ArrayList<>();
    private final PipelinePlan plan =
            PipelinePlan.lossless(SmallSite.SITE, SmallSite.RECEIVER).withJournal(new Journal(1, intervals::add, null));
    private final Tuning tuning = Tuning.of(plan);
    private final HeapTags tags = new HeapTags(plan.site(), plan.services());
    private final ReportStage last = new ReportStage(
            plan,
            tags,
            new SignalTime(plan, counts, samples, packets),
            notice -> reports.add((Report) notice),
            counts,
            () -> {});

    @Test
    void levelsStartCheapestFirstAndEndWellBelowWhereTheyStarted() {
        assertThat(IntStream.of(50, 51, 75, 76, 38, 37, 26, 25, 50).mapToObj(used -> levelsAt(used, 0)))
                .containsExactly("--", "C-", "C-", "CF", "CF", "C-", "C-", "--", "--");
    }

    @Test
    void aBacklogOfPacketsShedsOnlyFixes() {
        assertThat(IntStream.of(75, 76, 38, 37).mapToObj(used -> levelsAt(0, used)))
                .containsExactly("--", "-F", "-F", "--");
    }

    @Test
    void aLosslessPipelineNeverSheds() {
        Shedding lossless = new Shedding(Backpressure.WAIT, samples, packets);
        samples.used = 100;
        packets.used = 100;
        lossless.update();
        assertThat(lossless.cancellation()).isFalse();
        assertThat(lossless.fixes()).isFalse();
    }

    @Test
    void onlyTagsJustLocatedLoseTheirFixAndEveryPacketIsReported() {
        assertThat(located(1, 0.0, true)).isTrue();
        assertThat(located(1, 0.3, true)).isTrue();
        levelsAt(80, 0);
        assertThat(located(1, 0.6, true)).isFalse();
        assertThat(located(2, 0.7, false)).isFalse();
        assertThat(located(2, 0.8, true)).as("its last packet gave no fix").isTrue();
        assertThat(located(1, 1.2, true)).isFalse();
        assertThat(located(1, 1.5, true)).as("its fix has grown old").isTrue();
        levelsAt(0, 0);
        assertThat(located(1, 1.8, true)).isTrue();

        last.finish();
        assertThat(intervals).singleElement().satisfies(shed -> {
            assertThat(shed.kind()).isEqualTo(Interval.Kind.FIXES_SHED);
            assertThat(List.of(shed.startSeconds(), shed.endSeconds())).containsExactly(0.6, 1.2);
        });
        assertThat(reports).hasSize(8);
        assertThat(counts.get(Count.PACKETS)).isEqualTo(8);
        assertThat(counts.get(Count.POSITIONS)).isEqualTo(5);
        assertThat(counts.get(Count.FIXES_SHED)).isEqualTo(2);
        assertThat(counts.get(Count.PACKETS_COLLIDED)).isEqualTo(2);
    }

    @Test
    void mostOfAThousandTagsAreRememberedAndNoStrangerIs() {
        double yearSeconds = 3.2e7;
        IntStream.range(0, 1000).parallel().forEach(id -> recent.add("%08x".formatted(id), yearSeconds));
        assertThat(IntStream.range(0, 1000).filter(id -> recent.contains("%08x".formatted(id), yearSeconds + 0.5)))
                .hasSizeGreaterThan(900);
        assertThat(IntStream.range(1000, 20_000).filter(id -> recent.contains("%08x".formatted(id), yearSeconds)))
                .isEmpty();
    }

    @Test
    void fixesAreNotShedForSoLongThatATagFallsSilent() {
        RecentFixes brief = new RecentFixes(Duration.ofMillis(500));
        brief.add("2a", 1);
        assertThat(brief.contains("2a", 1.2)).isTrue();
        assertThat(brief.contains("2a", 1.3)).isFalse();
    }

    private String levelsAt(int samplesUsed, int packetsUsed) {
        samples.used = samplesUsed;
        packets.used = packetsUsed;
        shedding.update();
        return (shedding.cancellation() ? "C" : "-") + (shedding.fixes() ? "F" : "-");
    }

    /** Each packet goes to a worker of its own. Tag 2's packets collide. */
    private boolean located(int tag, double seconds, boolean withChannels) {
        PacketSlot slot = new PacketSlot(SmallSite.SITE, SmallSite.RECEIVER, PacketCfr.Detail.EACH_BIT);
        PacketCfr packet = slot.packet;
        byte[] bits = new PacketLayout(SmallSite.SITE.tag()).encode(BigInteger.valueOf(tag), BigInteger.ZERO);
        System.arraycopy(bits, 0, packet.bits(), 0, bits.length);
        packet.describe(seconds * SmallSite.RECEIVER.sampleRateHz(), 0, 5, tag - 1);
        for (int tx = 0; withChannels && tx < SmallSite.SITE.transmitters().size(); tx++) {
            onePath(packet.carrier(tx), 0);
            onePath(packet.backscatter(tx), -0.1);
        }
        slot.tuning = tuning;
        new LocateStage(new PacketLayout(SmallSite.SITE.tag()), shedding, 0).process(slot);
        last.process(slot);
        return reports.get(reports.size() - 1).fix().isPresent();
    }

    private static void onePath(Snapshots band, double radiansPerTone) {
        band.setCount(2);
        for (int k = 0; k < band.count(); k++) {
            for (int i = 0; i < band.width(); i++) {
                int tone = i / band.antennas();
                band.row(k)[i] = (float) Math.cos(radiansPerTone * tone);
                band.row(k)[band.width() + i] = (float) Math.sin(radiansPerTone * tone);
            }
        }
    }

    static final class Fill implements RingGauge {
        int used;

        @Override
        public int size() {
            return 100;
        }

        @Override
        public int used() {
            return used;
        }

        @Override
        public int highWater() {
            return used;
        }
    }
}
