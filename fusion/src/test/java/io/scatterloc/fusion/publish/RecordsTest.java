package io.scatterloc.fusion.publish;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.fusion.Sites;
import io.scatterloc.fusion.wire.ObservationFormat;
import io.scatterloc.fusion.wire.Unusable;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.Site;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecordsTest {
    @Test
    void aRecordThatKafkaWouldRefuseLosesItsLikelihoodsAndIsCounted() throws Unusable {
        Site site = Sites.withBox();
        ObservationFormat format = new ObservationFormat(site);
        List<String> faults = new ArrayList<>();
        Records records = new Records(site, true, faults::add);
        List<Lobe> lobes = List.of(new Lobe(Direction.of(1, 0), 1));

        ObservationFormat.Sent usual = format.read(records.next(Sites.viewWith(57, 1000, lobes)));
        assertThat(usual.observation().links())
                .isNotEmpty()
                .allMatch(link -> link.likelihood().isPresent());
        assertThat(faults).isEmpty();

        ObservationFormat.Sent large = format.read(records.next(Sites.viewWith(57, 2000, lobes)));
        assertThat(large.observation().links())
                .hasSameSizeAs(site.transmitters())
                .allMatch(link -> link.likelihood().isEmpty() && link.lobes().equals(lobes));
        assertThat(large.sequence()).isEqualTo(usual.sequence() + 1);
        assertThat(records.shortened()).isEqualTo(1);
        assertThat(faults).singleElement().asString().contains("too large");
    }
}
