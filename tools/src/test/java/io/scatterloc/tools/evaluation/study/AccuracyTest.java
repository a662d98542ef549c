package io.scatterloc.tools.evaluation.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.dsp.cfr.MeanResponse;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.site.Processing;
import io.scatterloc.simulator.Room;
import io.scatterloc.tools.evaluation.report.Errors;
import io.scatterloc.tools.evaluation.study.Series.Kind;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class AccuracyTest {
    @Test
    void everyBandHasThePapersSnr() {
        PacketCfr packet =
                new Channels(Room.SPARSE, 3).next(PaperSite.TIMED_SNAPSHOTS).packet();
        MeanResponse mean = new MeanResponse(40, 4);
        for (int tx = 0; tx < 4; tx++) {
            for (Snapshots band : List.of(packet.carrier(tx), packet.backscatter(tx))) {
                assertThat(mean.load(band)).isTrue();
                assertThat(mean.count()).isEqualTo(98);
                assertThat(mean.snrDb()).isCloseTo(5, within(0.2));
            }
        }
    }

    @Test
    void withoutEchoesJracComesNearTheBound() {
        Accuracy accuracy = run(named("jrac"), Room.FREE, 1, 50);

        double boundM = errors(accuracy, Kind.RANGE, Series.BOUND, "").quantile(0.5);
        assertThat(errors(accuracy, Kind.RANGE, "jrac", "").quantile(0.5)).isBetween(0.8 * boundM, 2 * boundM);
        assertThat(errors(accuracy, Kind.ANGLE, "jrac", "").quantile(0.5)).isLessThan(1.5);
        assertThat(errors(accuracy, Kind.POSITION, "jrac", "irls").quantile(0.5))
                .isLessThan(0.2);
    }

    @Test
    void theSeedAloneFixesTheErrors() {
        String first = run(named("jrac"), Room.SPARSE, 1, 2).csv();

        assertThat(run(named("jrac"), Room.SPARSE, 1, 2).csv()).isEqualTo(first);
        assertThat(run(named("jrac"), Room.SPARSE, 2, 2).csv()).isNotEqualTo(first);
    }

    @Test
    void thePapersEstimatorIsTimedWithoutLikelihoodsAndReadsTheSame() {
        PacketCfr packet =
                new Channels(Room.SPARSE, 3).next(PaperSite.SNAPSHOTS).packet();
        Methods.Chain jrac = named("jrac");

        List<Link> alone = jrac.alone().estimate(packet);
        List<Link> whole = jrac.estimator().estimate(packet);

        assertThat(alone).hasSize(4).allMatch(link -> link.likelihood().isEmpty());
        assertThat(whole).allMatch(link -> link.likelihood().isPresent());
        jrac.locators()
                .values()
                .forEach(locator -> assertThat(
                                Methods.locate(locator, whole).orElseThrow().position())
                        .isEqualTo(Methods.locate(locator, alone).orElseThrow().position()));
    }

    @Test
    void missingLinksAndFixesAreCounted() {
        Methods.Chain mute = new Methods.Chain(
                "mute", packet -> List.of(), packet -> List.of(), named("jrac").locators());

        Accuracy accuracy = run(mute, Room.FREE, 1, 3);

        assertThat(errors(accuracy, Kind.RANGE, "mute", "").missing()).isEqualTo(12);
        assertThat(errors(accuracy, Kind.ANGLE, "mute", "").missing()).isEqualTo(12);
        assertThat(errors(accuracy, Kind.POSITION, "mute", "irls").missing()).isEqualTo(3);
        assertThat(accuracy.csv().lines().skip(1)).isNotEmpty().allMatch(line -> line.endsWith(","));
    }

    private static Methods.Chain named(String name) {
        return Methods.all(Processing.DEFAULT).stream()
                .filter(chain -> chain.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static Accuracy run(Methods.Chain chain, Room room, long seed, int tags) {
        Accuracy accuracy = new Accuracy(List.of(chain));
        Channels channels = new Channels(room, seed);
        for (int tag = 0; tag < tags; tag++) {
            accuracy.add(0, tag, channels.next(PaperSite.SNAPSHOTS));
        }
        return accuracy;
    }

    private static Errors errors(Accuracy accuracy, Kind kind, String estimator, String locator) {
        return Objects.requireNonNull(accuracy.errors().get(new Series(kind, estimator, locator, 4)));
    }
}
