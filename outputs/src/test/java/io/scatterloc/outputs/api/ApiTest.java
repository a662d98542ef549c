package io.scatterloc.outputs.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkResponse;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Point;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.outputs.Zoned;
import io.scatterloc.outputs.http.Access;
import io.scatterloc.outputs.http.Health;
import io.scatterloc.outputs.http.RawClient;
import io.scatterloc.outputs.http.StatusServer;
import io.scatterloc.outputs.live.ServiceStatus;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

@Timeout(60)
class ApiTest implements Health {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
    private static final Instant START =
            Instant.now().truncatedTo(ChronoUnit.SECONDS).minusSeconds(60);
    private static final String NAME = "=<b>\"x\"; DROP TABLE positions</b>";

    private StatusServer server;
    private Zoned feed;
    private Api api;
    private JsonNode spec;

    @Override
    public Optional<String> whyDead() {
        return Optional.empty();
    }

    @Override
    public Optional<String> whyNotReady() {
        return Optional.empty();
    }

    @BeforeEach
    void start(@TempDir Path folder) throws Exception {
        Files.writeString(folder.resolve("plan.svg"), "<svg xmlns='http://www.w3.org/2000/svg'/>");
        Configuration site = SiteFile.readConfiguration(Files.writeString(
                folder.resolve("site.yaml"),
                Files.readString(Path.of("../config/testbed.yaml")) + """
                tags: [{id: 0xA1, name: '%s'}]
                zones: [{id: dock, name: The dock, polygon: [[-5, 0], [0, 0], [0, 5], [-5, 5]]}]
                floor_plan: {file: plan.svg}
                http: {max_streams: 1}
                """.formatted(NAME)));
        Map<String, String> names = new HashMap<>(site.services().tagNames());
        names.put("000000e5", "n".repeat(200_000));
        Services services = site.services().with(names, site.services().zones());
        feed = new Zoned(services, folder, Optional.of(new Point(-2, 1)));
        ServiceStatus status = new ServiceStatus(
                Optional.of("testing"),
                OptionalDouble.of(0.5),
                7,
                Map.of("samples", 0L),
                List.of(new ServiceStatus.Carrier("tx1", true, 40)),
                List.of(new ServiceStatus.ChannelStatus(0, -30, false, false)));
        api = new Api(site.site(), services, feed.live(), () -> status, true);
        server = StatusServer.start(
                new Access(
                        new InetSocketAddress("127.0.0.1", 0), site.services().http(), Map.of()),
                new PrometheusMeterRegistry(PrometheusConfig.DEFAULT),
                this);
        server.serve(api);
        spec = JSON.valueToTree(new Yaml().load(get("openapi.yaml").body()));
        for (int second = 0; second < 10; second++) {
            for (String tag : List.of("000000a1", "000000b2", "000000c3")) {
                hear(tag, second);
            }
        }
        while (json("tags/c3/history").size() < 10) {
            Thread.sleep(20);
        }
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
        feed.close();
    }

    private void hear(String tag, int second) throws IOException {
        Link link = new Link(
                "tx1",
                12,
                OptionalDouble.of(0.5),
                9,
                Optional.empty(),
                Optional.of(new LinkResponse(1, new byte[] {1, -2})),
                ArrayTrim.NONE);
        feed.write(new Report(
                new Observation("rx1", second, START.plusSeconds(second), tag, "0f", 5, List.of(link)),
                Optional.of(new Fix(new Point(-0.25 - second / 4.0, 1), 0.5))));
    }

    private void move(String tag, int second) throws IOException {
        Observation seen = new Observation("rx1", second, START.plusSeconds(second), tag, "0f", 5, List.of());
        Point at = new Point(-3, 1);
        feed.write(new Report(
                        seen, Optional.of(new Fix(at, 0.5)), Optional.of(new Fix(at, 0.3, false, Optional.of(true))))
                .withZones(
                        List.of(), List.of(new TagEvent(seen.time(), tag, TagEvent.Kind.MOVE, Optional.empty(), at))));
    }

    private HttpRequest request(String path) {
        return HttpRequest.newBuilder(URI.create(server.url() + "/api/v1/" + path))
                .build();
    }

    private HttpResponse<String> get(String path) throws Exception {
        return CLIENT.send(request(path), HttpResponse.BodyHandlers.ofString());
    }

    private JsonNode json(String path) throws Exception {
        return JSON.readTree(get(path).body());
    }

    /** A field that the file does not name fails too. */
    private void assertFits(JsonNode schema, String body) {
        ObjectNode strict = schema.deepCopy();
        strict.set("components", spec.get("components").deepCopy());
        closeObjects(strict);
        assertThat(SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                        .getSchema(strict.toString(), InputFormat.JSON)
                        .validate(body, InputFormat.JSON))
                .as(body)
                .isEmpty();
    }

    private static void closeObjects(JsonNode node) {
        node.forEach(ApiTest::closeObjects);
        if (node.has("properties")) {
            ((ObjectNode) node).put("additionalProperties", false);
        }
    }

    private JsonNode resolve(JsonNode node) {
        return node.has("$ref") ? spec.at(node.get("$ref").asText().substring(1)) : node;
    }

    @Test
    void theOpenApiFileNamesEveryRouteAndParameterAndFitsEveryAnswer() throws Exception {
        assertThat(api.routes().stream().map(Api.Route::template))
                .containsExactlyInAnyOrderElementsOf(spec.get("paths")::fieldNames);
        for (Api.Route route : api.routes()) {
            JsonNode operation = spec.get("paths").get(route.template()).get("get");
            assertThat(operation
                            .path("parameters")
                            .valueStream()
                            .map(this::resolve)
                            .filter(each -> each.get("in").asText().equals("query"))
                            .map(each -> each.get("name").asText()))
                    .containsExactlyElementsOf(route.parameters());
            String path = route.template().substring("/api/v1/".length()).replace("{tag}", "a1");
            assertFits(
                    resolve(operation.at("/responses/default")).at("/content/application~1json/schema"),
                    get(path + "?colour=red").body());
            if (!path.equals("events")) {
                HttpResponse<String> answer = get(path);
                var content = operation
                        .at("/responses/200/content")
                        .properties()
                        .iterator()
                        .next();
                assertThat(answer.statusCode()).as(path).isEqualTo(200);
                assertThat(answer.headers().firstValue("Content-Type").orElseThrow())
                        .startsWith(content.getKey().replace("*", ""));
                if (content.getValue().has("schema")) {
                    assertThat(JSON.readTree(answer.body())).as(path).isNotEmpty();
                    assertFits(content.getValue().get("schema"), answer.body());
                }
            }
        }
    }

    @Test
    void theLatestPositionHasItsNameZonesAndLinks() throws Exception {
        JsonNode tag = json("tags").get(0);
        assertThat(tag.get("name").asText()).isEqualTo(NAME);
        assertThat(tag.get("x").asDouble()).isEqualTo(-2.5);
        assertThat(tag.get("zones").toString()).isEqualTo("[\"dock\"]");
        assertThat(json("tags/A1").at("/links/0/response/im/0").asInt()).isEqualTo(-2);
        assertThat(json("history/events?tag=a1").findValuesAsText("event")).containsExactly("appear", "enter");
    }

    @Test
    void motionIsOnTracksAndItsEventsAreListedOnlyOnRequest() throws Exception {
        move("000000a1", 11);
        while (json("history/events?kinds=move,rest").isEmpty()) {
            Thread.sleep(20);
        }
        assertThat(json("history/events?tag=a1").findValuesAsText("event")).containsExactly("appear", "enter");
        assertThat(json("history/events?kinds=move,rest").findValuesAsText("event"))
                .containsExactly("move");
        assertThat(json("history/events?tag=a1&kinds=all").findValuesAsText("event"))
                .containsExactly("appear", "enter", "move");
        assertThat(get("history/events?kinds=dance").body()).contains("kinds must be some of [all, appear");
        JsonNode stored = json("tags/a1/history");
        assertThat(stored.get(9).get("track").has("moving")).isFalse();
        assertThat(stored.at("/10/track/moving").asBoolean()).isTrue();
        assertFits(spec.at("/components/schemas/Positions"), stored.toString());
        assertThat(get("history/positions.csv?tag=a1").body())
                .contains(",calibrated,track_moving,height95_m,track_height95_m,thinned\n")
                .endsWith(",false,true,,,false\n");
    }

    @Test
    void theInventoryIsFilteredByState() throws Exception {
        assertThat(json("inventory?filter=never_heard").findValuesAsText("tag")).containsExactly("000000e5");
        assertThat(get("inventory?limit=1").headers().firstValue("Link").orElseThrow())
                .contains("cursor=000000a1");
        assertThat(get("inventory?filter=lost").body()).contains("filter must be one of");
    }

    @Test
    void thePastHasZonesDwellTimesAndAHeatMap() throws Exception {
        assertThat(json("tags?at=" + START).at("/0/zones")).isEmpty();
        assertThat(json("tags?at=" + START.plusSeconds(5)).at("/0/zones/0").asText())
                .isEqualTo("dock");
        assertThat(json("history/moment?at=" + START).get("recorded").asBoolean())
                .isTrue();
        assertThat(json("history/moment?at=" + START.minusSeconds(60))
                        .get("next")
                        .asText())
                .isEqualTo(ApiJson.time(START));
        assertThat(json("history/events?tag=a1&order=newest").findValuesAsText("event"))
                .containsExactly("enter", "appear");
        assertThat(json("dwell?zone=dock").at("/zones/0/dwell_s").asDouble()).isEqualTo(24);
        assertThat(get("dwell?tag=b2&format=csv").body()).endsWith(",000000b2,,1,8,8,0,true\n");
        assertThat(get("heatmap?cell_m=10&format=csv").body()).endsWith("\n-5,5,27,10.0,1\n");
        for (String bad : List.of("dwell?format=xml", "heatmap?cell_m=0", "heatmap?cell_m=NaN")) {
            assertThat(get(bad).statusCode()).as(bad).isEqualTo(400);
        }
    }

    @Test
    void historyIsCutByTimeInAnyZone() throws Exception {
        String from =
                START.plusSeconds(2).atOffset(java.time.ZoneOffset.ofHours(2)).toString();
        assertThat(json("tags/a1/history?from=" + from + "&to=" + START.plusSeconds(4))
                        .valueStream()
                        .map(each -> each.get("x").asDouble()))
                .containsExactly(-0.75, -1.0, -1.25);
        assertThat(json("tags/a1/history?from=&to=")).hasSize(10);
        assertThat(json("tags?at=" + START.plusMillis(1500))
                        .valueStream()
                        .map(each -> each.get("x").asDouble()))
                .containsExactly(-0.5, -0.5, -0.5);
    }

    @Test
    void pagesJoinUpToTheWholeList() throws Exception {
        for (String path : List.of("tags", "tags/b2/history", "history/events")) {
            List<JsonNode> items = new ArrayList<>();
            for (String query = "?limit=2"; query != null; ) {
                HttpResponse<String> page = get(path + query);
                assertThat(JSON.readTree(page.body()).size()).isLessThanOrEqualTo(2);
                JSON.readTree(page.body()).forEach(items::add);
                query = page.headers()
                        .firstValue("Link")
                        .map(link -> link.substring(1, link.indexOf('>')))
                        .orElse(null);
            }
            assertThat(items).containsExactlyElementsOf(json(path));
        }
    }

    @Test
    void aListOfAnyLengthIsOneArray() throws Exception {
        for (int tag = 0; tag < 200; tag++) {
            hear("%08x".formatted(0x1000 + tag), 11);
        }
        while (json("tags").size() < 203) {
            Thread.sleep(20);
        }
        for (int limit : List.of(1, 63, 64, 65, 128)) {
            assertThat(json("tags?limit=" + limit)).hasSize(limit);
        }
        assertThat(get("tags?cursor=ffffffff").body()).isEqualTo("[]");
    }

    /** The long name makes each answer larger than the 4 MB that Linux buffers for a socket. */
    @Test
    void idleConnectionsAndStalledDownloadsStarveNoOtherRoute() throws Exception {
        List<Socket> stalled = new ArrayList<>();
        try {
            for (int second = 0; second < 50; second++) {
                hear("000000e5", second);
            }
            while (get("tags/e5/history?from=" + START.plusSeconds(49)).body().equals("[]")) {
                Thread.sleep(20);
            }
            while (stalled.size() < 260) {
                stalled.add(new Socket("127.0.0.1", URI.create(server.url()).getPort()));
            }
            for (int i = 0; i < 3; i++) {
                stalled.add(RawClient.stall(server, "/api/v1/history/positions.csv"));
                stalled.add(RawClient.stall(server, "/api/v1/tags/e5/history"));
            }
            assertThat(get("history/positions.csv").body()).contains("busy with 3 other downloads");
            for (String path : List.of("tags", "tags/a1", "status", "tags/a1/history")) {
                assertThat(get(path).statusCode()).as(path).isEqualTo(200);
            }
            for (String path : List.of("/metrics", "/healthz", "/readyz")) {
                assertThat(RawClient.get(server, path, "Host: localhost")).startsWith("HTTP/1.1 200");
            }
            try (Stream<String> lines = CLIENT.send(request("events"), HttpResponse.BodyHandlers.ofLines())
                    .body()) {
                assertThat(lines.findFirst()).contains("event: status");
            }
        } finally {
            for (Socket socket : stalled) {
                socket.close();
            }
        }
    }

    @Test
    void headGetsTheHeadersAlone() throws Exception {
        for (String path : List.of("site", "tags", "events", "history/positions.csv", "site")) {
            HttpRequest head = HttpRequest.newBuilder(request(path).uri())
                    .method("HEAD", HttpRequest.BodyPublishers.noBody())
                    .build();
            HttpResponse<String> answer = CLIENT.send(head, HttpResponse.BodyHandlers.ofString());
            assertThat(answer.statusCode() + answer.body()).as(path).isEqualTo("200");
        }
    }

    @Test
    void badRequestsAreToldWhy() throws Exception {
        Map.of(
                        "tags?limit=0", "400 limit",
                        "tags/a1/history?from=yesterday", "400 from must be a time",
                        "tags/a1/history?from=2026-01-02T00:00:00Z&to=2026-01-01T00:00:00Z", "400 from is after to",
                        "tags/a1/history?cursor=%27--", "400 ",
                        "tags/%27;--", "404 no such tag",
                        "tags/ff", "404 this tag has not",
                        "../../map/../http/openapi.yaml", "404 no such route")
                .forEach((path, expected) -> {
                    HttpResponse<String> answer = CLIENT.sendAsync(request(path), HttpResponse.BodyHandlers.ofString())
                            .join();
                    assertThat(answer.statusCode() + " " + answer.body().substring("{\"error\":\"".length()))
                            .startsWith(expected);
                });
    }

    @Test
    void theStreamCarriesStatusPositionsAndEventsAndIsCappedInNumber() throws Exception {
        try (Stream<String> stream = CLIENT.send(request("events?tag=d4"), HttpResponse.BodyHandlers.ofLines())
                .body()) {
            Iterator<String> lines = stream.filter(line -> !line.isEmpty()).iterator();
            assertThat(lines.next()).isEqualTo("event: status");
            assertFits(spec.at("/components/schemas/Status"), lines.next().substring("data: ".length()));
            assertThat(get("events").statusCode()).isEqualTo(503);
            hear("000000a1", 11);
            hear("000000d4", 11);
            move("000000d4", 12);
            for (var expected : List.of(
                    Map.entry("position", "Position"),
                    Map.entry("tag", "Event"),
                    Map.entry("position", "Position"),
                    Map.entry("tag", "Event"),
                    Map.entry("motion", "Event"))) {
                String type = lines.next();
                for (; type.equals("event: status"); type = lines.next()) {
                    lines.next();
                }
                String data = lines.next().substring("data: ".length());
                assertThat(type).isEqualTo("event: " + expected.getKey());
                assertThat(data).contains("000000d4");
                assertFits(spec.at("/components/schemas/" + expected.getValue()), data);
            }
        }
    }
}
