package io.scatterloc.model.site.file;

import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Transmitter.Pilot;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

final class TransmittersSection {
    /** The receiver divides by the pilots, so a weak one brings its noise in. */
    private static final double MOST_POWER_RATIO = 100;

    private static final double MOST_PILOT = 1e9;

    private TransmittersSection() {}

    /** Takes 0 tones if their number was wrong. */
    static List<Transmitter> read(Value list, int tones) {
        Map<String, Value> ids = new HashMap<>();
        List<Transmitter> transmitters = new ArrayList<>();
        for (Value entry : list.list(1, 8, "list 1 to 8 transmitters, each starting with \"- \"")) {
            Section in = entry.section();
            Value table = in.get("pilots");
            Value root = in.get("pilot_root");
            if (table.isPresent() && root.isPresent()) {
                root.conflict("give pilot_root or a table of pilots, not both");
            }
            transmitters.add(new Transmitter(
                    in.get("id").id(ids),
                    in.get("position").place(),
                    in.get("offset_hz").number(-1e9, 1e9),
                    table.isPresent() ? 0 : root.integer(0, 1_000_000),
                    table.isPresent() ? pilots(table, tones) : List.of(),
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
        DoubleSummaryStatistics used = pilots.stream()
                .mapToDouble(Pilot::power)
                .filter(power -> power > 0)
                .summaryStatistics();
        long neighbours = IntStream.range(1, pilots.size())
                .filter(n -> pilots.get(n - 1).power() > 0 && pilots.get(n).power() > 0)
                .count();
        if (neighbours < Math.max(3, pilots.size() / 2)) {
            table.conflict("too many tones are unused: at least half must be used together with the next; leave unused"
                    + " edges out of waveform.subcarriers, and describe every other tone by a wider spacing_hz");
        } else if (used.getMax() > MOST_POWER_RATIO * used.getMin()) {
            table.conflict("its weakest tone is more than 20 dB under its strongest; write 0 for an unused tone");
        }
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
