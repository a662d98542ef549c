package io.scatterloc.tools.inspection.report;

import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.tools.inspection.Inspection;
import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.inspection.diagnosis.Sites;
import io.scatterloc.tools.inspection.diagnosis.Trial;
import io.scatterloc.tools.inspection.spectrum.ChannelSpectrum;
import io.scatterloc.tools.report.Table;
import java.util.List;
import java.util.stream.Stream;

/** The report's tables. */
final class Tables {
    private Tables() {}

    static Table channels(Inspection inspection) {
        Table table = new Table(
                List.of("channel", "configured", "holds"), List.of("level (dBFS)", "clipped (%)", "steady lines"));
        Site given = inspection.given();
        for (ChannelSpectrum channel : inspection.channels()) {
            table.add(
                    List.of(
                            String.valueOf(channel.index()),
                            given == null ? "" : role(Sites.receiver(given), channel.index()),
                            channel.dead() ? "nothing" : channel.carrier() ? "carrier" : "no carrier"),
                    List.of(
                            channel.dead() ? "" : Numbers.fixed(channel.levelDbfs(), 1),
                            Numbers.fixed(100 * channel.clippedShare(), 2),
                            String.valueOf(channel.lines())));
        }
        return table;
    }

    private static String role(Receiver receiver, int channel) {
        return receiver.carrierChannels().contains(channel)
                ? "carrier"
                : receiver.backscatterChannels().contains(channel) ? "backscatter" : "";
    }

    static List<Transmitter> listed(Inspection inspection) {
        Site given = inspection.given();
        return given == null ? List.of() : given.transmitters();
    }

    static List<String> transmitterIds(Inspection inspection) {
        return Stream.concat(listed(inspection).stream(), inspection.fixed().transmitters().stream())
                .map(Transmitter::id)
                .distinct()
                .toList();
    }

    static Table combs(Inspection inspection) {
        Table table = new Table(
                List.of("transmitter", "configured", "seen"),
                List.of("tones", "tone (dBFS)", "clock (ppm)", "pilot fit"));
        for (String id : transmitterIds(inspection)) {
            String configured = listed(inspection).stream()
                    .filter(each -> each.id().equals(id))
                    .map(Tables::describe)
                    .findFirst()
                    .orElse("");
            inspection.combs().stream()
                    .filter(each -> each.transmitter().id().equals(id))
                    .findFirst()
                    .ifPresentOrElse(
                            seen -> table.add(
                                    List.of(id, configured, describe(seen.transmitter())),
                                    List.of(
                                            String.valueOf(seen.comb().tones().size()),
                                            Numbers.fixed(
                                                    Numbers.decibels(seen.comb().typicalPower()), 1),
                                            Numbers.fixed(
                                                    seen.clockPpm(
                                                            inspection.fixed().waveform()),
                                                    2),
                                            Numbers.fixed(seen.fit(), 2))),
                            () -> table.add(List.of(id, configured, unseen(inspection, id)), List.of("", "", "", "")));
        }
        return table;
    }

    private static String unseen(Inspection inspection, String id) {
        boolean waiting = inspection.fixed().transmitters().stream()
                .anyMatch(each -> each.id().equals(id) && each.turnSeconds() > 0);
        return inspection.after().locked().contains(id)
                ? "faint or brief, but locks"
                : waiting ? "no turn in this time" : "no";
    }

    private static String describe(Transmitter transmitter) {
        return Numbers.plain(transmitter.offsetHz()) + " Hz, "
                + (transmitter.pilots().isEmpty() ? "root " + transmitter.pilotRoot() : "table");
    }

    static Table trials(Inspection inspection) {
        Table table = new Table(List.of("site"), List.of("transmitters locked", "failed readings", "packets", "tags"));
        for (Inspection.Step step : inspection.steps()) {
            Trial trial = step.trial();
            if (trial.refusal().isEmpty()) {
                table.add(
                        List.of(step.name()),
                        Stream.<Number>of(trial.locked().size(), trial.crcFailures(), trial.packets(), trial.tags())
                                .map(String::valueOf)
                                .toList());
            } else {
                table.add(List.of(step.name() + " (cannot run)"), List.of("", "", "", ""));
            }
        }
        return table;
    }
}
