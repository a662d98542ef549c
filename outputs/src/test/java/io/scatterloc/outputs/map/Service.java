package io.scatterloc.outputs.map;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkResponse;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Report;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.EventSettings;
import io.scatterloc.model.service.FloorPlan;
import io.scatterloc.model.service.HistorySettings;
import io.scatterloc.model.service.HttpSettings;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.CentredArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import io.scatterloc.outputs.Zoned;
import io.scatterloc.outputs.api.Api;
import io.scatterloc.outputs.history.History;
import io.scatterloc.outputs.http.Access;
import io.scatterloc.outputs.http.Health;
import io.scatterloc.outputs.http.Refusal;
import io.scatterloc.outputs.http.StatusServer;
import io.scatterloc.outputs.live.LiveView;
import io.scatterloc.outputs.live.ServiceStatus;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/** The real server, events and history on loopback, fed by a test in place of a receiver. */
final class Service implements AutoCloseable, Health {
    static final String FORKLIFT = "000000a1";
    static final String PALLET = "000000b2";
    static final String HOSTILE = "000000c3";
    static final String MARKUP = "<img src=x onerror=\"document.title='run'\">";
    static final int PLAN_RGB = 0xff6666;

    volatile ServiceStatus status =
            new ServiceStatus(Optional.empty(), OptionalDouble.empty(), 0, Map.of(), List.of(), List.of());

    private final Site site;
    private final Path folder;
    private final String url;
    private Services services;
    private Zoned zoned;
    private Api api;
    private Instant newest = Instant.MIN;
    private StatusServer server;
    private volatile CompletableFuture<Void> thawed = CompletableFuture.completedFuture(null);

    Service(Path folder) throws IOException {
        this(folder, Testbed.site());
    }

    Service(Path folder, Site site) throws IOException {
        this.site = site;
        this.folder = folder;
        Path plan = paintPlan("red");
        services = new Services(
                Map.of(FORKLIFT, "Forklift", PALLET, "Pallet 7", HOSTILE, MARKUP),
                List.of(square("dock", "Dock", -7), square("odd", "<b>Cage</b>", -16)),
                new EventSettings(0.5, Duration.ZERO, Duration.ofSeconds(60)),
                Optional.of(new FloorPlan(plan, new Area(new Point(-12, 4), new Point(-10, 5)))),
                HistorySettings.DEFAULT,
                HttpSettings.DEFAULT,
                Optional.empty(),
                Services.DEFAULT.fusion());
        start();
        listen(0);
        resume();
        url = server.url() + "/";
    }

    String url() {
        return url;
    }

    void report(String tag, Point at) throws IOException {
        report(tag, at, Duration.ZERO);
    }

    void report(String tag, Point at, Duration ago) throws IOException {
        report(tag, new Fix(at, 0.5), new Fix(at, 0.3), ago);
    }

    void report(String tag, Point at, Instant time) throws IOException {
        report(tag, new Fix(at, 0.5), new Fix(at, 0.3), time);
    }

    void report(String tag, Fix fix, Fix track, Duration ago) throws IOException {
        report(tag, fix, track, Instant.now().minus(ago));
    }

    private void report(String tag, Fix fix, Fix track, Instant time) throws IOException {
        newest = time;
        List<Observation> views = new ArrayList<>();
        for (Receiver receiver : site.receivers()) {
            List<Link> links = site.transmitters().stream()
                    .map(transmitter -> link(transmitter, receiver, fix.position()))
                    .toList();
            views.add(new Observation(receiver.id(), 0, time, tag, "c0ffee", 12.5, links, true));
        }
        zoned.write(new Report(views, Optional.of(fix), Optional.empty(), Optional.of(track), 0, List.of(), List.of()));
    }

    static Site twoReceivers() {
        Site usual = Testbed.site();
        Receiver first = usual.receivers().get(0);
        List<Point> offsetsM = first.array().offsetsM();
        Point centre = new Point(-4, 3);
        Receiver second = new Receiver(
                "rx2",
                centre,
                first.sampleRateHz(),
                CentredArray.of(centre, offsetsM, Math.PI / 2, AntennaArray.Facing.BOTH)
                        .array(),
                first.carrierChannels(),
                first.backscatterChannels(),
                first.carrierSpectrum(),
                first.backscatterSpectrum());
        return usual.withReceivers(List.of(first, second));
    }

    /** Reports the packet with which a tag begins to move, or comes to rest. */
    void reportMotion(String tag, Point at, boolean moving) throws IOException {
        Observation seen = new Observation("rx1", 0, Instant.now(), tag, "c0ffee", 12.5, List.of(), true);
        Fix track = new Fix(at, 0.3, false, Optional.of(moving));
        TagEvent event =
                new TagEvent(seen.time(), tag, moving ? TagEvent.Kind.MOVE : TagEvent.Kind.REST, Optional.empty(), at);
        zoned.write(new Report(seen, Optional.of(new Fix(at, 0.5)), Optional.of(track))
                .withZones(List.of(), List.of(event)));
    }

    /** Reports a packet that gave no position. */
    void reportUnlocated(String tag) throws IOException {
        Observation seen = new Observation("rx1", 0, Instant.now(), tag, "c0ffee", 12.5, List.of(), true);
        zoned.write(new Report(seen, Optional.empty()));
    }

    /** Waits until history has committed the last report. */
    void awaitStored() {
        History history = zoned.live().history().orElseThrow();
        Browser.eventually(() -> assertThat(history.span())
                .hasValueSatisfying(span -> assertThat(span.to()).isAfter(newest.minusMillis(1))));
    }

    void refuseReload(String why) {
        api.reloadFaults(() -> List.of(why));
    }

    /** Serves, to pages opened from now on, a view without live tags in which this output does not work. */
    void failOutput(String name) {
        LiveView usual = zoned.live();
        LiveView failing = new LiveView(
                services,
                false,
                usual.inventory(),
                usual.history(),
                () -> Map.of(name, false),
                seen -> Optional.empty());
        server.serve(new Api(site, services, failing, () -> status, false));
    }

    Path paintPlan(String colour) throws IOException {
        return Files.writeString(
                folder.resolve("plan.svg"),
                "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'><path d='M0 0h9v9H0' fill='%s'/></svg>"
                        .formatted(colour));
    }

    void reload(UnaryOperator<Services> change) {
        services = change.apply(services);
        Configuration usual = Configuration.of(site);
        zoned.reconfigure(
                new Configuration(site, Map.of(), usual.outputs(), usual.archive(), Map.of(), false, services));
        api.reconfigure(site, services);
    }

    /** Keeps only what is in the folder, and comes back on the same port to refuse requests until {@link #resume}. */
    void restart() throws IOException {
        server.close();
        zoned.close();
        start();
        listen(URI.create(url).getPort());
        server.serve(request -> {
            throw new Refusal(503, "warming up");
        });
    }

    /** Leaves the streams open but mute until {@link #resume}. */
    void freeze() {
        thawed = new CompletableFuture<>();
    }

    void resume() {
        thawed.complete(null);
        server.serve(api);
    }

    @Override
    public Optional<String> whyDead() {
        return Optional.empty();
    }

    @Override
    public Optional<String> whyNotReady() {
        return status.whyNotReady();
    }

    @Override
    public void close() throws IOException {
        thawed.complete(null);
        server.close();
        zoned.close();
    }

    private void start() {
        zoned = new Zoned(services, folder, Optional.empty());
        api = new Api(
                site,
                services,
                zoned.live(),
                () -> thawed.thenApply(now -> status).join(),
                false);
    }

    private void listen(int port) {
        Access access = new Access(new InetSocketAddress("127.0.0.1", port), HttpSettings.DEFAULT, Map.of());
        server = StatusServer.start(access, new PrometheusMeterRegistry(PrometheusConfig.DEFAULT), this);
    }

    static Zone square(String id, String name, double leftM) {
        return new Zone(
                id,
                name,
                List.of(new Point(leftM, 1), new Point(leftM + 4, 1), new Point(leftM + 4, 3), new Point(leftM, 3)));
    }

    /** A single path, without noise. */
    private Link link(Transmitter transmitter, Receiver receiver, Point tag) {
        double rangeM = transmitter.position().distanceTo(tag) + tag.distanceTo(receiver.position());
        double excessM = rangeM - transmitter.position().distanceTo(receiver.position());
        double sine = receiver.sineToward(tag);
        Steering steering = new Steering(receiver, site.backscatterHz());
        int elements = receiver.array().elements();
        int width = site.waveform().subcarriers() * elements;
        byte[] parts = new byte[2 * width];
        for (int i = 0; i < width; i++) {
            double aheadM = steering.leadM(i % elements, tag);
            double offsetHz = i / elements * site.waveform().spacingHz();
            double turns = (aheadM * site.backscatterHz() - offsetHz * excessM) / Waveform.SPEED_OF_LIGHT_M_PER_S;
            parts[i] = (byte) Math.round(100 * Math.cos(2 * Math.PI * turns));
            parts[width + i] = (byte) Math.round(100 * Math.sin(2 * Math.PI * turns));
        }
        return new Link(
                        transmitter.id(),
                        rangeM,
                        OptionalDouble.of(Math.asin(sine)),
                        9.5,
                        Optional.empty(),
                        Optional.of(new LinkResponse(elements, parts)),
                        ArrayTrim.NONE)
                .withLobes(receiver.array().isEvenLine() ? List.of() : List.of(new Lobe(steering.toward(tag), 1)));
    }
}
