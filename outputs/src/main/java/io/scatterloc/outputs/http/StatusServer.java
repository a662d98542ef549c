package io.scatterloc.outputs.http;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.scatterloc.model.BadInputException;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.outputs.FaultLog;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves {@code /metrics}, {@code /healthz} and {@code /readyz} to anyone, and other routes to those with access. */
public final class StatusServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StatusServer.class);
    private static final String PLAIN = "text/plain; charset=utf-8";
    private static final String PROMETHEUS = "text/plain; version=0.0.4; charset=utf-8";
    private static final int THREADS_BESIDE_STREAMS = 40;
    private static final int MOST_URI_CHARACTERS = 2048;

    static {
        // Without these limits, in seconds and bytes, a few clients could keep every thread or fill the heap.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "5");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqHeaderSize", "32768");
        System.getProperties().putIfAbsent("jdk.httpserver.maxConnections", "256");
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    }

    private final HttpServer server;
    private final Access access;
    private final PrometheusMeterRegistry registry;
    private final Health health;
    private final RequestThreads threads;
    private final FaultLog faults = new FaultLog(LOG::warn);
    private volatile Routes routes = request -> {
        throw new Refusal(503, "starting");
    };

    StatusServer(Access access, PrometheusMeterRegistry registry, Health health, Duration patience) {
        try {
            server = HttpServer.create(access.address(), 0);
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot listen on " + hostAndPort(access.address()) + ": " + e.getMessage()
                            + "; choose another address with --listen",
                    e);
        }
        this.access = access;
        this.registry = registry;
        this.health = health;
        threads = new RequestThreads(THREADS_BESIDE_STREAMS + access.maxStreams(), patience);
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    /** Port 0 takes any free port. A client that reads nothing for 10 s is dropped. */
    public static StatusServer start(Access access, PrometheusMeterRegistry registry, Health health) {
        return new StatusServer(access, registry, health, Duration.ofSeconds(10));
    }

    /** Until this is called, other routes answer 503. */
    public void serve(Routes others) {
        routes = others;
    }

    /** Logs the address, and why it is of little use if so. */
    public void announce() {
        LOG.info("Serving the map, /api/v1, /metrics, /healthz and /readyz on {}", url());
        access.whyClosed().ifPresent(why -> LOG.warn("Only metrics and health can be read: {}", why));
    }

    public String url() {
        return "http://" + hostAndPort(server.getAddress());
    }

    /** Times that a client held a request up, and requests that were refused because of such clients. */
    public long slowRequests() {
        return threads.slow();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.close();
    }

    /** An answer that fails half-way is thrown on, so that the connection breaks and the client cannot take it for whole. */
    private void handle(HttpExchange exchange) throws IOException {
        Request request = new Request(exchange, threads::progress);
        request.header("Cache-Control", "no-store");
        request.header("X-Content-Type-Options", "nosniff");
        request.header("Content-Security-Policy", "default-src 'self'; base-uri 'none'");
        try {
            route(exchange, request);
        } catch (IOException | RuntimeException e) {
            if (request.begun()) {
                throw e;
            }
            String error = ApiJson.object().put("error", e.getMessage()).toString();
            request.send(statusOf(e), "application/json", error + "\n");
        }
        exchange.close();
    }

    private int statusOf(Exception e) {
        if (e instanceof Refusal refusal) {
            return refusal.status();
        }
        if (e instanceof BadInputException) {
            return 400;
        }
        synchronized (faults) {
            faults.report("A request failed: " + e);
        }
        return 500;
    }

    private void route(HttpExchange exchange, Request request) throws IOException {
        Headers headers = exchange.getRequestHeaders();
        access.checkHost(headers.get("Host"));
        if (!exchange.getRequestMethod().equals("GET") && !request.isHead()) {
            request.header("Allow", "GET, HEAD");
            throw new Refusal(405, "use GET");
        }
        if (exchange.getRequestURI().toString().length() > MOST_URI_CHARACTERS) {
            throw new Refusal(414, "the address is longer than " + MOST_URI_CHARACTERS + " characters");
        }
        String length = headers.getFirst("Content-Length");
        if (headers.containsKey("Transfer-Encoding") || (length != null && !length.equals("0"))) {
            request.header("Connection", "close");
            throw new Refusal(413, "no request has a body");
        }
        switch (request.path()) {
            case "/metrics" -> request.send(200, PROMETHEUS, registry.scrape());
            case "/healthz" -> verdict(request, health.whyDead());
            case "/readyz" -> verdict(request, health.whyDead().or(health::whyNotReady));
            default -> {
                access.checkToken(headers.getFirst("Authorization"), request);
                routes.serve(request);
            }
        }
    }

    private static void verdict(Request request, Optional<String> fault) throws IOException {
        request.send(fault.isPresent() ? 503 : 200, PLAIN, fault.orElse("ok") + "\n");
    }

    private static String hostAndPort(InetSocketAddress address) {
        String host = address.getHostString();
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
    }
}
