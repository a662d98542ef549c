package io.scatterloc.receiver.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.receiver.Silence;
import io.scatterloc.receiver.monitor.LogSetup;
import io.scatterloc.receiver.pipeline.StageFailure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class ExitTest {
    @Test
    void deadDaemonExitsThoughStandardErrorIsBlockedAndItsSourceWillNotClose() throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classes = System.getProperty("java.class.path");
        Process daemon =
                new ProcessBuilder(java, "-XX:TieredStopAtLevel=1", "-cp", classes, Doomed.class.getName()).start();
        try {
            assertThat(daemon.waitFor(60, TimeUnit.SECONDS)).isTrue();
            assertThat(daemon.exitValue()).isEqualTo(1);
            assertThat(daemon.inputReader().readLine()).isEqualTo("closing");
        } finally {
            daemon.destroyForcibly();
        }
    }

    /** Nobody reads its standard error. */
    static final class Doomed {
        public static void main(String[] args) throws IOException, InterruptedException {
            ExitGuard.enable();
            for (int line = 0; line < 300; line++) {
                LoggerFactory.getLogger("flood").info("x".repeat(1000));
            }
            Silence source = new Silence(1) {
                @Override
                protected void before(long block) throws IOException {
                    throw new IOException("gone");
                }
            };
            try {
                new Rig(Map.of()).run(source, Map.of(), () -> false);
            } catch (StageFailure e) {
                LogSetup.close();
                System.out.println("closing");
                new Semaphore(0).acquire();
            }
        }
    }
}
