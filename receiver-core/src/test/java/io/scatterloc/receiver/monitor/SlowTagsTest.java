package io.scatterloc.receiver.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.EventSettings;
import io.scatterloc.model.site.Point;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class SlowTagsTest {
    private final List<String> warnings = new ArrayList<>();
    private final SlowTags watch = new SlowTags(EventSettings.DEFAULT, warnings::add);

    @Test
    void aTagSlowerThanTheSilenceGetsTheSettingNamed() {
        hear(0, 12, 24, 36);
        assertThat(warnings).singleElement().asString().contains("Tag 2a", "12.0 s", "raise events.silent_s to 36");
    }

    @Test
    void soDoesOneThatSendsBurstsOfRepeats() {
        hear(0, 0.1, 0.2, 60, 60.1);
        assertThat(warnings).singleElement().asString().contains("59.8 s");
    }

    @Test
    void aTagThatHasBeenAwayIsNoFault() {
        hear(0, 1, 2, 3, 100, 101, 102, 200);
        assertThat(warnings).isEmpty();
    }

    private void hear(double... times) {
        double lastSeconds = Double.NEGATIVE_INFINITY;
        for (double seconds : times) {
            Instant time = Instant.ofEpochMilli(Math.round(1e3 * seconds));
            Optional<Fix> fix = Optional.of(new Fix(new Point(1, 2), 0.5));
            watch.write(new Report(new Observation("rx1", seconds, time, "2a", "", 5, List.of()), fix, fix));
            if (seconds - lastSeconds > 10) {
                watch.announce(new TagEvent(time, "2a", TagEvent.Kind.APPEAR, Optional.empty(), new Point(1, 2)));
            }
            lastSeconds = seconds;
        }
    }
}
