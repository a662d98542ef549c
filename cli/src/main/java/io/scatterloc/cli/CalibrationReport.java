package io.scatterloc.cli;

import io.scatterloc.dsp.calibration.Residual;
import io.scatterloc.dsp.calibration.Statistics;
import io.scatterloc.localization.learning.Mounting;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.calibration.Calibration.ChannelResponse;
import io.scatterloc.model.calibration.Surroundings;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.receiver.calibration.Solution;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** What {@code calibrate} prints: the terms that it found, and what they leave unexplained. */
final class CalibrationReport {
    private CalibrationReport() {}

    static void print(Site site, Solution solution, PrintWriter out) {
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
        found.surroundings()
                .ifPresent(learned -> printSurroundings(out, site.transmitters(), learned, solution.mounting()));
        out.println("residuals         packets  phase_deg  range_m");
        solution.carriers().forEach(residual -> printResidual(out, residual));
        unheardTransmitters(site, solution).forEach(id -> out.printf("%-16s  not heard, or too weak%n", id));
        solution.tags().forEach(residual -> printResidual(out, residual));
        solution.unheard().forEach(tag -> out.printf("%-16s  not heard, or too weak%n", tag));
        List<Residual> used = solution.tags().stream().filter(Residual::used).toList();
        if (solution.tags().size() + solution.unheard().size() > 0) {
            out.printf(
                    Locale.ROOT,
                    "Used %d of %d tags. Median residuals: %.1f degrees, %.2f m%n",
                    used.size(),
                    solution.tags().size() + solution.unheard().size(),
                    Statistics.median(used, Residual::phaseDeg),
                    Statistics.median(used, Residual::rangeM));
        }
        solution.warnings().forEach(out::println);
        out.flush();
    }

    static List<String> unheardTransmitters(Site site, Solution solution) {
        return site.transmitters().stream()
                .map(Transmitter::id)
                .filter(id -> solution.carriers().stream().map(Residual::source).noneMatch(id::equals))
                .toList();
    }

    private static void printSurroundings(
            PrintWriter out, List<Transmitter> transmitters, Surroundings learned, Mounting fit) {
        out.printf(
                Locale.ROOT,
                "Learned from %d places in about %.0f regions, with one standard error:%n",
                fit.places().size(),
                fit.regions());
        for (int m = 1; m < fit.phaseRadians().size(); m++) {
            printTerm(out, "phase of element " + m, fit.phaseRadians().get(m), Math.toDegrees(1), "degrees");
        }
        printTerm(out, "turn of the array", fit.turnRadians(), Math.toDegrees(1), "degrees");
        printTerm(out, "stretch of the array", fit.stretch(), 100, "percent");
        for (int tx = 0; tx < transmitters.size(); tx++) {
            printTerm(
                    out,
                    "range bias of " + transmitters.get(tx).id(),
                    fit.rangeBiasM().get(tx),
                    1,
                    "m");
        }
        out.printf(
                Locale.ROOT,
                "Echoes: %+.1f dB against the direct path, decaying over %.1f m%n",
                learned.echoPowerDb(),
                learned.echoDecayM());
        out.printf(
                Locale.ROOT,
                "The links disagree %.1f times as much as those echoes explain. The fit is %s.%n%n",
                fit.disagreement(),
                learned.good() ? "good" : "not good");
    }

    private static void printTerm(PrintWriter out, String name, Mounting.Estimate term, double scale, String unit) {
        out.printf(Locale.ROOT, "  %-26s %8.2f +/- %.2f %s%n", name, scale * term.value(), scale * term.sigma(), unit);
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
