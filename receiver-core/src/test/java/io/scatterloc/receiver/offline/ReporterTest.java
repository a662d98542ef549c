package io.scatterloc.receiver.offline;

import static io.scatterloc.receiver.SmallSite.RECEIVER;
import static io.scatterloc.receiver.SmallSite.SITE;
import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.Output;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class ReporterTest {
    private static final Point PLACE = new Point(-6, 5);

    @Test
    void anOutputHearsEveryEventAfterTheReportThatCausedIt() throws IOException {
        List<String> heard = new ArrayList<>();
        Output output = new Output() {
            @Override
            public void write(Report report) {
                heard.add("report");
            }

            @Override
            public void announce(TagEvent event) {
                heard.add(event.kind().name());
            }
        };
        try (Reporter reporter = new Reporter(Configuration.of(SITE), List.of(output))) {
            reporter.write(reporter.position(List.of(view(0))));
            reporter.write(reporter.position(List.of(view(60))));
        }
        assertThat(heard).containsExactly("report", "APPEAR", "SILENT", "report", "APPEAR");
    }

    private static Observation view(int seconds) {
        List<Link> links = SITE.transmitters().stream()
                .map(from -> new Link(
                        from.id(),
                        PLACE.distanceTo(from.position()) + PLACE.distanceTo(RECEIVER.position()),
                        OptionalDouble.of(Math.asin(RECEIVER.sineToward(PLACE))),
                        10))
                .toList();
        return new Observation(RECEIVER.id(), seconds, Instant.ofEpochSecond(seconds), "0000abcd", "000001", 10, links);
    }
}
