package io.scatterloc.fusion.serve;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.fusion.Sites;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BookmarksTest {
    @Test
    void theOffsetsOfTheFirstReleaseAreRead() {
        assertThat(new Bookmarks(Sites.RELEASED.resolve("kafka")).read())
                .isEqualTo(Map.of("released.positions-0", 1L, "released.events-0", 2L));
    }
}
