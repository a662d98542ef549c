package io.scatterloc.outputs.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.HttpSettings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(30)
class AccessTest implements Health {
    private static final String TOKEN = "correct-horse:battery";
    private static final String LOCAL = "Host: localhost:1";
    private static final InetSocketAddress LOOPBACK = new InetSocketAddress("127.0.0.1", 0);

    private StatusServer server;

    @Override
    public Optional<String> whyDead() {
        return Optional.empty();
    }

    @Override
    public Optional<String> whyNotReady() {
        return Optional.empty();
    }

    @AfterEach
    void stop() {
        if (server != null) {
            server.close();
        }
    }

    private void start(HttpSettings settings, Map<String, String> environment) {
        server = new StatusServer(
                new Access(LOOPBACK, settings, environment),
                new PrometheusMeterRegistry(PrometheusConfig.DEFAULT),
                this,
                Duration.ofMillis(800));
        server.serve(request -> request.send(200, "text/plain", "the map"));
    }

    private int status(String path, String... headers) throws IOException {
        return Integer.parseInt(RawClient.get(server, path, headers).substring(9, 12));
    }

    @Test
    void aForeignHostIsRefusedOnLoopbackUnlessListed() throws IOException {
        start(new HttpSettings(Optional.empty(), false, List.of("tags.example"), 1), Map.of());
        for (String host : List.of("localhost", "LOCALHOST:80", "127.0.0.1:9464", "[::1]:9464", "Tags.example:443")) {
            assertThat(status("/", "Host: " + host)).as(host).isEqualTo(200);
        }
        for (String host : List.of("other.example", "localhost.other.example", "127.0.0.1.other.example:9464")) {
            assertThat(status("/", "Host: " + host)).as(host).isEqualTo(403);
        }
    }

    @Test
    void aTokenGuardsAllButMetricsAndHealth(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("token"), "\uFEFF" + TOKEN + "\r\n");
        start(new HttpSettings(Optional.of(file), false, List.of(), 1), Map.of(Access.TOKEN_VARIABLE, "not-this-one"));
        String basic = Base64.getEncoder().encodeToString(("anyone:" + TOKEN).getBytes(StandardCharsets.UTF_8));
        assertThat(status("/", LOCAL, "Authorization: Bearer " + TOKEN)).isEqualTo(200);
        assertThat(status("/", LOCAL, "Authorization: Basic " + basic)).isEqualTo(200);
        for (String wrong : List.of("", "Bearer", "Bearer not-this-one", "Bearer " + TOKEN + "x", "Basic !", TOKEN)) {
            assertThat(RawClient.get(server, "/api/v1/tags", LOCAL, "Authorization: " + wrong))
                    .startsWith("HTTP/1.1 401")
                    .contains("Basic realm")
                    .doesNotContain(TOKEN);
        }
        for (String open : List.of("/metrics", "/healthz", "/readyz")) {
            assertThat(status(open, LOCAL)).isEqualTo(200);
        }
    }

    /** The address is only judged; nothing listens on it. */
    @Test
    void beyondLoopbackItTakesATokenOrSoManyWords() {
        InetSocketAddress everywhere = new InetSocketAddress(0);
        Access closed = new Access(everywhere, HttpSettings.DEFAULT, Map.of());
        assertThatThrownBy(() -> closed.checkToken("Bearer ", null))
                .isInstanceOfSatisfying(
                        Refusal.class, e -> assertThat(e.status()).isEqualTo(401))
                .hasMessageContaining("SCATTERLOC_TOKEN");
        assertThat(new Access(everywhere, HttpSettings.DEFAULT, Map.of(Access.TOKEN_VARIABLE, TOKEN)).whyClosed())
                .isEmpty();
        assertThat(new Access(everywhere, new HttpSettings(Optional.empty(), true, List.of(), 1), Map.of()).whyClosed())
                .isEmpty();
        assertThatThrownBy(() -> new Access(everywhere, HttpSettings.DEFAULT, Map.of(Access.TOKEN_VARIABLE, "tiny")))
                .isInstanceOf(BadInputException.class)
                .hasMessageNotContaining("tiny");
    }

    @Test
    void requestsAreCappedInSize() throws IOException {
        start(HttpSettings.DEFAULT, Map.of());
        assertThat(status("/" + "a".repeat(3000), LOCAL)).isEqualTo(414);
        try (Socket socket = RawClient.ask(server, "/", LOCAL, "Content-Length: 1000000000")) {
            assertThat(socket.getInputStream().readNBytes(12)).asString().isEqualTo("HTTP/1.1 413");
        }
    }

    @Test
    void aClientThatDoesNotReadIsDropped() throws Exception {
        start(HttpSettings.DEFAULT, Map.of());
        CountDownLatch dropped = new CountDownLatch(1);
        server.serve(request -> {
            try {
                request.stream("text/plain", out -> {
                    while (true) {
                        out.write("x".repeat(10_000));
                    }
                });
            } catch (IOException e) {
                assertThat(e).hasCauseInstanceOf(TimeoutException.class);
                dropped.countDown();
                throw e;
            }
        });
        try (Socket socket = RawClient.ask(server, "/", LOCAL)) {
            dropped.await();
            assertThat(socket.isClosed()).isFalse();
            assertThat(status("/healthz", LOCAL)).isEqualTo(200);
        }
    }

    @Test
    void anAnswerThatFailsHalfWayDoesNotLookWhole() throws IOException {
        start(HttpSettings.DEFAULT, Map.of());
        server.serve(request -> request.stream("text/csv", out -> {
            out.append("tag\n").flush();
            throw new IOException("disk");
        }));
        assertThat(RawClient.get(server, "/", LOCAL))
                .contains("chunked", "tag\n")
                .doesNotEndWith("0\r\n\r\n");
    }

    @Test
    void aMalformedRequestIsToldWhyInJson() throws IOException {
        start(HttpSettings.DEFAULT, Map.of());
        server.serve(request -> request.send(200, "text/plain", request.query().toString()));
        for (String answer : List.of(RawClient.get(server, "/", "Host: "), RawClient.get(server, "/?a=%z", LOCAL))) {
            assertThat(answer).startsWith("HTTP/1.1 400").contains("nosniff", "{\"error\":");
        }
        assertThat(status("/", LOCAL, "Cookie: " + "a".repeat(33_000))).isEqualTo(431);
    }
}
