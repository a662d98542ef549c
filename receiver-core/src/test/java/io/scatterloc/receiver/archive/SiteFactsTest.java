package io.scatterloc.receiver.archive;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.site.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SiteFactsTest {
    private static final Path FROZEN = Path.of("src", "test", "resources", "archive-v1");

    @TempDir
    Path dir;

    @Test
    void anOldSegmentsLineIsKnownAsOffsetsAndToldFromAnotherShape() throws IOException {
        JsonNode then = SegmentHeader.read(FROZEN.resolve("rx1-000001-000001.cfr"))
                .orElseThrow()
                .json()
                .path("geometry");

        assertThat(SiteFacts.differences(then, geometry("[[-0.0795, 0], [0.0795, 0]]")))
                .isEmpty();
        assertThat(SiteFacts.differences(then, geometry("[[-0.1, 0, -0.1], [0.1, 0, 0.1]]")))
                .containsExactly("array.spacing_m was 0.159 and is uneven");
    }

    @Test
    void aMovedElementIsNamed() throws IOException {
        Map<String, String> tilted = geometry("[[-0.1, 0, -0.1], [0.1, 0, 0.1]]");
        JsonNode then = new ObjectMapper().valueToTree(tilted);

        assertThat(SiteFacts.differences(then, tilted)).isEmpty();
        assertThat(SiteFacts.differences(then, geometry("[[-0.1, 0, -0.2], [0.1, 0, 0.2]]")))
                .singleElement()
                .asString()
                .startsWith("array.offsets_m was [[-0.1, 0, -0.1], [0.1, 0, 0.1]] and is");
    }

    private Map<String, String> geometry(String offsets) throws IOException {
        String text =
                Files.readString(FROZEN.resolve("site.yaml")).replace("spacing_m: 0.159", "offsets_m: " + offsets);
        Site site = SiteFile.read(Files.writeString(dir.resolve("site.yaml"), text));
        return SiteFacts.geometry(site, site.receivers().get(0));
    }
}
