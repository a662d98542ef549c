package io.scatterloc.outputs.http;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Serves {@code /metrics}, {@code /healthz} and {@code /readyz} from threads of its own. */
public final class StatusServer implements AutoCloseable {
    private static final String PLAIN = "text/plain; charset=utf-8";
    private static final String PROMETHEUS = "text/plain; version=0.0.4; charset=utf-8";

    static {
        // Seconds. Without these limits, a few clients that stall would keep every thread for good.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "5");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "10");
        System.getProperties().putIfAbsent("jdk.httpserver.maxConnections", "256");
    }

    private final HttpServer server;
    private final PrometheusMeterRegistry registry;
    private final Health health;
    private final RequestThreads threads = new RequestThreads();

    private StatusServer(HttpServer server, PrometheusMeterRegistry registry, Health health) {
        this.server = server;
        this.registry = registry;
        this.health = health;
    }

    /** Port 0 takes any free port. */
    public static StatusServer start(InetSocketAddress address, PrometheusMeterRegistry registry, Health health) {
        try {
            StatusServer status = new StatusServer(HttpServer.create(address, 0), registry, health);
            status.server.setExecutor(status.threads);
            status.server.createContext("/", status::route);
            status.server.start();
            return status;
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot listen on " + hostAndPort(address) + ": " + e.getMessage()
                            + "; choose another address with --listen",
                    e);
        }
    }

    public String url() {
        return "http://" + hostAndPort(server.getAddress());
    }

    /** Requests that a client dragged out, or that were refused because of such clients. */
    public long slowRequests() {
        return threads.slow();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.close();
    }

    private void route(HttpExchange exchange) throws IOException {
        try (exchange) {
            String method = exchange.getRequestMethod();
            if (!method.equals("GET") && !method.equals("HEAD")) {
                exchange.getResponseHeaders().set("Allow", "GET, HEAD");
                send(exchange, 405, PLAIN, "use GET\n");
                return;
            }
            switch (exchange.getRequestURI().getPath()) {
                case "/metrics" -> send(exchange, 200, PROMETHEUS, registry.scrape());
                case "/healthz" -> verdict(exchange, health.whyDead());
                case "/readyz" -> verdict(exchange, health.whyDead().or(health::whyNotReady));
                default -> send(exchange, 404, PLAIN, "not found; there are /metrics, /healthz and /readyz\n");
            }
        }
    }

    private static void verdict(HttpExchange exchange, Optional<String> fault) throws IOException {
        send(exchange, fault.isPresent() ? 503 : 200, PLAIN, fault.orElse("ok") + "\n");
    }

    private static void send(HttpExchange exchange, int status, String type, String text) throws IOException {
        exchange.getResponseHeaders().set("Content-Type", type);
        if (exchange.getRequestMethod().equals("HEAD")) {
            exchange.sendResponseHeaders(status, -1);
            return;
        }
        byte[] body = text.getBytes(StandardCharsets.UTF_8);
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
    }

    private static String hostAndPort(InetSocketAddress address) {
        String host = address.getHostString();
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
    }
}
