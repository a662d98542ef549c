package io.scatterloc.tools.inspection.report;

import io.scatterloc.model.site.Transmitter;
import io.scatterloc.tools.inspection.Inspection;
import io.scatterloc.tools.inspection.burst.Activity;
import io.scatterloc.tools.inspection.burst.Burst;
import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.inspection.comb.Comb;
import io.scatterloc.tools.inspection.diagnosis.Placement;
import io.scatterloc.tools.inspection.spectrum.ChannelSpectrum;
import io.scatterloc.tools.report.Plot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** The report's pictures. */
final class Plots {
    private static final int MOST_POINTS = 1000;

    private Plots() {}

    /** On one scale, so that the channels can be compared. */
    static List<Plot> spectra(Inspection inspection) {
        List<ChannelSpectrum> live =
                inspection.channels().stream().filter(each -> !each.dead()).toList();
        DoubleSummaryStatistics all = live.stream()
                .flatMap(each -> each.spectrumDbfs().stream())
                .mapToDouble(each -> each)
                .summaryStatistics();
        double spanMhz = inspection.rateHz() / 1e6;
        return live.stream()
                .map(each -> new Plot(
                                "Channel " + each.index() + (each.carrier() ? ": carrier" : ""),
                                "from the tuned frequency (MHz)",
                                "dBFS")
                        .curve(-spanMhz / 2, spanMhz / each.spectrumDbfs().size(), each.spectrumDbfs())
                        .including(all.getMin())
                        .including(all.getMax()))
                .toList();
    }

    static List<Plot> combs(Inspection inspection) {
        if (inspection.combs().isEmpty()) {
            return List.of();
        }
        Plot tones = new Plot("Tones of each comb", "from the centre (MHz)", "dBFS");
        Plot places = new Plot("Comb offsets, seen and configured", "offset (kHz)", "row of the table").including(0);
        for (Placement each : inspection.combs()) {
            Comb comb = each.comb();
            int[] seen =
                    IntStream.range(0, comb.tones().size()).filter(comb::has).toArray();
            tones.dots(
                    each.transmitter().id(),
                    Arrays.stream(seen)
                            .mapToDouble(n -> (comb.lowestHz() + n * comb.spacingHz()) / 1e6)
                            .toArray(),
                    Arrays.stream(seen)
                            .mapToDouble(n -> Numbers.decibels(comb.power(n)))
                            .toArray());
        }
        List<String> rows = Tables.transmitterIds(inspection);
        places.dots(
                "seen",
                inspection.combs().stream()
                        .mapToDouble(each -> each.offsetHz() / 1e3)
                        .toArray(),
                inspection.combs().stream()
                        .mapToDouble(each -> rows.indexOf(each.transmitter().id()) + 1)
                        .toArray());
        List<Transmitter> listed = Tables.listed(inspection);
        places.dots(
                "in the site file",
                listed.stream().mapToDouble(each -> each.offsetHz() / 1e3).toArray(),
                listed.stream()
                        .mapToDouble(each -> rows.indexOf(each.id()) + 0.85)
                        .toArray());
        return List.of(tones, places);
    }

    static List<Plot> bursts(Inspection inspection) {
        List<Plot> plots = new ArrayList<>();
        Activity activity = inspection.activity();
        double floor = activity.floor();
        if (floor > 0) {
            List<Double> powers = activity.powers();
            int step = 1 + powers.size() / MOST_POINTS;
            List<Double> peaks = IntStream.range(0, powers.size() / step)
                    .mapToObj(i -> Math.max(
                            0, Numbers.decibels(Collections.max(powers.subList(i * step, (i + 1) * step)) / floor)))
                    .toList();
            plots.add(new Plot("Power on the combs in the backscatter band", "time (ms)", "dB over the quietest")
                    .curve(0, 1e3 * step * activity.strideSeconds(), peaks)
                    .including(0)
                    .including(10));
        }
        List<Burst> bursts = inspection.bursts();
        if (!bursts.isEmpty()) {
            Burst first = Burst.alike(bursts).get(0);
            double[] startsMs = bursts.stream()
                    .mapToDouble(each -> 1e3 * each.startSeconds())
                    .toArray();
            int chipsPerBit = inspection.reading().code().chipsPerBit();
            plots.add(new Plot("One burst, separated from the others", "from its start (ms)", "amplitude")
                    .curve(1e3 * first.waveformStartSeconds(), 1e3 * first.frameSeconds(), first.waveform()));
            plots.add(new Plot("Length of each burst read", "start (ms)", "ms")
                    .dots(
                            "",
                            startsMs,
                            bursts.stream()
                                    .mapToDouble(each -> 1e3 * each.seconds())
                                    .toArray())
                    .including(0));
            plots.add(new Plot("Bit rate of each burst read", "start (ms)", "kbit/s")
                    .dots(
                            "",
                            startsMs,
                            bursts.stream()
                                    .mapToDouble(each -> 1e-3 / chipsPerBit / each.chipSeconds())
                                    .toArray())
                    .including(0));
        }
        return plots;
    }
}
