package io.scatterloc.model.site.file;

import io.scatterloc.model.site.Transmitter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

final class TransmittersSection {
    private TransmittersSection() {}

    static List<Transmitter> read(Value list) {
        Map<String, Value> ids = new HashMap<>();
        List<Transmitter> transmitters = new ArrayList<>();
        for (Value entry : list.list(1, 8, "list 1 to 8 transmitters, each starting with \"- \"")) {
            Section in = entry.section();
            transmitters.add(new Transmitter(
                    in.get("id").id(ids),
                    in.get("position").place(),
                    in.get("offset_hz").number(-1e9, 1e9),
                    in.get("pilot_root").integer(0, 1_000_000)));
        }
        return transmitters;
    }

    static void write(Transmitter transmitter, boolean heights, YamlWriter out) {
        out.put("id", transmitter.id());
        out.put("position", transmitter.position(), heights);
        out.put("offset_hz", transmitter.offsetHz());
        out.put("pilot_root", transmitter.pilotRoot());
    }
}
