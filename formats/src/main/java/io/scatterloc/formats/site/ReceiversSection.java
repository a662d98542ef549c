package io.scatterloc.formats.site;

import io.scatterloc.model.site.CentredArray;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Spectrum;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

final class ReceiversSection {
    private static final int MAX_CHANNEL = 63;

    private ReceiversSection() {}

    static List<Receiver> read(Value list) {
        Map<String, Value> ids = new HashMap<>();
        List<Receiver> receivers = new ArrayList<>();
        for (Value entry : list.list(1, 64, "list 1 to 64 receivers, each starting with \"- \"")) {
            Section in = entry.section();
            CentredArray antennas =
                    ArraySection.read(in.section("array"), in.get("position").place());
            int elements =
                    ArraySection.counted(in.section("array")) ? antennas.array().elements() : 0;
            Set<Integer> used = new HashSet<>();
            receivers.add(new Receiver(
                    in.get("id").id(ids),
                    antennas.centre(),
                    in.get("sample_rate_hz").number(1e4, 1e10),
                    antennas.array(),
                    channels(in.get("carrier_channels"), elements, used),
                    channels(in.get("backscatter_channels"), elements, used),
                    in.get("carrier_spectrum").choice(Spectrum.NORMAL),
                    in.get("backscatter_spectrum").choice(Spectrum.NORMAL)));
        }
        return receivers;
    }

    static void write(Receiver receiver, boolean heights, YamlWriter out) {
        out.put("id", receiver.id());
        out.put("position", receiver.position(), heights);
        out.put("sample_rate_hz", receiver.sampleRateHz());
        ArraySection.write(receiver.array(), out.section("array"));
        out.put("carrier_channels", receiver.carrierChannels());
        out.put("backscatter_channels", receiver.backscatterChannels());
        out.put("carrier_spectrum", receiver.carrierSpectrum());
        out.put("backscatter_spectrum", receiver.backscatterSpectrum());
    }

    /** @param elements 0 if the number given was wrong */
    private static List<Integer> channels(Value list, int elements, Set<Integer> used) {
        List<Value> entries = elements == 0
                ? list.list(1, Integer.MAX_VALUE, "list one channel for each element, such as [0, 1, 2, 3]")
                : list.list(elements, elements, "list one channel for each element; array.elements is " + elements);
        List<Integer> channels = new ArrayList<>();
        for (Value entry : entries) {
            int channel = entry.integer(0, MAX_CHANNEL);
            if (entry.isValid() && !used.add(channel)) {
                entry.reject("this channel is listed twice; each element needs two channels of its own");
            }
            channels.add(channel);
        }
        return channels;
    }
}
