package io.scatterloc.formats.site;

import io.scatterloc.model.service.EventSettings;
import io.scatterloc.model.service.FloorPlan;
import io.scatterloc.model.service.HistorySettings;
import io.scatterloc.model.service.HttpSettings;
import io.scatterloc.model.service.InventorySettings;
import io.scatterloc.model.service.LogLevel;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Site;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** The sections that only a daemon uses. Files are named relative to the site file's folder, and are not opened here. */
final class ServiceSections {
    private static final double SECOND_MILLIS = 1000;
    private static final double DAY_MILLIS = 86_400_000;
    private static final Pattern HOST = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,252}");

    private ServiceSections() {}

    static Services read(Section root, Site site, Map<String, String> tagNames, Path folder) {
        return new Services(
                tagNames,
                ZonesSection.read(root.get("zones")),
                events(root.optionalSection("events")),
                floorPlan(root.get("floor_plan"), site.area(), folder),
                history(root.optionalSection("history")),
                http(root.optionalSection("http"), folder),
                MqttSection.read(root.get("mqtt"), folder),
                FusionSections.read(root, folder),
                PayloadFieldsSection.read(
                        root.get("payload_fields"), root.section("tag").get("payload_bits")),
                inventory(root.optionalSection("inventory")),
                root.optionalSection("log").get("level").choice(LogLevel.INFO));
    }

    static void write(Services services, YamlWriter out) {
        PayloadFieldsSection.write(services.payload(), out);
        ZonesSection.write(services.zones(), out);
        YamlWriter events = out.section("events");
        events.put("margin_m", services.events().marginM());
        events.put("dwell_s", services.events().dwell().toMillis() / SECOND_MILLIS);
        events.put("silent_s", services.events().silence().toMillis() / SECOND_MILLIS);
        services.floorPlan().ifPresent(plan -> {
            YamlWriter section = out.section("floor_plan");
            section.put("file", plan.file().toString());
            section.put("min", plan.covers().min());
            section.put("max", plan.covers().max());
        });
        YamlWriter history = out.section("history");
        history.put("enabled", services.history().enabled());
        history.put("max_days", services.history().maxAge().toMillis() / DAY_MILLIS);
        history.putMegabytes("max_mb", services.history().maxBytes());
        YamlWriter inventory = out.section("inventory");
        inventory.put("max_tags", services.inventory().maxTags());
        inventory.put("weak_snr_db", services.inventory().weakSnrDb());
        inventory.put("resume_s", services.inventory().resume().toMillis() / SECOND_MILLIS);
        YamlWriter http = out.section("http");
        http.putIfPresent("token_file", services.http().tokenFile());
        http.put("allow_unauthenticated", services.http().allowUnauthenticated());
        http.putTexts("hosts", services.http().hosts());
        http.put("max_streams", services.http().maxStreams());
        services.mqtt().ifPresent(mqtt -> MqttSection.write(mqtt, out.section("mqtt")));
        FusionSections.write(services.fusion(), out);
        out.section("log").put("level", services.logLevel());
    }

    private static EventSettings events(Section in) {
        EventSettings usual = EventSettings.DEFAULT;
        return new EventSettings(
                in.get("margin_m").number(0, 100, usual.marginM()),
                duration(in.get("dwell_s"), 0, 3600, SECOND_MILLIS, usual.dwell()),
                duration(in.get("silent_s"), 0.5, 86_400, SECOND_MILLIS, usual.silence()));
    }

    private static Optional<FloorPlan> floorPlan(Value section, Area area, Path folder) {
        if (!section.isPresent()) {
            return Optional.empty();
        }
        Section in = section.section();
        Point min = corner(in.get("min"), area.min());
        Point max = corner(in.get("max"), area.max());
        if (section.isValid() && (min.x() >= max.x() || min.y() >= max.y())) {
            section.conflict("its max must exceed its min in both x and y");
        }
        if (!in.get("file").isPresent()) {
            in.get("file").reject("name a PNG, JPEG, WebP or SVG file");
        }
        return in.get("file").file(folder).map(file -> new FloorPlan(file, new Area(min, max)));
    }

    private static Point corner(Value value, Point absent) {
        return value.isPresent() ? value.point() : new Point(absent.x(), absent.y());
    }

    private static HistorySettings history(Section in) {
        HistorySettings usual = HistorySettings.DEFAULT;
        return new HistorySettings(
                in.get("enabled").flag(usual.enabled()),
                duration(in.get("max_days"), 0.001, 36_500, DAY_MILLIS, usual.maxAge()),
                in.get("max_mb").megabytes(20, 1e8, usual.maxBytes()));
    }

    private static InventorySettings inventory(Section in) {
        InventorySettings usual = InventorySettings.DEFAULT;
        return new InventorySettings(
                in.get("max_tags").integer(1, 200_000, usual.maxTags()),
                in.get("weak_snr_db").number(-50, 100, usual.weakSnrDb()),
                duration(in.get("resume_s"), 0, 31_536_000, SECOND_MILLIS, usual.resume()));
    }

    private static HttpSettings http(Section in, Path folder) {
        Value open = in.get("allow_unauthenticated");
        HttpSettings http = new HttpSettings(
                in.get("token_file").file(folder),
                open.flag(false),
                in.get("hosts").optionalList(64, "host names").stream()
                        .map(host -> host.text(HOST, "write a host name alone, with no scheme or port"))
                        .toList(),
                in.get("max_streams").integer(1, 128, HttpSettings.DEFAULT.maxStreams()));
        if (http.allowUnauthenticated() && http.tokenFile().isPresent()) {
            open.conflict("token_file is set too; remove one of the two");
        }
        return http;
    }

    private static Duration duration(Value value, double min, double max, double unitMillis, Duration absent) {
        return value.isPresent() ? Duration.ofMillis(Math.round(value.number(min, max) * unitMillis)) : absent;
    }
}
