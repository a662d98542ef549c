package io.scatterloc.localization.fusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.result.Observation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JoinerTest {
    private static final List<String> RECEIVERS = List.of("a", "b", "c");

    private final List<List<Observation>> joined = new ArrayList<>();
    private final Joiner joiner = new Joiner(RECEIVERS, Duration.ofMillis(50), joined::add);
    private final List<Observation> heard = new ArrayList<>();

    /** Each receiver's stream began 7 s before the next one's. */
    private void hear(int receiver, double seconds, double skewSeconds, String tag, String payload) {
        Instant time = Instant.ofEpochSecond(1_800_000_000, Math.round(1e9 * (seconds + skewSeconds)));
        heard.add(new Observation(RECEIVERS.get(receiver), seconds + 7 * receiver, time, tag, payload, 0, List.of()));
    }

    private void join() {
        heard.stream().sorted(Comparator.comparing(Observation::time)).forEach(joiner::add);
        joiner.finish();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.04, -0.05})
    void everyPacketComesOnceInOrderAndOnTheFirstClockWhoeverMissesIt(double skewSeconds) {
        SplittableRandom random = new SplittableRandom(2);
        List<Double> starts = new ArrayList<>();
        List<Integer> views = new ArrayList<>();
        for (int i = 0; i < 3000; i++) {
            starts.add(0.003 * i + 0.002 * random.nextDouble());
            int listeners = i == 0 ? 2 : 1 + random.nextInt(7);
            views.add(Integer.bitCount(listeners));
            for (int receiver = 0; receiver < 3; receiver++) {
                if ((listeners >> receiver & 1) != 0) {
                    hear(receiver, starts.get(i), receiver == 0 ? 0 : skewSeconds / receiver, "t" + i % 100, "p" + i);
                }
            }
        }
        join();
        assertThat(joined.stream().map(List::size)).containsExactlyElementsOf(views);
        for (int i = 0; i < starts.size(); i++) {
            for (Observation view : joined.get(i)) {
                assertThat(view.startSeconds()).isCloseTo(starts.get(i), within(1e-9));
                assertThat(view.time().getNano() * 1e-9).isCloseTo(starts.get(i) % 1, within(1e-8));
            }
        }
        assertThat(joiner.skewSeconds("b")).isCloseTo(skewSeconds, within(1e-6));
        assertThat(joiner.skewSeconds("c")).isCloseTo(skewSeconds / 2, within(1e-6));
    }

    @Test
    void equalPayloadsCloserThanTheSkewStillPairInOrder() {
        for (double seconds : new double[] {1, 1.01}) {
            hear(0, seconds, 0, "t", "");
            hear(1, seconds, 0.04, "t", "");
        }
        join();
        assertThat(joined.stream().map(List::size)).containsExactly(2, 2);
        assertThat(joiner.skewSeconds("b")).isCloseTo(0.04, within(1e-6));
    }

    @Test
    void anotherPayloadTagOrMomentIsAnotherPacket() {
        hear(0, 1, 0, "t", "1");
        hear(1, 1, 0, "t", "2");
        hear(1, 1, 0, "u", "1");
        hear(2, 1, 0.06, "t", "1");
        join();
        assertThat(joined).hasSize(4);
        assertThat(joiner.skewSeconds("b")).isNaN();
    }
}
