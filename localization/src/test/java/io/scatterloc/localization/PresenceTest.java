package io.scatterloc.localization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import io.scatterloc.model.site.Point;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PresenceTest {
    static final Services SERVICES =
            Services.DEFAULT.with(Map.of(), List.of(strip("east", 10, 20), strip("west", 0, 10)));

    private final List<String> events = new ArrayList<>();
    private Presence presence;
    private long millis;

    private static Zone strip(String id, double from, double to) {
        return new Zone(id, id, List.of(new Point(from, -9), new Point(to, -9), new Point(to, 9), new Point(from, 9)));
    }

    private static Fix fix(double x, double radiusM) {
        return new Fix(new Point(x, 0), radiusM);
    }

    private void announce(TagEvent event) {
        events.add(event.kind().label() + event.zone().map(zone -> " " + zone).orElse(""));
    }

    private void hear(double x, double radiusM) {
        millis += 300;
        Position position = new Position(Instant.ofEpochMilli(millis), "a", fix(x, radiusM), fix(x, radiusM), true);
        presence = Presence.after(presence, position, SERVICES, this::announce);
    }

    @Test
    void aWalkThroughTwoZonesEntersAndLeavesEachOnce() {
        for (double x = -3; x < 25; x += 0.3) {
            hear(x, 0.5);
        }
        assertThat(events).containsExactly("appear", "enter west", "enter east", "exit west", "exit east");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 0.6})
    void anHourOnTheEdgeDoesNotFlap(double sigmaM) {
        SplittableRandom random = new SplittableRandom(3);
        for (int i = 0; i < 12_000; i++) {
            hear(sigmaM * random.nextGaussian(), 2.448 * sigmaM);
        }
        assertThat(events).containsExactly("appear", "enter west");
    }

    @Test
    void strayFixesNeitherEnterNorLeave() {
        for (int i = 0; i < 100; i++) {
            hear(i % 10 > 7 ? 15 : 5, 0.5);
        }
        assertThat(events).containsExactly("appear", "enter west");
    }

    @Test
    void depthInAConcaveZoneIsTheDistanceToItsNearestEdge() {
        Zone ell = new Zone(
                "l",
                "l",
                List.of(
                        new Point(0, 0),
                        new Point(4, 0),
                        new Point(4, 2),
                        new Point(2, 2),
                        new Point(2, 4),
                        new Point(0, 4)));
        assertThat(ell.depthM(new Point(1.7, 1.6))).isCloseTo(0.5, within(1e-9));
        assertThat(ell.depthM(new Point(3, 2.5))).isCloseTo(-0.5, within(1e-9));
        assertThat(ell.depthM(new Point(-1, 2))).isCloseTo(-1, within(1e-9));
        assertThat(ell.depthM(new Point(1, 2))).isCloseTo(1, within(1e-9));
    }
}
