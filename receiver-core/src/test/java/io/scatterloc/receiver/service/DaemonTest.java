package io.scatterloc.receiver.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.model.service.HttpSettings;
import io.scatterloc.receiver.Http;
import io.scatterloc.receiver.Silence;
import io.scatterloc.receiver.SmallSite;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import io.scatterloc.receiver.pipeline.StageFailure;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class DaemonTest {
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
        try (Daemon daemon = new Daemon(new InetSocketAddress("127.0.0.1", 0), HttpSettings.DEFAULT)) {
            Job job = daemon.prepare(PipelinePlan.lossless(SmallSite.SITE, SmallSite.RECEIVER), source, Map.of());
            assertThat(Http.get(daemon.url() + "/healthz")).startsWith("200");
            assertThat(Http.get(daemon.url() + "/readyz")).startsWith("503 starting");
            assertThatThrownBy(() -> job.run(() -> false)).isInstanceOf(StageFailure.class);
            assertThat(Http.get(daemon.url() + "/healthz"))
                    .isEqualTo("503 stage 'source' failed: Input/output error\n");
        }
    }
}
