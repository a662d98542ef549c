package io.scatterloc.outputs;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.Report;
import io.scatterloc.outputs.OutputQueue.Delivery;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class FanOutTest {
    private record Collector(boolean needsLikelihoods, List<Report> written) implements Output {
        @Override
        public void write(Report report) {
            written.add(report);
        }
    }

    @Test
    void onlyAnOutputThatNeedsLikelihoodsHasThemQueued() throws InterruptedException {
        Report light = Reports.at(1);
        Link link = light.observation()
                .links()
                .get(0)
                .withLikelihood(Optional.of(new LinkLikelihood(9, 0.5, 1, new float[4], 0)));
        Report heavy = new Report(light.observation().withLinks(List.of(link)), light.fix());
        Collector needing = new Collector(true, new ArrayList<>());
        List<Report> others = new ArrayList<>();
        FanOut outputs =
                new FanOut(Delivery.LOSSLESS, Map.<String, Output>of("needing", needing, "other", others::add));

        outputs.offer(heavy);
        outputs.drain(() -> false);

        assertThat(needing.written()).containsExactly(heavy);
        assertThat(others).containsExactly(light);
    }
}
