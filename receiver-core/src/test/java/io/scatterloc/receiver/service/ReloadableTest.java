package io.scatterloc.receiver.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.PayloadField;
import io.scatterloc.model.service.PayloadFormat;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.TagFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReloadableTest {
    private static final String PAYLOAD = "ff3896";

    @Test
    void payloadFieldsChangeAtOnceUnlessThePayloadsWidthMustWait() {
        Configuration running = sensing(24, 1);
        assertThat(valuesAfter(running, sensing(24, 2))).isEqualTo(Map.of("level", 510.0));
        assertThat(valuesAfter(running, sensing(22, 2))).isEqualTo(Map.of("level", 255.0));
    }

    private static Map<String, Double> valuesAfter(Configuration running, Configuration wanted) {
        return Reloadable.part(running, wanted, false).services().payload().decode(PAYLOAD);
    }

    private static Configuration sensing(int payloadBits, double scale) {
        Site site = Rig.SITE;
        TagFormat tag = site.tag();
        PayloadField field = new PayloadField("level", 0, 8, false, false, scale, 0, "");
        return Configuration.of(new Site(
                        site.area(),
                        site.waveform(),
                        new TagFormat(tag.shiftHz(), tag.bitSeconds(), tag.preamble(), tag.idBits(), payloadBits),
                        site.clocks(),
                        site.transmitters(),
                        site.receivers(),
                        site.processing()))
                .withServices(Services.DEFAULT.withPayload(new PayloadFormat(payloadBits, List.of(field))));
    }
}
