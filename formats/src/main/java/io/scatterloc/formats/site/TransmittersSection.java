package io.scatterloc.formats.site;

import io.scatterloc.formats.loop.LoopedComb;
import io.scatterloc.model.air.Pilots;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Transmitter.Pilot;
import io.scatterloc.model.site.Waveform;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

final class TransmittersSection {
    private static final double MOST_PILOT = 1e9;

    private TransmittersSection() {}

    static List<Value> entries(Value list) {
        return list.list(1, 8, "list 1 to 8 transmitters, each starting with \"- \"");
    }

    /** Reads the transmitters. {@code tones} is 0 if the waveform section has errors. */
    static List<Transmitter> read(List<Value> entries, Waveform waveform, int tones, TransmitterFiles files) {
        Map<String, Value> ids = new HashMap<>();
        List<Transmitter> transmitters = new ArrayList<>();
        for (Value entry : entries) {
            Section in = entry.section();
            Value table = in.get("pilots");
            Value root = in.get("pilot_root");
            Value file = in.get("file");
            if (table.isPresent() && root.isPresent()) {
                root.conflict("give pilot_root or a table of pilots, not both");
            } else if (file.isPresent() && (table.isPresent() || root.isPresent())) {
                (table.isPresent() ? table : root)
                        .conflict("the pilots are taken from the file; give only one of the two");
            }
            Optional<LoopedComb> comb = tones == 0 ? Optional.empty() : files.fit(file, waveform);
            List<Pilot> looped = comb.map(each -> each.pilots(tones)).orElse(List.of());
            if (comb.isPresent()) {
                Pilots.flaw(looped)
                        .ifPresent(flaw -> file.reject("on the site's comb of " + tones + " tones, " + flaw));
            }
            transmitters.add(new Transmitter(
                    in.get("id").id(ids),
                    in.get("position").place(),
                    in.get("offset_hz").number(-1e9, 1e9)
                            + comb.map(each -> Math.rint(each.middleHz(tones))).orElse(0.0),
                    table.isPresent() || file.isPresent() ? 0 : root.integer(0, 1_000_000),
                    table.isPresent() ? pilots(table, tones) : looped,
                    in.get("turn_s").number(0.001, 3600, 0)));
        }
        return transmitters;
    }

    static void write(Transmitter transmitter, boolean heights, YamlWriter out) {
        out.put("id", transmitter.id());
        out.put("position", transmitter.position(), heights);
        out.put("offset_hz", transmitter.offsetHz());
        if (transmitter.pilots().isEmpty()) {
            out.put("pilot_root", transmitter.pilotRoot());
        } else {
            out.putPairs("pilots", transmitter.pilots(), Pilot::re, Pilot::im);
        }
        if (transmitter.turnSeconds() > 0) {
            out.put("turn_s", transmitter.turnSeconds());
        }
    }

    private static List<Pilot> pilots(Value table, int tones) {
        String remedy = "list one value for each of waveform.subcarriers = " + tones + " tones, from the lowest up";
        List<Pilot> pilots = table.list(tones, tones == 0 ? Integer.MAX_VALUE : tones, remedy).stream()
                .map(TransmittersSection::pilot)
                .toList();
        if (!table.isValid()) {
            return List.of();
        }
        Pilots.flaw(pilots)
                .ifPresent(flaw -> table.conflict(flaw + "; leave unused"
                        + " edges out of waveform.subcarriers, and describe every other tone by a wider spacing_hz"));
        return pilots;
    }

    private static Pilot pilot(Value entry) {
        if (!entry.isList()) {
            return new Pilot(entry.number(-MOST_PILOT, MOST_PILOT, "a real number, or [re, im]"), 0);
        }
        List<Value> parts = entry.list(2, 2, "write [re, im]");
        return parts.size() == 2
                ? new Pilot(
                        parts.get(0).number(-MOST_PILOT, MOST_PILOT),
                        parts.get(1).number(-MOST_PILOT, MOST_PILOT))
                : new Pilot(0, 0);
    }
}
