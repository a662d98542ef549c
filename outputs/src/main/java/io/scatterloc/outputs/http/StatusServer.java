package io.scatterloc.outputs.http;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.scatterloc.model.BadInputException;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.outputs.FaultLog;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.eclipse.jetty.util.thread.ScheduledExecutorScheduler;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves {@code /metrics}, {@code /healthz} and {@code /readyz} to anyone, and other routes to those with access. */
public final class StatusServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StatusServer.class);
    private static final String PLAIN = "text/plain; charset=utf-8";
    private static final String PROMETHEUS = "text/plain; version=0.0.4; charset=utf-8";
    private static final int MOST_URI_CHARACTERS = 2048;
    private static final int MOST_HEADER_BYTES = 32_768;

    /** History's routes keep at most 22 threads and the selector keeps one. The rest never wait for a client. */
    private static final int THREADS_BESIDE_STREAMS = 32;

    /** Jetty interrupts the threads that are left after half of this time. */
    private static final int STOP_MILLIS = 400;

    private final Server server;
    private final ServerConnector connector;
    private final Connections connections = new Connections();
    private volatile Access access;
    private final PrometheusMeterRegistry registry;
    private final Health health;
    private final FaultLog faults = new FaultLog(LOG::warn);
    private volatile Routes routes = request -> {
        throw new Refusal(503, "starting");
    };

    StatusServer(Access access, PrometheusMeterRegistry registry, Health health, Duration patience) {
        this.access = access;
        this.registry = registry;
        this.health = health;
        QueuedThreadPool threads = new QueuedThreadPool(THREADS_BESIDE_STREAMS + access.maxStreams(), 2);
        threads.setName("http");
        threads.setDaemon(true);
        threads.setReservedThreads(0);
        threads.setStopTimeout(STOP_MILLIS);
        server = new Server(threads, new ScheduledExecutorScheduler("http-timer", true), ByteBufferPool.NON_POOLING);
        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        http.setRequestHeaderSize(MOST_HEADER_BYTES);
        http.setIdleTimeout(patience.toMillis());
        http.setUseInputDirectByteBuffers(false);
        http.setUseOutputDirectByteBuffers(false);
        // Without a cache of header fields, an idle connection holds next to no memory.
        http.setHeaderCacheSize(0);
        connector = new ServerConnector(server, 0, 1, new HttpConnectionFactory(http));
        connector.setHost(access.address().getHostString());
        connector.setPort(access.address().getPort());
        connector.setAcceptQueueSize(Connections.MOST_IDLE);
        connector.addBean(connections);
        server.addConnector(connector);
        server.setHandler(new Handler.Abstract() {
            @Override
            public boolean handle(org.eclipse.jetty.server.Request request, Response response, Callback callback) {
                answer(response, new Request(response, callback, connections));
                return true;
            }
        });
        server.setErrorHandler((malformed, response, callback) -> {
            String why = String.valueOf(malformed.getAttribute(ErrorHandler.ERROR_MESSAGE));
            refuse(new Request(response, callback, connections), response.getStatus(), why);
            return true;
        });
        try {
            connector.open();
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot listen on " + hostAndPort(access.address().getPort()) + ": "
                            + Objects.requireNonNullElse(e.getCause(), e).getMessage()
                            + "; choose another address with --listen",
                    e);
        }
        LifeCycle.start(server);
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
        return "http://" + hostAndPort(connector.getLocalPort());
    }

    /** Times that a client held a request up, and connections that were closed to make room for others. */
    public long slowRequests() {
        return connections.slow();
    }

    @Override
    public void close() {
        LifeCycle.stop(server);
    }

    private void answer(Response response, Request request) {
        try {
            route(response.getRequest(), request);
        } catch (IOException | RuntimeException e) {
            if (response.isCommitted()) {
                request.abort(e);
            } else {
                refuse(request, statusOf(e), e.getMessage());
            }
        }
    }

    private static void refuse(Request request, int status, @Nullable String why) {
        request.send(status, "application/json", ApiJson.object().put("error", why) + "\n");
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

    private void route(org.eclipse.jetty.server.Request asked, Request request) throws IOException {
        HttpFields headers = asked.getHeaders();
        access.checkHost(headers.getValuesList("Host"));
        if (!asked.getMethod().equals("GET") && !asked.getMethod().equals("HEAD")) {
            request.header("Allow", "GET, HEAD");
            throw new Refusal(405, "use GET");
        }
        if (String.valueOf(asked.getHttpURI().getPathQuery()).length() > MOST_URI_CHARACTERS) {
            throw new Refusal(414, "the address is longer than " + MOST_URI_CHARACTERS + " characters");
        }
        if (headers.contains("Transfer-Encoding") || asked.getLength() > 0) {
            request.header("Connection", "close");
            throw new Refusal(413, "no request has a body");
        }
        switch (request.path()) {
            case "/metrics" -> request.send(200, PROMETHEUS, registry.scrape());
            case "/healthz" -> verdict(request, health.whyDead());
            case "/readyz" -> verdict(request, health.whyDead().or(health::whyNotReady));
            default -> {
                access.checkToken(headers.get("Authorization"), request);
                routes.serve(request);
            }
        }
    }

    private static void verdict(Request request, Optional<String> fault) {
        request.send(fault.isPresent() ? 503 : 200, PLAIN, fault.orElse("ok") + "\n");
    }

    private String hostAndPort(int port) {
        String host = access.address().getHostString();
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    /** Decides by other rules from the next request on. The address and the most streams stay as they were. */
    public void admitBy(Access other) {
        access = other;
        other.whyClosed().ifPresent(why -> LOG.warn("Only metrics and health can be read: {}", why));
    }
}
