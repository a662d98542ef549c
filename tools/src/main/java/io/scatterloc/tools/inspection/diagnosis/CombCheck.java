package io.scatterloc.tools.inspection.diagnosis;

import io.scatterloc.model.air.Pilots;
import io.scatterloc.model.site.ClockTolerance;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Spectrum;
import io.scatterloc.model.site.Waveform;
import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.inspection.comb.Comb;
import io.scatterloc.tools.inspection.comb.Grid;
import io.scatterloc.tools.inspection.diagnosis.Finding.Cause;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/**
 * Holds the waveform and the transmitters against the combs that were seen.
 *
 * @param placements each comb, the right way round, with its transmitter in the proposed site
 */
public record CombCheck(Proposal proposal, List<Placement> placements) {
    /** The spacing's error is read to about this. */
    private static final double CLOCK_EVIDENCE_PPM = 1;

    /** Takes at least one comb, as it lies in the samples. */
    public static CombCheck of(Site given, List<Comb> seen, Set<String> locked, double seconds) {
        List<Finding> findings = new ArrayList<>();
        Site site = withWaveform(given, seen, findings);
        List<Comb> mirror = seen.stream()
                .map(Comb::mirrored)
                .sorted(Comparator.comparingDouble(Comb::lowestHz))
                .toList();
        boolean normal = Sites.receiver(site).carrierSpectrum() == Spectrum.NORMAL;
        TransmitterMatch match = new TransmitterMatch(site, normal ? seen : mirror, locked, seconds);
        TransmitterMatch other = new TransmitterMatch(site, normal ? mirror : seen, Set.of(), seconds);
        if (other.agreement == match.agreement
                ? clocksDisagree(match, site.waveform())
                : other.agreement > match.agreement) {
            findings.add(new Finding(
                    Cause.MIRRORED_SPECTRUM,
                    normal
                            ? "The carrier band's spectrum is mirrored: I and Q are exchanged, or Q is negated."
                            : "The carrier band's spectrum is not mirrored, though the site file says so."));
            site = Sites.mirrored(site, true, false);
            match = other;
        }
        findings.addAll(match.findings);
        site = site.withTransmitters(match.transmitters);
        return new CombCheck(new Proposal(withClocks(site, match.placements, findings), findings), match.placements);
    }

    private static Site withClocks(Site site, List<Placement> placements, List<Finding> findings) {
        ToDoubleFunction<Placement> ppm = each -> Math.abs(each.clockPpm(site.waveform()));
        Placement worst =
                placements.stream().max(Comparator.comparingDouble(ppm)).orElse(null);
        if (worst == null || ppm.applyAsDouble(worst) <= 1.05 * site.clocks().transmitterPpm() + 0.1) {
            return site;
        }
        double wanted = Math.min(ClockTolerance.MOST_PPM, Math.ceil(1.1 * ppm.applyAsDouble(worst)));
        findings.add(new Finding(
                Cause.CLOCKS,
                "The clock of " + worst.transmitter().id() + " is " + Numbers.fixed(ppm.applyAsDouble(worst), 1)
                        + " ppm from the receiver's, more than the "
                        + Numbers.plain(site.clocks().transmitterPpm())
                        + " that clocks.transmitter_ppm allows. Set it to " + Numbers.plain(wanted) + "."));
        return site.withClocks(site.clocks().withTransmitterPpm(wanted));
    }

    /** One clock moves a comb and stretches it by the same ppm. In a mirrored spectrum the two have opposite signs. */
    private static boolean clocksDisagree(TransmitterMatch match, Waveform waveform) {
        double same = 0;
        double opposite = 0;
        for (Placement each : match.placements) {
            double stretchPpm = 1e6 * (each.comb().spacingHz() / waveform.spacingHz() - 1);
            same += Math.pow(stretchPpm - each.clockPpm(waveform), 2);
            opposite += Math.pow(stretchPpm + each.clockPpm(waveform), 2);
        }
        return same > 4 * opposite + CLOCK_EVIDENCE_PPM * CLOCK_EVIDENCE_PPM;
    }

    private static Site withWaveform(Site site, List<Comb> seen, List<Finding> findings) {
        Waveform old = site.waveform();
        double measuredHz = Numbers.median(seen.stream().mapToDouble(Comb::spacingHz));
        double spacingHz = Math.abs(measuredHz / old.spacingHz() - 1) < 2e-6 * Grid.MOST_PPM
                ? old.spacingHz()
                : Grid.spacingHz(measuredHz, Sites.receiver(site).sampleRateHz());
        boolean known = site.transmitters().stream()
                .map(each -> new Pilots(old, each).usedTones())
                .anyMatch(used ->
                        seen.stream().anyMatch(comb -> comb.tones().size() == used[used.length - 1] - used[0] + 1));
        int tones = known
                ? old.subcarriers()
                : seen.stream().mapToInt(comb -> comb.tones().size()).max().orElseThrow();
        Waveform waveform = new Waveform(old.centerHz(), tones, spacingHz);
        if (waveform.equals(old)) {
            return site;
        }
        findings.add(new Finding(
                Cause.WAVEFORM,
                "The combs have " + tones + " tones " + Numbers.plain(spacingHz) + " Hz apart, and the site file says "
                        + old.subcarriers() + " tones " + Numbers.plain(old.spacingHz()) + " Hz apart."));
        // A table of another length says nothing any more.
        return site.withWaveform(waveform)
                .withTransmitters(site.transmitters().stream()
                        .map(each -> tones == old.subcarriers() ? each : each.withPilots(each.pilotRoot(), List.of()))
                        .toList());
    }
}
