package io.scatterloc.outputs.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.outputs.history.Dwell;
import io.scatterloc.outputs.history.EventQuery;
import io.scatterloc.outputs.history.HeatMap;
import io.scatterloc.outputs.history.History;
import io.scatterloc.outputs.history.HistoryReader;
import io.scatterloc.outputs.history.Page;
import io.scatterloc.outputs.history.Summaries;
import io.scatterloc.outputs.http.Refusal;
import io.scatterloc.outputs.http.Request;
import io.scatterloc.outputs.http.Routes;
import io.scatterloc.outputs.inventory.TagCondition;
import io.scatterloc.outputs.live.LiveTag;
import io.scatterloc.outputs.live.LiveView;
import io.scatterloc.outputs.live.ServiceStatus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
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
    private final boolean simulated;
    private final EventStreams streams;
    private final Turns lists = new Turns("lists");
    private final Turns downloads = new Turns("downloads");
    private final Turns reports = new Turns("reports");
    private final List<Route> routes = new ArrayList<>();
    private volatile SiteView view;
    private volatile Supplier<List<String>> reloadFaults = List::of;

    /** Serves one route. {@code tag} is the id in the path as the client wrote it, or empty if the path has none. */
    private interface Handler {
        void serve(Request request, Query query, String tag) throws IOException;
    }

    /** A path as openapi.yaml writes it, and the parameters of its query. */
    record Route(String template, List<String> parameters, Pattern pattern, Handler handler) {}

    /** Reads the floor plan. Any thread may ask for the status. */
    public Api(Site site, Services services, LiveView live, Supplier<ServiceStatus> status, boolean simulated) {
        this.live = live;
        this.simulated = simulated;
        view = SiteView.of(site, services, simulated);
        Supplier<String> statusText = () -> Documents.status(status.get(), live, view.revision(), reloadFaults.get())
                .toString();
        streams = new EventStreams(live.broadcast(), statusText, services.http().maxStreams());
        add("site", (request, query, tag) -> request.send(200, JSON, view.text()));
        add("floor-plan", (request, query, tag) -> view.assets().sendPlan(request), "revision");
        add("status", (request, query, tag) -> request.send(200, JSON, statusText.get()));
        add("tags", (request, query, tag) -> tags(request, query), "at", "limit", "cursor");
        add("tags/{tag}", this::detail);
        add("tags/{tag}/history", this::positions, "from", "to", "limit", "cursor");
        add(
                "history/events",
                (request, query, tag) -> events(request, query),
                "tag",
                "kinds",
                "order",
                "from",
                "to",
                "limit",
                "cursor");
        add("history/positions.csv", (request, query, tag) -> csv(request, query), "tag", "from", "to");
        add("inventory", (request, query, tag) -> inventory(request, query), "filter", "limit", "cursor");
        add("history/moment", (request, query, tag) -> moment(request, query), "at");
        add("dwell", (request, query, tag) -> dwell(request, query), "from", "to", "tag", "zone", "format");
        add("heatmap", (request, query, tag) -> heatMap(request, query), "from", "to", "tag", "cell_m", "format");
        add("events", (request, query, tag) -> streams.serve(request, query.tag()), "tag");
        add("openapi.yaml", (request, query, tag) -> Assets.send(request, "http/openapi.yaml"));
    }

    /**
     * Reads the floor plan of a reload, and changes nothing yet. Any thread may run the result, which serves the new
     * site from then on, and does not block.
     */
    public Runnable prepare(Site site, Services services) {
        SiteView next = SiteView.of(site, services, simulated);
        return () -> view = next;
    }

    /** Prepares another site, and serves it at once. */
    public void reconfigure(Site site, Services services) {
        prepare(site, services).run();
    }

    /** Names the source of what is wrong with the last reload, for the status. Any thread may ask it. */
    public void reloadFaults(Supplier<List<String>> faults) {
        reloadFaults = faults;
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
                Query query = new Query(request, view.idBits(), route.parameters);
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
            lists.take(request, () -> past(request, query, at.get()));
            return;
        }
        List<LiveTag> tags = live.tags().after(query.cursor().orElse(""), limit + 1);
        send(request, query, Page.of(tags, limit, last -> last.position().tag()), live::json);
    }

    private void inventory(Request request, Query query) throws IOException {
        Optional<TagCondition> filter = query.condition();
        int limit = query.limit();
        lists.take(request, () -> {
            List<ObjectNode> tags = live.inventory().list(filter, query.cursor().orElse(""), limit + 1);
            send(request, query, Page.of(tags, limit, last -> last.path("tag").asText()), tag -> tag);
        });
    }

    private void past(Request request, Query query, Instant at) throws IOException {
        HistoryReader history = history();
        Page<Position> page = history.latest(at, view.silence(), query.cursor(), query.limit());
        Predicate<Instant> thinned = history.thinned(page.items());
        Function<String, Set<String>> zones = history.summaries().zones(at);
        send(request, query, page, position -> {
            ObjectNode out = stored(position, thinned);
            zones.apply(position.tag()).forEach(out.putArray("zones")::add);
            return out;
        });
    }

    private ObjectNode stored(Position position, Predicate<Instant> thinned) {
        ObjectNode out = view.json().position(position);
        return thinned.test(position.time()) ? out.put("thinned", true) : out;
    }

    private void moment(Request request, Query query) throws IOException {
        Instant at = query.time("at").orElseGet(Instant::now);
        lists.take(
                request,
                () -> request.send(
                        200,
                        JSON,
                        SummaryDocuments.moment(at, history().summaries().moment(at))
                                .toString()));
    }

    private void dwell(Request request, Query query) throws IOException {
        boolean csv = wantsCsv(query);
        reports.take(request, () -> {
            Dwell dwell = history().summaries().dwell(query.from(), query.to(), query.tag(), query.text("zone"));
            if (csv) {
                download(request, "dwell", dwell::writeCsv);
            } else {
                request.send(200, JSON, SummaryDocuments.dwell(dwell).toString());
            }
        });
    }

    private void heatMap(Request request, Query query) throws IOException {
        boolean csv = wantsCsv(query);
        double cellM = query.metres("cell_m", HeatMap.USUAL_CELL_M);
        reports.take(request, () -> {
            HeatMap map = history()
                    .summaries()
                    .heatMap(query.from(), query.to(), query.tag(), cellM, Summaries.QUICK_WINDOWS);
            if (csv) {
                download(request, "heatmap", map::writeCsv);
            } else {
                request.send(200, JSON, SummaryDocuments.heatMap(map).toString());
            }
        });
    }

    private static boolean wantsCsv(Query query) {
        return query.choice("format", "json", "csv").equals("csv");
    }

    private static void download(Request request, String name, Request.Body csv) throws IOException {
        request.header("Content-Disposition", "attachment; filename=\"" + name + ".csv\"");
        request.stream("text/csv; charset=utf-8", csv);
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
            Predicate<Instant> thinned = history().thinned(page.items());
            send(request, query, page, position -> stored(position, thinned));
        });
    }

    private void events(Request request, Query query) throws IOException {
        lists.take(request, () -> {
            boolean newestFirst = query.choice("order", "oldest", "newest").equals("newest");
            EventQuery wanted = new EventQuery(query.tag(), query.kinds(), query.from(), query.to(), newestFirst);
            send(request, query, history().events(wanted, query.cursor(), query.limit()), view.json()::event);
        });
    }

    private void csv(Request request, Query query) throws IOException {
        HistoryReader history = history();
        Optional<String> tag = query.tag();
        downloads.take(
                request,
                () -> download(
                        request,
                        tag.orElse("positions"),
                        out -> history.exportCsv(tag, query.from(), query.to(), out)));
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
