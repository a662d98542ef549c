package io.scatterloc.cli;

import io.scatterloc.dsp.calibration.Solution;
import io.scatterloc.dsp.calibration.Solution.Residual;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Calibration.ChannelResponse;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** What {@code calibrate} prints: the terms that it found, and what they leave unexplained. */
final class CalibrationReport {
    private CalibrationReport() {}

    static void print(Solution solution, PrintWriter out) {
        Calibration found = solution.calibration();
        out.println("channel  band         gain_db  phase_deg  delay_ns  ripple_db  ripple_deg");
        printBand(
                out,
                "carrier",
                found.madeFor().carrierChannels(),
                found.fixed().carrier(),
                found.phases().carrierDeg());
        printBand(
                out,
                "backscatter",
                found.madeFor().backscatterChannels(),
                found.fixed().backscatter(),
                found.phases().backscatterDeg());
        out.printf(Locale.ROOT, "Band delay: %.2f ns%n%n", found.fixed().bandDelayNs());
        out.println("residuals         packets  phase_deg  range_m");
        solution.carriers().forEach(residual -> printResidual(out, residual));
        solution.tags().forEach(residual -> printResidual(out, residual));
        solution.unheard().forEach(tag -> out.printf("%-16s  not heard, or too weak%n", tag));
        out.printf(
                Locale.ROOT,
                "Used %d of %d tags. Median residuals: %.1f degrees, %.2f m%n",
                solution.tags().stream().filter(Residual::used).count(),
                solution.tags().size() + solution.unheard().size(),
                solution.phaseResidualDeg(),
                solution.rangeResidualM());
        out.flush();
    }

    private static void printBand(
            PrintWriter out,
            String band,
            List<Integer> numbers,
            List<ChannelResponse> channels,
            List<Double> phasesDeg) {
        for (int m = 0; m < channels.size(); m++) {
            ChannelResponse channel = channels.get(m);
            out.printf(
                    Locale.ROOT,
                    "%7d  %-11s %8.2f %10.1f %9.2f %10.2f %11.1f%n",
                    numbers.get(m),
                    band,
                    channel.gainDb(),
                    phasesDeg.get(m),
                    channel.delayNs(),
                    span(channel.rippleDb()),
                    span(channel.rippleDeg()));
        }
    }

    private static void printResidual(PrintWriter out, Residual residual) {
        out.printf(
                Locale.ROOT,
                "%-16s %8d %10.1f %8s%s%n",
                residual.source(),
                residual.packets(),
                residual.phaseDeg(),
                Double.isNaN(residual.rangeM()) ? "-" : String.format(Locale.ROOT, "%.2f", residual.rangeM()),
                residual.used() ? "" : "  left out: check its place and its line of sight");
    }

    /** Peak to peak. */
    private static double span(List<Double> values) {
        var statistics = values.stream().mapToDouble(Double::doubleValue).summaryStatistics();
        return statistics.getMax() - statistics.getMin();
    }
}
