package io.scatterloc.outputs.api;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.outputs.history.History;
import io.scatterloc.outputs.history.HistoryReader;
import io.scatterloc.outputs.history.Page;
import io.scatterloc.outputs.http.Refusal;
import io.scatterloc.outputs.http.Request;
import io.scatterloc.outputs.http.Routes;
import io.scatterloc.outputs.live.Hub;
import io.scatterloc.outputs.live.LiveTag;
import io.scatterloc.outputs.live.ServiceStatus;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Writer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The map and the routes of openapi.yaml. */
public final class Api implements Routes {
    private static final String JSON = "application/json";
    private static final Pattern ASSET = Pattern.compile("/(map/[a-z0-9-]+\\.(js|css|svg))");
    private static final ObjectMapper MAPPER = new ObjectMapper().disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE);

    /** Requests for long lists that are worked on at once. The signal processing needs the cores more. */
    private static final int MOST_LISTS = 3;

    private final Hub hub;
    private final Services services;
    private final int idBits;
    private final ApiJson json;
    private final EventStreams streams;
    private final Semaphore lists = new Semaphore(MOST_LISTS, true);
    private final List<Route> routes = new ArrayList<>();

    /** {@code tag} is the path's, as it was written. */
    private interface Handler {
        void serve(Request request, Query query, String tag) throws IOException;
    }

    /** A path as openapi.yaml writes it, and the parameters of its query. */
    record Route(String template, List<String> parameters, Pattern pattern, Handler handler) {}

    /** Reads the floor plan. Any thread may ask for the status. */
    public Api(Site site, Services services, Hub hub, Supplier<ServiceStatus> status, boolean simulated) {
        this.hub = hub;
        this.services = services;
        idBits = site.tag().idBits();
        json = new ApiJson(services);
        Assets assets = new Assets(services.floorPlan());
        String siteText = Documents.site(site, services, simulated).toString();
        Supplier<String> statusText = () -> Documents.status(status.get(), hub).toString();
        streams = new EventStreams(hub.broadcast(), statusText, services.http().maxStreams());
        add("site", (request, query, tag) -> request.send(200, JSON, siteText));
        add("floor-plan", (request, query, tag) -> assets.sendPlan(request));
        add("status", (request, query, tag) -> request.send(200, JSON, statusText.get()));
        add("tags", limited((request, query, tag) -> tags(request, query)), "at", "limit", "cursor");
        add("tags/{tag}", this::detail);
        add("tags/{tag}/history", limited(this::positions), "from", "to", "limit", "cursor");
        add(
                "history/events",
                limited((request, query, tag) -> events(request, query)),
                "tag",
                "from",
                "to",
                "limit",
                "cursor");
        add("history/positions.csv", limited((request, query, tag) -> csv(request, query)), "tag", "from", "to");
        add("events", (request, query, tag) -> streams.serve(request, query.tag()), "tag");
        add("openapi.yaml", (request, query, tag) -> Assets.send(request, "http/openapi.yaml"));
    }

    public void bind(Metrics metrics) {
        streams.bind(metrics);
    }

    @Override
    public void serve(Request request) throws IOException {
        Matcher asset = ASSET.matcher(request.path());
        if (asset.matches() || request.path().equals("/")) {
            Assets.send(request, asset.matches() ? asset.group(1) : "map/index.html");
            return;
        }
        for (Route route : routes) {
            Matcher path = route.pattern.matcher(request.path());
            if (path.matches()) {
                Query query = new Query(request, idBits, route.parameters);
                route.handler.serve(request, query, path.groupCount() > 0 ? path.group(1) : "");
                return;
            }
        }
        throw new Refusal(404, "no such route; /api/v1/openapi.yaml lists them");
    }

    List<Route> routes() {
        return routes;
    }

    private void add(String path, Handler handler, String... parameters) {
        String template = "/api/v1/" + path;
        Pattern pattern = Pattern.compile(template.replace(".", "\\.").replace("{tag}", "([^/]+)"));
        routes.add(new Route(template, List.of(parameters), pattern, handler));
    }

    private Handler limited(Handler handler) {
        return (request, query, tag) -> {
            try {
                if (!lists.tryAcquire(1500, TimeUnit.MILLISECONDS)) {
                    request.header("Retry-After", "2");
                    throw new Refusal(503, "busy with " + MOST_LISTS + " other lists; try again");
                }
            } catch (InterruptedException stopping) {
                throw new InterruptedIOException("the server is stopping");
            }
            try {
                handler.serve(request, query, tag);
            } finally {
                lists.release();
            }
        };
    }

    private void tags(Request request, Query query) throws IOException {
        Optional<Instant> at = query.time("at");
        int limit = query.limit();
        if (at.isPresent()) {
            send(
                    request,
                    query,
                    history().latest(at.get(), services.events().silence(), query.cursor(), limit),
                    json::position);
            return;
        }
        List<LiveTag> tags = hub.tags().after(query.cursor().orElse(""), limit + 1);
        Page<LiveTag> page = tags.size() > limit
                ? new Page<>(
                        tags.subList(0, limit),
                        Optional.of(tags.get(limit - 1).position().tag()))
                : new Page<>(tags, Optional.empty());
        send(request, query, page, hub::json);
    }

    private void detail(Request request, Query query, String tag) throws IOException {
        JsonNode detail = hub.tags()
                .detail(query.spell(tag))
                .map(found -> Documents.detail(found, hub))
                .orElseThrow(() -> new Refusal(404, "this tag has not been located since the start"));
        request.send(200, JSON, detail.toString());
    }

    private void positions(Request request, Query query, String tag) throws IOException {
        send(
                request,
                query,
                history().positions(query.spell(tag), query.from(), query.to(), query.cursor(), query.limit()),
                json::position);
    }

    private void events(Request request, Query query) throws IOException {
        send(
                request,
                query,
                history().events(query.tag(), query.from(), query.to(), query.cursor(), query.limit()),
                json::event);
    }

    private void csv(Request request, Query query) throws IOException {
        HistoryReader history = history();
        Optional<String> tag = query.tag();
        request.header("Content-Disposition", "attachment; filename=\"" + tag.orElse("positions") + ".csv\"");
        Writer out = request.stream("text/csv; charset=utf-8");
        if (!request.isHead()) {
            history.exportCsv(tag, query.from(), query.to(), out);
        }
        out.flush();
    }

    private HistoryReader history() {
        return hub.history()
                .map(History::reader)
                .orElseThrow(() -> new Refusal(404, "history is turned off in the site file"));
    }

    private static <T> void send(Request request, Query query, Page<T> page, Function<T, JsonNode> form)
            throws IOException {
        page.next().ifPresent(query::linkNext);
        JsonGenerator out = MAPPER.createGenerator(request.stream(JSON));
        out.writeStartArray();
        for (T item : page.items()) {
            out.writeTree(form.apply(item));
        }
        out.writeEndArray();
        out.flush();
    }
}
