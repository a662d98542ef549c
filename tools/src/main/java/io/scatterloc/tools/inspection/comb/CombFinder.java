package io.scatterloc.tools.inspection.comb;

import io.scatterloc.model.site.Waveform;
import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.inspection.spectrum.Complex;
import io.scatterloc.tools.inspection.spectrum.Line;
import io.scatterloc.tools.inspection.spectrum.Snapshot;
import io.scatterloc.tools.inspection.spectrum.Spectra;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Sorts the carrier channels' lines into combs, and follows each comb from snapshot to snapshot. */
public final class CombFinder {
    private static final int LEAST_TONES = 4;
    /** Eight transmitters interleave, so a tone's own neighbour is among this many next lines, spurs allowed for. */
    private static final int NEXT_LINES = 12;

    private static final int LONGEST_HOLE_TONES = 8;
    /** Weaker combs are mixer images or intermodulation as likely as transmitters. */
    private static final double LEAST_COMB_SHARE = 1e-4;
    /** Lines this far under the rest of their comb are spurs. */
    private static final double LEAST_TONE_SHARE = 1e-3;

    private static final double SAME_PILOTS = 0.7;

    private CombFinder() {}

    /** From the lowest up. The site's waveform only settles the spacing where combs on one clock interleave evenly. */
    public static List<Comb> find(Spectra spectra, Waveform hint) {
        List<Integer> channels = spectra.carrierChannels();
        if (channels.isEmpty()) {
            return List.of();
        }
        List<Snapshot> snapshots = spectra.snapshots();
        double binHz = snapshots.get(0).binHz();
        List<List<Line>> lines = snapshots.stream()
                .map(each -> each.lines(channels, 6 + 16.0 / channels.size()))
                .toList();
        List<Line> usual = lines.stream()
                .sorted(Comparator.comparingInt(List::size))
                .toList()
                .get(lines.size() / 2);
        double spacingHz = spacingHz(usual, binHz);
        if (spacingHz == 0) {
            return List.of();
        }
        if (hint.spacingHz() > 1.5 * spacingHz
                && split(usual, hint.spacingHz(), binHz, 0).stream()
                        .anyMatch(comb -> comb.tones().size() == hint.subcarriers())) {
            spacingHz = hint.spacingHz();
        }
        List<List<Comb>> tracks = new ArrayList<>();
        for (int s = 0; s < snapshots.size(); s++) {
            for (Comb comb :
                    split(lines.get(s), spacingHz, binHz, snapshots.get(s).seconds())) {
                tracks.stream()
                        .filter(track -> same(track.get(0), comb, binHz))
                        .findFirst()
                        .ifPresentOrElse(track -> track.add(comb), () -> tracks.add(new ArrayList<>(List.of(comb))));
            }
        }
        // A snapshot in which a comb changes hands shows one that is nobody's.
        List<Comb> combs = tracks.stream()
                .filter(track -> track.size() > Math.min(2, snapshots.size() / 8))
                .map(CombFinder::merge)
                .toList();
        double strongest = combs.stream().mapToDouble(Comb::typicalPower).max().orElse(0);
        return Images.removed(combs, hint.centerHz()).stream()
                .filter(comb -> comb.typicalPower() > LEAST_COMB_SHARE * strongest)
                .sorted(Comparator.comparingDouble(Comb::lowestHz))
                .toList();
    }

    /** The least distance at which nearly all lines have a partner on the same clock and from the same direction. */
    private static double spacingHz(List<Line> lines, double binHz) {
        List<Pairs> tried = new ArrayList<>();
        for (int i = lines.size() / 3; i < Math.min(lines.size(), lines.size() / 3 + NEXT_LINES); i++) {
            for (int j = i + 1; j < Math.min(lines.size(), i + 1 + NEXT_LINES); j++) {
                tried.add(pairs(lines, lines.get(j).hz() - lines.get(i).hz(), binHz / 4));
            }
        }
        double best = tried.stream().mapToDouble(Pairs::likeness).max().orElse(0);
        return tried.stream()
                .filter(each -> each.likeness() > 0.85 * best)
                .mapToDouble(Pairs::meanHz)
                .min()
                .orElse(0);
    }

    private record Pairs(double meanHz, double likeness) {}

    private static Pairs pairs(List<Line> lines, double distanceHz, double toleranceHz) {
        double sumHz = 0;
        double likeness = 0;
        int j = 0;
        for (Line low : lines) {
            while (j + 1 < lines.size() && lines.get(j).hz() < low.hz() + distanceHz - toleranceHz) {
                j++;
            }
            Line high = lines.get(j);
            if (Math.abs(high.hz() - low.hz() - distanceHz) <= toleranceHz) {
                double weight = Complex.dot(low.values(), high.values()).power()
                        / (low.power() * high.power() * Math.pow(low.values().size(), 2));
                likeness += weight;
                sumHz += weight * (high.hz() - low.hz());
            }
        }
        return new Pairs(sumHz / likeness, likeness);
    }

    private static List<Comb> split(List<Line> lines, double spacingHz, double binHz, double seconds) {
        List<List<Line>> runs = new ArrayList<>();
        for (Line line : lines) {
            runs.stream()
                    .filter(run -> {
                        double gapHz = line.hz() - run.get(run.size() - 1).hz();
                        return Math.abs(Math.IEEEremainder(gapHz, spacingHz)) < binHz
                                && gapHz < (LONGEST_HOLE_TONES + 1.5) * spacingHz;
                    })
                    .findFirst()
                    .ifPresentOrElse(run -> run.add(line), () -> runs.add(new ArrayList<>(List.of(line))));
        }
        List<Comb> combs = new ArrayList<>();
        for (List<Line> run : runs) {
            double least = LEAST_TONE_SHARE * Numbers.median(run.stream().mapToDouble(Line::power));
            run.removeIf(line -> line.power() < least);
            if (run.size() >= LEAST_TONES) {
                combs.add(comb(run, spacingHz, seconds));
            }
        }
        return combs;
    }

    /** Fits frequency = lowest + n · spacing by least squares, weighted by power. */
    private static Comb comb(List<Line> run, double spacingHz, double seconds) {
        List<List<Complex>> tones = new ArrayList<>();
        double weight = 0;
        double sumN = 0;
        double sumNn = 0;
        double sumHz = 0;
        double sumNHz = 0;
        for (Line line : run) {
            int n = (int) Math.round((line.hz() - run.get(0).hz()) / spacingHz);
            while (tones.size() < n) {
                tones.add(List.of());
            }
            tones.add(line.values());
            weight += line.power();
            sumN += line.power() * n;
            sumNn += line.power() * n * n;
            sumHz += line.power() * line.hz();
            sumNHz += line.power() * n * line.hz();
        }
        double slopeHz = (weight * sumNHz - sumN * sumHz) / (weight * sumNn - sumN * sumN);
        return new Comb((sumHz - slopeHz * sumN) / weight, slopeHz, tones, List.of(seconds));
    }

    private static boolean same(Comb one, Comb other, double binHz) {
        double apartHz = other.lowestHz() - one.lowestHz();
        return Math.abs(Math.IEEEremainder(apartHz, one.spacingHz())) < binHz
                && other.fit(PilotGuess.phases(one), (int) Math.round(apartHz / one.spacingHz())) > SAME_PILOTS;
    }

    private static Comb merge(List<Comb> track) {
        Comb usual = track.stream()
                .sorted(Comparator.comparingInt(comb -> comb.tones().size()))
                .toList()
                .get(track.size() / 2);
        List<Comb> alike = track.stream()
                .filter(comb -> Math.abs(comb.lowestHz() - usual.lowestHz()) < usual.spacingHz() / 2)
                .toList();
        return new Comb(
                Numbers.median(alike.stream().mapToDouble(Comb::lowestHz)),
                Numbers.median(alike.stream().mapToDouble(Comb::spacingHz)),
                usual.tones(),
                track.stream().map(comb -> comb.seenSeconds().get(0)).distinct().toList());
    }
}
