package io.scatterloc.receiver.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.receiver.Http;
import io.scatterloc.receiver.Silence;
import io.scatterloc.receiver.pipeline.StageFailure;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ServiceTest {
    @Test
    void deadStageFailsHealthAndEndsTheJob() throws IOException {
        Silence source = new Silence(10) {
            @Override
            protected void before(long block) throws IOException {
                if (block == 3) {
                    throw new IOException("Input/output error");
                }
            }
        };
        try (Rig rig = new Rig(Map.of())) {
            String url = rig.service.url();
            assertThat(Http.get(url + "/healthz")).startsWith("200");
            assertThat(Http.get(url + "/readyz")).startsWith("503 starting");
            assertThatThrownBy(() -> rig.run(source, Map.of(), () -> false)).isInstanceOf(StageFailure.class);
            assertThat(Http.get(url + "/healthz")).isEqualTo("503 stage 'source' failed: Input/output error\n");
        }
    }
}
