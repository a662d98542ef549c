package io.scatterloc.outputs.api;

import static io.scatterloc.outputs.ApiJson.rounded;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.outputs.ApiJson;
import io.scatterloc.outputs.history.Dwell;
import io.scatterloc.outputs.history.Extent;
import io.scatterloc.outputs.history.HeatMap;
import io.scatterloc.outputs.history.Summaries;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The Moment, Dwell and HeatMap of openapi.yaml. */
final class SummaryDocuments {
    private SummaryDocuments() {}

    static ObjectNode moment(Instant at, Summaries.Moment moment) {
        ObjectNode out = ApiJson.object()
                .put("time", ApiJson.time(at))
                .put("recorded", moment.recorded())
                .put("thinned", moment.thinned());
        moment.previous().ifPresent(time -> out.put("previous", ApiJson.time(time)));
        moment.next().ifPresent(time -> out.put("next", ApiJson.time(time)));
        return out;
    }

    static ObjectNode dwell(Dwell dwell) {
        ObjectNode out = head(dwell.extent());
        ArrayNode zones = out.putArray("zones");
        dwell.stays().stream()
                .collect(Collectors.groupingBy(Dwell.Stay::zone, LinkedHashMap::new, Collectors.toList()))
                .values()
                .forEach(stays -> zone(zones.addObject(), stays));
        return out;
    }

    private static void zone(ObjectNode out, List<Dwell.Stay> stays) {
        ArrayNode tags = out.put("zone", stays.get(0).zone())
                .put("zone_name", stays.get(0).zoneName())
                .put("visits", stays.stream().mapToLong(Dwell.Stay::visits).sum())
                .put(
                        "dwell_s",
                        rounded(stays.stream().mapToDouble(Dwell.Stay::seconds).sum()))
                .putArray("tags");
        for (Dwell.Stay stay : stays) {
            ObjectNode tag = tags.addObject().put("tag", stay.tag());
            stay.name().ifPresent(name -> tag.put("name", name));
            tag.put("visits", stay.visits())
                    .put("dwell_s", rounded(stay.seconds()))
                    .put("longest_s", rounded(stay.longestSeconds()))
                    .put("unrecorded_s", rounded(stay.unrecordedSeconds()))
                    .put("open", stay.open());
        }
    }

    static ObjectNode heatMap(HeatMap map) {
        ObjectNode out = head(map.extent()).put("cell_m", map.cellM()).put("sampled_share", map.sampledShare());
        ArrayNode cells = out.putArray("cells");
        map.cells()
                .forEach(cell -> cells.addObject()
                        .put("x", rounded(cell.x()))
                        .put("y", rounded(cell.y()))
                        .put("seconds", rounded(cell.seconds())));
        return out;
    }

    private static ObjectNode head(Optional<Extent> extent) {
        ObjectNode out = ApiJson.object();
        extent.ifPresent(span -> out.put("from", ApiJson.time(span.from())).put("to", ApiJson.time(span.to())));
        return out.put("recorded_s", rounded(extent.map(Extent::recordedSeconds).orElse(0.0)));
    }
}
