package io.scatterloc.tools.inspection.report;

import io.scatterloc.model.Words;
import io.scatterloc.model.framing.Crc;
import io.scatterloc.model.framing.Framing;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.TagFormat;
import io.scatterloc.model.site.Testbed;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.tools.inspection.Inspection;
import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.inspection.diagnosis.Sites;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The lines of a site file that an inspection changes, or a whole file if it was given none. */
public final class SiteLines {
    private static final String UNSEEN = "  # not measured";

    private SiteLines() {}

    /** Empty if nothing changes. */
    public static String of(Inspection inspection) {
        Site given = inspection.given();
        Site fixed = inspection.fixed();
        if (given == null && fixed.transmitters().isEmpty()) {
            return "";
        }
        StringBuilder yaml = new StringBuilder();
        if (given == null) {
            yaml.append("version: 1\narea: {min: " + point(fixed.area().min()) + ", max: "
                    + point(fixed.area().max()) + "}" + UNSEEN + "\n");
        }
        section(yaml, "waveform:\n", "  ", given, fixed, SiteLines::waveform);
        section(yaml, "tag:\n", "  ", given, fixed, SiteLines::tag);
        section(yaml, "clocks:\n", "  ", given, fixed, SiteLines::clocks);
        transmitters(yaml, given == null ? List.of() : given.transmitters(), fixed.transmitters());
        section(
                yaml,
                "receivers:\n  - id: " + quoted(Sites.receiver(fixed).id()) + "\n",
                "    ",
                given,
                fixed,
                SiteLines::receiver);
        return yaml.toString();
    }

    private static void section(
            StringBuilder yaml,
            String head,
            String indent,
            @Nullable Site given,
            Site fixed,
            Function<Site, List<String>> keys) {
        List<String> lines = new ArrayList<>(keys.apply(fixed));
        if (given != null) {
            lines.removeAll(keys.apply(given));
            lines.replaceAll(line -> line.replace(UNSEEN, ""));
        }
        if (!lines.isEmpty()) {
            yaml.append(head);
            lines.forEach(line -> yaml.append(indent).append(line).append('\n'));
        }
    }

    private static List<String> waveform(Site site) {
        return List.of(
                "center_hz: " + Numbers.plain(site.waveform().centerHz()) + UNSEEN,
                "subcarriers: " + site.waveform().subcarriers(),
                "spacing_hz: " + Numbers.plain(site.waveform().spacingHz()));
    }

    private static List<String> tag(Site site) {
        TagFormat tag = site.tag();
        Framing framing = tag.framing();
        boolean read = !tag.preamble().isEmpty();
        String mark = read ? "" : UNSEEN;
        String confirmed = framing.crc().width() > 0 ? mark : UNSEEN;
        return List.of(
                "shift_hz: " + Numbers.plain(Math.abs(tag.shiftHz())) + UNSEEN,
                "sideband: " + (tag.shiftHz() > 0 ? "upper" : "lower") + UNSEEN,
                "keying: " + Words.of(framing.keying()) + mark,
                "bit_us: " + Numbers.plain(tag.bitSeconds() * 1e6) + mark,
                "line_code: " + Words.of(framing.lineCode()) + confirmed,
                "preamble: "
                        + quoted(read ? tag.preamble() : Testbed.site().tag().preamble()) + confirmed,
                "id_bits: " + tag.idBits() + UNSEEN,
                "payload_bits: " + tag.payloadBits() + UNSEEN,
                "fields: " + framing.fields().stream().map(Words::of).toList() + UNSEEN,
                "bit_order: " + Words.of(framing.bitOrder()) + UNSEEN,
                "byte_order: " + Words.of(framing.byteOrder()) + UNSEEN,
                "delay_ns: " + Numbers.plain(tag.delays().usualNanos()) + UNSEEN,
                "crc: " + crc(framing.crc()) + mark);
    }

    private static String crc(Crc crc) {
        return crc.width() == 0
                ? "none"
                : String.format(
                        Locale.ROOT,
                        "{width: %d, polynomial: 0x%x, start: 0x%x, reflect_in: %b, reflect_out: %b, final_xor: 0x%x}",
                        crc.width(),
                        crc.polynomial(),
                        crc.start(),
                        crc.reflectIn(),
                        crc.reflectOut(),
                        crc.finalXor());
    }

    private static List<String> clocks(Site site) {
        return List.of(
                "transmitter_ppm: " + Numbers.plain(site.clocks().transmitterPpm()),
                "tag_ppm: " + Numbers.plain(site.clocks().tagPpm()),
                "bit_ppm: " + Numbers.plain(site.clocks().bitPpm()));
    }

    private static List<String> receiver(Site site) {
        Receiver receiver = Sites.receiver(site);
        AntennaArray array = receiver.array();
        return List.of(
                "sample_rate_hz: " + Numbers.plain(receiver.sampleRateHz()),
                // These two lines change together, since the offsets are written from the elements' mean.
                "position: " + point(receiver.position()) + UNSEEN + "\n    array: {elements: " + array.elements()
                        + ", " + shape(array)
                        + ", axis_deg: " + Numbers.plain(Math.toDegrees(array.axisRadians())) + ", facing: "
                        + Words.of(array.facing()) + "}" + UNSEEN,
                "carrier_channels: " + receiver.carrierChannels(),
                "backscatter_channels: " + receiver.backscatterChannels(),
                "carrier_spectrum: " + Words.of(receiver.carrierSpectrum()),
                "backscatter_spectrum: " + Words.of(receiver.backscatterSpectrum()));
    }

    private static String shape(AntennaArray array) {
        if (array.isEvenLine()) {
            return "spacing_m: " + Numbers.plain(array.spacingM());
        }
        boolean heights = array.offsetsM().stream().anyMatch(offset -> offset.z() != 0);
        return "offsets_m: "
                + array.offsetsM().stream()
                        .map(offset -> point(offset, heights))
                        .toList();
    }

    /** The whole list, since entries may come and go. */
    private static void transmitters(StringBuilder yaml, List<Transmitter> given, List<Transmitter> fixed) {
        if (given.equals(fixed)) {
            return;
        }
        yaml.append("transmitters:\n");
        for (Transmitter each : fixed) {
            boolean listed = given.stream().anyMatch(old -> old.id().equals(each.id()));
            yaml.append("  - {id: " + quoted(each.id()) + ", position: " + point(each.position()) + ", offset_hz: "
                            + Numbers.plain(each.offsetHz()))
                    .append(each.turnSeconds() > 0 ? ", turn_s: " + Numbers.plain(each.turnSeconds()) : "")
                    .append(each.pilots().isEmpty() ? ", pilot_root: " + each.pilotRoot() : ", pilots: " + table(each))
                    .append(!listed ? "}  # position not measured\n" : given.contains(each) ? "}\n" : "}  # changed\n");
        }
    }

    private static String table(Transmitter transmitter) {
        StringBuilder table = new StringBuilder("[");
        for (int n = 0; n < transmitter.pilots().size(); n++) {
            Transmitter.Pilot pilot = transmitter.pilots().get(n);
            table.append(n == 0 ? "" : ",")
                    .append(n % 8 == 0 ? "\n      " : " ")
                    .append(
                            pilot.im() == 0
                                    ? Numbers.plain(pilot.re())
                                    : "[" + Numbers.plain(pilot.re()) + ", " + Numbers.plain(pilot.im()) + "]");
        }
        return table + "]";
    }

    private static String point(Point point) {
        return point(point, point.z() != 0);
    }

    private static String point(Point point, boolean height) {
        return "[" + Numbers.plain(point.x()) + ", " + Numbers.plain(point.y())
                + (height ? ", " + Numbers.plain(point.z()) : "") + "]";
    }

    private static String quoted(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
