package io.scatterloc.receiver.archive;

import com.fasterxml.jackson.databind.JsonNode;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a segment's header says of its site, under the names in the site file, so that a difference can be named. */
final class SiteFacts {
    private SiteFacts() {}

    /** The settings that shaped the responses. An archive means nothing under others. */
    static Map<String, String> signal(Site site, Receiver receiver) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("waveform.center_hz", number(site.waveform().centerHz()));
        facts.put("waveform.subcarriers", number(site.waveform().subcarriers()));
        facts.put("waveform.spacing_hz", number(site.waveform().spacingHz()));
        facts.put("tag.shift_hz", number(site.tag().shiftHz()));
        facts.put("tag.id_bits", number(site.tag().idBits()));
        facts.put("tag.payload_bits", number(site.tag().payloadBits()));
        facts.put(
                "transmitters",
                site.transmitters().stream().map(Transmitter::id).toList().toString());
        site.transmitters().forEach(tx -> facts.put(tx.id() + ".offset_hz", number(tx.offsetHz())));
        facts.put("sample_rate_hz", number(receiver.sampleRateHz()));
        facts.put("array.elements", number(receiver.array().elements()));
        facts.put("carrier_channels", receiver.carrierChannels().toString());
        facts.put("backscatter_channels", receiver.backscatterChannels().toString());
        return facts;
    }

    /** The survey, which reanalysis may correct. */
    static Map<String, String> geometry(Site site, Receiver receiver) {
        Map<String, String> facts = new LinkedHashMap<>();
        site.transmitters().forEach(tx -> facts.put(tx.id() + ".position", point(tx.position())));
        facts.put("the receiver's position", point(receiver.position()));
        AntennaArray array = receiver.array();
        // Every segment states a spacing, so a change between a line and another shape shows there.
        facts.put("array.spacing_m", array.isEvenLine() ? number(array.spacingM()) : "uneven");
        if (!array.isEvenLine()) {
            facts.put(
                    "array.offsets_m",
                    array.offsetsM().stream().map(SiteFacts::point).toList().toString());
        }
        facts.put("array.axis_deg", number(Math.toDegrees(array.axisRadians())));
        return facts;
    }

    /** A phrase for each fact that both state, and state otherwise. */
    static List<String> differences(JsonNode then, Map<String, String> now) {
        return now.entrySet().stream()
                .filter(fact -> then.has(fact.getKey())
                        && !then.get(fact.getKey()).asText().equals(fact.getValue()))
                .map(fact -> fact.getKey() + " was " + then.get(fact.getKey()).asText() + " and is " + fact.getValue())
                .toList();
    }

    private static String point(Point at) {
        return List.of(number(at.x()), number(at.y()), number(at.z())).toString();
    }

    private static String number(double value) {
        return new BigDecimal(value)
                .setScale(6, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }
}
