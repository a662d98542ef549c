package io.scatterloc.outputs.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.HttpSettings;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class StatusServerTest implements Health {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final StatusServer server = StatusServer.start(open(new InetSocketAddress("127.0.0.1", 0)), registry, this);
    private volatile String dead;
    private volatile String unready;

    @Override
    public Optional<String> whyDead() {
        return Optional.ofNullable(dead);
    }

    @Override
    public Optional<String> whyNotReady() {
        return Optional.ofNullable(unready);
    }

    private static Access open(InetSocketAddress address) {
        return new Access(address, HttpSettings.DEFAULT, Map.of());
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void healthAndReadinessGiveTheirReasons() throws IOException {
        assertThat(get("/readyz")).isEqualTo("200 ok\n");
        unready = "no samples";
        assertThat(get("/readyz")).isEqualTo("503 no samples\n");
        assertThat(get("/healthz")).isEqualTo("200 ok\n");
        unready = null;
        dead = "stage died";
        assertThat(get("/healthz")).isEqualTo("503 stage died\n");
        assertThat(get("/readyz")).isEqualTo("503 stage died\n");
    }

    @Test
    void servesMetricsAtThatPathAlone() throws IOException {
        registry.counter("things").increment(3);
        assertThat(get("/metrics")).startsWith("200").contains("things_total 3");
        server.serve(request -> request.send(404, "text/plain", "no"));
        assertThat(get("/metricsx")).startsWith("404");
    }

    @Test
    void takenAddressIsBadInput() {
        InetSocketAddress taken =
                new InetSocketAddress("127.0.0.1", URI.create(server.url()).getPort());
        assertThatThrownBy(() -> StatusServer.start(open(taken), registry, this))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("--listen");
    }

    private String get(String path) throws IOException {
        HttpURLConnection http =
                (HttpURLConnection) URI.create(server.url() + path).toURL().openConnection(Proxy.NO_PROXY);
        int status = http.getResponseCode();
        try (InputStream body = status == 200 ? http.getInputStream() : http.getErrorStream()) {
            return status + " " + new String(body.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Test
    @Timeout(60)
    void idleConnectionsMakeRoomForNewOnes() throws IOException {
        List<Socket> idle = new ArrayList<>();
        try {
            while (idle.size() < 3 * Connections.MOST_IDLE) {
                idle.add(new Socket("127.0.0.1", URI.create(server.url()).getPort()));
                if (idle.size() % 260 == 0) {
                    assertThat(RawClient.get(server, "/metrics", "Host: localhost"))
                            .startsWith("HTTP/1.1 200");
                }
            }
            assertThat(get("/healthz")).isEqualTo("200 ok\n");
            assertThat(server.slowRequests()).as("closed to make room").isGreaterThan(Connections.MOST_IDLE);
            assertThat(idle.get(0).getInputStream().read()).isEqualTo(-1);
        } finally {
            for (Socket socket : idle) {
                socket.close();
            }
        }
    }

    @Test
    @Timeout(60)
    void moreStalledAnswersThanThreadsHoldUpNobody() throws IOException {
        byte[] plan = new byte[20_000_000];
        server.serve(request -> request.send(200, "image/png", plan));
        List<Socket> stalled = new ArrayList<>();
        try {
            while (stalled.size() < Connections.MOST_SENDING + 8) {
                stalled.add(RawClient.stall(server, "/plan"));
            }
            assertThat(get("/healthz")).isEqualTo("200 ok\n");
            assertThat(server.slowRequests()).as("closed to make room").isPositive();
            assertThat(get("/plan").length()).isEqualTo("200 ".length() + plan.length);
        } finally {
            for (Socket socket : stalled) {
                socket.close();
            }
        }
    }

    @Test
    @Timeout(30)
    void stalledScrapersAreCountedAndHoldUpNobody() throws Exception {
        List<Socket> stalled = new ArrayList<>();
        try {
            for (int i = 0; i < 8; i++) {
                stalled.add(new Socket("127.0.0.1", URI.create(server.url()).getPort()));
                stalled.get(i).getOutputStream().write("GET /metrics HT".getBytes(StandardCharsets.US_ASCII));
            }
            assertThat(get("/healthz")).isEqualTo("200 ok\n");
            assertThat(server.slowRequests())
                    .as("answered while all were still stalled")
                    .isZero();
            Thread.sleep(2300);
            assertThat(get("/healthz")).isEqualTo("200 ok\n");
            assertThat(server.slowRequests())
                    .as("a pause between requests is not slow")
                    .isZero();
        } finally {
            for (Socket socket : stalled) {
                socket.close();
            }
        }
        while (server.slowRequests() == 0) {
            Thread.sleep(10);
        }
        assertThat(get("/metrics")).startsWith("200");
    }
}
