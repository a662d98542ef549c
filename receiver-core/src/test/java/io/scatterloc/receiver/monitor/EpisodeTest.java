package io.scatterloc.receiver.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class EpisodeTest {
    @Test
    void aFlickeringTroubleStartsAndEndsOnceAndCanReturn() {
        AtomicLong counter = new AtomicLong();
        List<String> log = new ArrayList<>();
        Episode episode = new Episode(
                counter::get, Duration.ofNanos(3), () -> log.add("start"), total -> log.add("end " + total));
        long[] totals = {0, 0, 0, 0, 2, 2, 2, 5, 5, 5, 5, 5, 6, 6, 6, 6};
        for (int now = 0; now < totals.length; now++) {
            counter.set(totals[now]);
            episode.look(now);
        }
        assertThat(log).containsExactly("start", "end 5", "start", "end 1");
    }
}
