package io.scatterloc.formats.site;

import io.scatterloc.model.site.RadioSettings;
import io.scatterloc.model.site.Receiver;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

final class RadioSection {
    private static final Pattern ARGS = Pattern.compile("(?=.*\\w=\\w)[ -~]+");
    private static final Pattern NAME = Pattern.compile("[\\w/-]{1,32}");
    private static final Pattern SUBDEV = Pattern.compile("\\w+:\\w+( +\\w+:\\w+){0,63}");
    private static final int MAX_CHANNEL = 63;
    /** Wider than any USRP's range, which the driver checks on the radio. */
    private static final double MAX_GAIN_DB = 100;

    private RadioSection() {}

    /** @param entries the file's receivers, from which {@code receivers} were read */
    static Map<String, RadioSettings> read(List<Value> entries, List<Receiver> receivers) {
        Map<String, RadioSettings> radios = new HashMap<>();
        for (int i = 0; i < entries.size(); i++) {
            Section in = entries.get(i).section();
            if (in.get("radio").isPresent()) {
                boolean known = in.get("carrier_channels").isValid()
                        && in.get("backscatter_channels").isValid();
                Receiver receiver = receivers.get(i);
                radios.put(receiver.id(), radio(in.section("radio"), known ? receiver.channelCount() : 0));
            }
        }
        return radios;
    }

    static void write(RadioSettings radio, YamlWriter out) {
        out.put("args", radio.args());
        if (radio.masterClockHz() > 0) {
            out.put("master_clock_hz", radio.masterClockHz());
        }
        out.put("clock_source", radio.clockSource());
        out.put("time_source", radio.timeSource());
        if (!radio.subdev().isEmpty()) {
            out.put("subdev", radio.subdev());
        }
        if (!radio.antennas().isEmpty()) {
            out.putTexts("antennas", radio.antennas());
        }
        out.put("channels", radio.channels());
        if (!radio.gainsDb().isEmpty()) {
            out.putNumbers("gain_db", radio.gainsDb());
        }
        if (radio.streamers() > 0) {
            out.put("streamers", radio.streamers());
        }
    }

    /** @param streamChannels 0 if the receiver's channel lists are wrong */
    private static RadioSettings radio(Section in, int streamChannels) {
        String source = "write one of the radio's sources, such as internal, external or gpsdo";
        return new RadioSettings(
                in.get("args")
                        .text(
                                ARGS,
                                "write UHD's device arguments, such as \"type=x4xx,addr=192.168.10.2\";"
                                        + " there is no default, so that the network is never searched"),
                in.get("master_clock_hz").number(1e4, 1e10, 0),
                in.get("clock_source").text(NAME, source, "internal"),
                in.get("time_source").text(NAME, source, "internal"),
                in.get("subdev").text(SUBDEV, "write UHD's subdevice list, such as \"A:0 A:1 B:0 B:1\"", ""),
                antennas(in.get("antenna"), in.get("antennas"), streamChannels),
                channels(in.get("channels"), streamChannels),
                gainsDb(in.get("gain_db"), streamChannels),
                in.get("streamers").integer(1, streamChannels == 0 ? MAX_CHANNEL + 1 : streamChannels, 0));
    }

    private static List<Double> gainsDb(Value gain, int streamChannels) {
        if (!gain.isPresent()) {
            return List.of();
        }
        if (!gain.isList()) {
            return Collections.nCopies(streamChannels, gain.number(-MAX_GAIN_DB, MAX_GAIN_DB));
        }
        return oneEach(gain, streamChannels, "gain").stream()
                .map(entry -> entry.number(-MAX_GAIN_DB, MAX_GAIN_DB))
                .toList();
    }

    private static List<String> antennas(Value all, Value each, int streamChannels) {
        String remedy = "write the name of an antenna port, such as RX1 or TX/RX0";
        if (!each.isPresent()) {
            return all.isPresent() ? Collections.nCopies(streamChannels, all.text(NAME, remedy)) : List.of();
        }
        if (all.isPresent()) {
            all.reject("give antenna for all channels or antennas for each, not both");
        }
        return oneEach(each, streamChannels, "antenna port").stream()
                .map(entry -> entry.text(NAME, remedy))
                .toList();
    }

    private static List<Integer> channels(Value list, int streamChannels) {
        if (!list.isPresent()) {
            return IntStream.range(0, streamChannels).boxed().toList();
        }
        Set<Integer> used = new HashSet<>();
        List<Integer> channels = new ArrayList<>();
        for (Value entry : oneEach(list, streamChannels, "radio channel")) {
            int channel = entry.integer(0, MAX_CHANNEL);
            if (entry.isValid() && !used.add(channel)) {
                entry.reject("this radio channel is listed twice; each stream channel needs its own");
            }
            channels.add(channel);
        }
        return channels;
    }

    private static List<Value> oneEach(Value list, int streamChannels, String what) {
        return streamChannels == 0
                ? list.list(1, Integer.MAX_VALUE, "list one " + what + " for each stream channel")
                : list.list(
                        streamChannels,
                        streamChannels,
                        "list one " + what + " for each of the " + streamChannels + " stream channels");
    }
}
