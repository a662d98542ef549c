package io.scatterloc.outputs.inventory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.result.Position;
import io.scatterloc.model.result.TagEvent;
import io.scatterloc.model.result.Whereabouts;
import io.scatterloc.model.service.Services;
import io.scatterloc.model.service.Zone;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.outputs.FixField;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** All that is remembered of one tag. Packets say where it is, and events alone say which of its visits are open. */
final class KnownTag {
    private static final List<FixField> SHOWN =
            List.of(FixField.X, FixField.Y, FixField.Z, FixField.RADIUS, FixField.MOVING);

    final String tag;
    final Reception reception = new Reception();

    /** Those of the latest position. They stay when the tag falls silent, since that is where to look for it. */
    List<String> zones = List.of();

    @Nullable
    Position position;

    @Nullable
    String payload;

    /** The zones that it has entered and not left. */
    final Set<String> entered = new TreeSet<>();

    boolean appeared;
    boolean moved;

    @Nullable
    TagEvent lastEvent;

    KnownTag(String tag) {
        this.tag = tag;
    }

    void place(Position latest, List<String> inside) {
        position = new Position(latest.time(), tag, latest.track(), latest.track(), latest.calibrated());
        zones = inside;
    }

    /** Taking the same event twice in a row changes nothing. */
    void apply(TagEvent event) {
        lastEvent = event;
        switch (event.kind()) {
            case APPEAR -> {}
            case ENTER -> event.zone().ifPresent(entered::add);
            case EXIT -> event.zone().ifPresent(entered::remove);
            case MOVE -> moved = true;
            case REST -> moved = false;
            case SILENT -> {
                entered.clear();
                moved = false;
            }
        }
        appeared = event.kind() != TagEvent.Kind.SILENT;
        if (reception.time == null) {
            reception.time = event.time();
        }
    }

    /** Empty unless the tag has appeared, and has not fallen silent since. */
    Optional<Whereabouts> whereabouts() {
        if (!appeared || lastEvent == null) {
            return Optional.empty();
        }
        List<String> open = List.copyOf(entered);
        return Optional.of(
                position == null || position.time().isBefore(lastEvent.time())
                        ? new Whereabouts(tag, lastEvent.time(), lastEvent.position(), open, moved)
                        : new Whereabouts(tag, position.time(), position.track().position(), open, moved));
    }

    TagCondition condition(Services services, Instant now) {
        if (reception.time == null) {
            return TagCondition.NEVER_HEARD;
        }
        if (reception.time.plus(services.events().silence()).isBefore(now)) {
            return TagCondition.SILENT;
        }
        return reception.snrDb < services.inventory().weakSnrDb() ? TagCondition.WEAK : TagCondition.HEARD;
    }

    /** The form of the API and of MQTT. Names, zones and payload fields are those of the site file as it now is. */
    ObjectNode json(Services services, Instant now) {
        ObjectNode out = ApiJson.object()
                .put("tag", tag)
                .put("name", services.tagNames().get(tag))
                .put("state", condition(services, now).label())
                .put("time", reception.time == null ? null : ApiJson.time(reception.time))
                .put("position_time", position == null ? null : ApiJson.time(position.time()));
        for (FixField field : SHOWN) {
            if (position != null && field.known().test(position.track())) {
                ApiJson.put(out, field, position.track());
            } else {
                out.putNull(field.key());
            }
        }
        out.put("calibrated", position == null ? null : Boolean.valueOf(position.calibrated()));
        zones.stream()
                .filter(id -> services.zones().stream().map(Zone::id).anyMatch(id::equals))
                .forEach(out.putArray("zones")::add);
        out.put("snr_db", known(Math.rint(10 * reception.snrDb) / 10))
                .put("packets_per_s", known(1 / reception.intervalSeconds))
                .put("payload", payload)
                .putObject("values");
        return payload == null ? out : ApiJson.putValues(out, services.payload().decode(payload));
    }

    private static @Nullable Double known(double value) {
        return Double.isFinite(value) ? ApiJson.rounded(value) : null;
    }
}
