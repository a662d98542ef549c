package io.scatterloc.outputs.api;

import com.fasterxml.jackson.databind.JsonNode;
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
import io.scatterloc.outputs.live.LiveTag;
import io.scatterloc.outputs.live.LiveView;
import io.scatterloc.outputs.live.ServiceStatus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The map and the routes of openapi.yaml. */
public final class Api implements Routes {
    private static final String JSON = "application/json";
    private static final Pattern ASSET = Pattern.compile("/(map/[a-z0-9-]+\\.(js|css|svg))");

    /** About 16 kB of JSON, which is all of a list's text that is held at a time. */
    private static final int ITEMS_PER_PIECE = 64;

    private final LiveView live;
    private final Services services;
    private final int idBits;
    private final ApiJson json;
    private final EventStreams streams;
    private final Turns lists = new Turns("lists");
    private final Turns downloads = new Turns("downloads");
    private final List<Route> routes = new ArrayList<>();

    /** Serves one route. {@code tag} is the id in the path as the client wrote it, or empty if the path has none. */
    private interface Handler {
        void serve(Request request, Query query, String tag) throws IOException;
    }

    /** A path as openapi.yaml writes it, and the parameters of its query. */
    record Route(String template, List<String> parameters, Pattern pattern, Handler handler) {}

    /** Reads the floor plan. Any thread may ask for the status. */
    public Api(Site site, Services services, LiveView live, Supplier<ServiceStatus> status, boolean simulated) {
        this.live = live;
        this.services = services;
        idBits = site.tag().idBits();
        json = new ApiJson(services, site.area().solvesHeight());
        Assets assets = new Assets(services.floorPlan());
        String siteText = Documents.site(site, services, simulated).toString();
        Supplier<String> statusText = () -> Documents.status(status.get(), live).toString();
        streams = new EventStreams(live.broadcast(), statusText, services.http().maxStreams());
        add("site", (request, query, tag) -> request.send(200, JSON, siteText));
        add("floor-plan", (request, query, tag) -> assets.sendPlan(request));
        add("status", (request, query, tag) -> request.send(200, JSON, statusText.get()));
        add("tags", (request, query, tag) -> tags(request, query), "at", "limit", "cursor");
        add("tags/{tag}", this::detail);
        add("tags/{tag}/history", this::positions, "from", "to", "limit", "cursor");
        add(
                "history/events",
                (request, query, tag) -> events(request, query),
                "tag",
                "kinds",
                "from",
                "to",
                "limit",
                "cursor");
        add("history/positions.csv", (request, query, tag) -> csv(request, query), "tag", "from", "to");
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

    private void tags(Request request, Query query) throws IOException {
        Optional<Instant> at = query.time("at");
        int limit = query.limit();
        if (at.isPresent()) {
            Duration silence = services.events().silence();
            lists.take(
                    request,
                    () -> send(
                            request,
                            query,
                            history().latest(at.get(), silence, query.cursor(), limit),
                            json::position));
            return;
        }
        List<LiveTag> tags = live.tags().after(query.cursor().orElse(""), limit + 1);
        Page<LiveTag> page = tags.size() > limit
                ? new Page<>(
                        tags.subList(0, limit),
                        Optional.of(tags.get(limit - 1).position().tag()))
                : new Page<>(tags, Optional.empty());
        send(request, query, page, live::json);
    }

    private void detail(Request request, Query query, String tag) {
        JsonNode detail = live.tags()
                .detail(query.spell(tag))
                .map(found -> Documents.detail(found, live))
                .orElseThrow(() -> new Refusal(404, "this tag has not been located since the start"));
        request.send(200, JSON, detail.toString());
    }

    private void positions(Request request, Query query, String tag) throws IOException {
        lists.take(request, () -> {
            var page = history().positions(query.spell(tag), query.from(), query.to(), query.cursor(), query.limit());
            send(request, query, page, json::position);
        });
    }

    private void events(Request request, Query query) throws IOException {
        lists.take(request, () -> {
            var page = history()
                    .events(query.tag(), query.kinds(), query.from(), query.to(), query.cursor(), query.limit());
            send(request, query, page, json::event);
        });
    }

    private void csv(Request request, Query query) throws IOException {
        HistoryReader history = history();
        Optional<String> tag = query.tag();
        downloads.take(request, () -> {
            request.header("Content-Disposition", "attachment; filename=\"" + tag.orElse("positions") + ".csv\"");
            request.stream("text/csv; charset=utf-8", out -> history.exportCsv(tag, query.from(), query.to(), out));
        });
    }

    private HistoryReader history() {
        return live.history()
                .map(History::reader)
                .orElseThrow(() -> new Refusal(404, "history is turned off in the site file"));
    }

    /** Sends a page as one JSON array, whose text is made only as fast as the client reads it. */
    private static <T> void send(Request request, Query query, Page<T> page, Function<T, JsonNode> form) {
        page.next().ifPresent(query::linkNext);
        int size = page.items().size();
        request.send(
                JSON,
                IntStream.iterate(0, at -> at == 0 || at < size, at -> at + ITEMS_PER_PIECE)
                        .mapToObj(at -> page.items().subList(at, Math.min(size, at + ITEMS_PER_PIECE)).stream()
                                .map(form.andThen(JsonNode::toString))
                                .collect(Collectors.joining(
                                        ",", at == 0 ? "[" : ",", at + ITEMS_PER_PIECE < size ? "" : "]")))
                        .map(text -> ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8)))
                        .iterator());
    }
}
