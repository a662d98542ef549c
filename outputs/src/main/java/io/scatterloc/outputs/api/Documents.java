package io.scatterloc.outputs.api;

import static io.scatterloc.outputs.ApiJson.rounded;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkResponse;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Waveform;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.outputs.history.History;
import io.scatterloc.outputs.live.LiveTags;
import io.scatterloc.outputs.live.LiveView;
import io.scatterloc.outputs.live.ServiceStatus;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The Site, Status and Detail of openapi.yaml. */
final class Documents {
    private Documents() {}

    static ObjectNode site(Site site, Services services, boolean simulated) {
        ObjectNode out = ApiJson.object()
                .put("tag_height_m", site.area().min().z())
                .put("spacing_hz", site.waveform().spacingHz())
                .put("wavelength_m", Waveform.SPEED_OF_LIGHT_M_PER_S / site.backscatterHz())
                .put("silent_s", services.events().silence().toMillis() / 1e3)
                .put("margin_m", services.events().marginM())
                .put("dwell_s", services.events().dwell().toMillis() / 1e3)
                .put("id_bits", site.tag().idBits())
                .put("simulated", simulated);
        ArrayNode fields = out.putArray("fields");
        services.payload()
                .fields()
                .forEach(field -> fields.addObject().put("name", field.name()).put("unit", field.unit()));
        box(out.putObject("area"), site.area());
        if (site.area().solvesHeight()) {
            out.putArray("heights_m").add(site.area().lowestM()).add(site.area().highestM());
        }
        services.floorPlan().ifPresent(plan -> box(out.putObject("floor_plan"), plan.covers()));
        ArrayNode transmitters = out.putArray("transmitters");
        site.transmitters().forEach(each -> radio(transmitters, each.id(), each.position()));
        ArrayNode receivers = out.putArray("receivers");
        for (Receiver each : site.receivers()) {
            ArrayNode offsets = radio(receivers, each.id(), each.position())
                    .put("axis_deg", rounded(Math.toDegrees(each.array().axisRadians())))
                    .put("facing", each.array().facing().name().toLowerCase(Locale.ROOT))
                    .put("elements", each.array().elements())
                    .put("spacing_m", each.array().spacingM())
                    .putArray("offsets_m");
            each.array()
                    .offsetsM()
                    .forEach(at -> offsets.addObject()
                            .put("x", at.x())
                            .put("y", at.y())
                            .put("z", at.z()));
        }
        ArrayNode zones = out.putArray("zones");
        for (Zone zone : services.zones()) {
            ArrayNode corners = zones.addObject()
                    .put("id", zone.id())
                    .put("name", zone.name())
                    .putArray("polygon");
            zone.polygon().forEach(corner -> ApiJson.put(corners.addObject(), corner));
        }
        return out;
    }

    static ObjectNode status(ServiceStatus status, LiveView live, String siteRevision, List<String> reloadFaults) {
        ObjectNode out = ApiJson.object()
                .put("time", ApiJson.time(Instant.now()))
                .put("ready", status.whyNotReady().isEmpty())
                .put("positions", status.positions())
                .put("site_revision", siteRevision);
        reloadFaults.forEach(out.putArray("reload_faults")::add);
        status.whyNotReady().ifPresent(why -> out.put("reason", why));
        status.load().ifPresent(load -> out.put("load", rounded(load)));
        ArrayNode losses = out.putArray("losses");
        status.losses()
                .forEach((what, count) -> losses.addObject().put("what", what).put("count", count));
        ArrayNode transmitters = out.putArray("transmitters");
        for (ServiceStatus.Carrier each : status.transmitters()) {
            ObjectNode carrier = transmitters.addObject().put("id", each.id()).put("locked", each.locked());
            if (each.locked()) {
                decibels(carrier, each.snrDb());
            }
        }
        ArrayNode channels = out.putArray("channels");
        for (ServiceStatus.ChannelStatus each : status.channels()) {
            channels.addObject()
                    .put("channel", each.number())
                    .put("level_dbfs", rounded(each.levelDbfs()))
                    .put("state", each.dead() ? "dead" : each.clipping() ? "clipping" : "ok");
        }
        ArrayNode outputs = out.putArray("outputs");
        live.outputsOk()
                .forEach((name, ok) -> outputs.addObject().put("name", name).put("ok", ok));
        Optional<History> history = live.history();
        history.flatMap(History::span).ifPresent(span -> {
            ObjectNode stored = out.putObject("history")
                    .put("from", ApiJson.time(span.from()))
                    .put("to", ApiJson.time(span.to()));
            history.flatMap(History::thinnedTo).ifPresent(time -> stored.put("thinned_to", ApiJson.time(time)));
        });
        return out;
    }

    static ObjectNode detail(LiveTags.Detail detail, LiveView live) {
        ObjectNode out = ApiJson.object();
        out.set("position", live.json(detail.tag()));
        detail.views().stream()
                .findFirst()
                .ifPresent(seen -> decibels(out.put("payload", seen.payload()), seen.snrDb()));
        ArrayNode links = out.putArray("links");
        for (Observation view : detail.views()) {
            for (Link link : view.links()) {
                ObjectNode each = links.addObject()
                        .put("tx", link.transmitter())
                        .put("rx", view.receiver())
                        .put("range_m", rounded(link.rangeM()));
                decibels(each, link.snrDb());
                link.angleRadians().ifPresent(angle -> each.put("angle_deg", rounded(Math.toDegrees(angle))));
                for (Lobe lobe : link.lobes()) {
                    each.withArray("lobes")
                            .addObject()
                            .put(
                                    "azimuth_deg",
                                    rounded(Math.toDegrees(lobe.direction().azimuthRadians())))
                            .put(
                                    "elevation_deg",
                                    rounded(Math.toDegrees(lobe.direction().elevationRadians())))
                            .put("share", rounded(lobe.share()));
                }
                link.response().ifPresent(response -> response(each.putObject("response"), response));
            }
        }
        return out;
    }

    private static void response(ObjectNode out, LinkResponse response) {
        ArrayNode re = out.put("elements", response.elements()).putArray("re");
        ArrayNode im = out.putArray("im");
        for (int i = 0; i < response.width(); i++) {
            re.add(response.parts()[i]);
            im.add(response.parts()[response.width() + i]);
        }
    }

    /** Writes an SNR to a tenth of a decibel. It is clamped, because JSON has no infinity. */
    private static void decibels(ObjectNode out, double snrDb) {
        out.put("snr_db", Math.round(10 * Math.max(-200, Math.min(200, snrDb))) / 10.0);
    }

    private static ObjectNode radio(ArrayNode list, String id, Point at) {
        ObjectNode out = list.addObject().put("id", id);
        ApiJson.put(out.putObject("position"), at).put("z", rounded(at.z()));
        return out;
    }

    private static void box(ObjectNode out, Area area) {
        ApiJson.put(out.putObject("min"), area.min());
        ApiJson.put(out.putObject("max"), area.max());
    }
}
