package io.scatterloc.tools.inspection.diagnosis;

import io.scatterloc.model.air.Pilots;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.model.site.Waveform;
import io.scatterloc.tools.inspection.comb.Comb;
import io.scatterloc.tools.inspection.comb.Grid;
import io.scatterloc.tools.inspection.comb.PilotGuess;

/**
 * A comb taken to be one transmitter's.
 *
 * @param first which of the transmitter's tones the lowest one seen is
 * @param offsetHz where that puts the comb, its clock's error included
 * @param fit of the transmitter's pilots, from 0 to 1
 */
public record Placement(Comb comb, Transmitter transmitter, int first, double offsetHz, double fit) {
    /**
     * A Zadoff-Chu sequence moved by one tone looks like a mere delay, so the comb's ends decide where it lies. Only if
     * fewer or more tones are seen than are sent may it slide, toward the place that the transmitter has.
     */
    static Placement of(Waveform waveform, Transmitter transmitter, Comb comb) {
        int[] used = new Pilots(waveform, transmitter).usedTones();
        int byLowest = used[0];
        int byHighest = used[used.length - 1] + 1 - comb.tones().size();
        int listed = (int) Math.round((comb.lowestHz() - waveform.toneHz(transmitter, 0)) / waveform.spacingHz());
        int first = Math.max(Math.min(byLowest, byHighest), Math.min(Math.max(byLowest, byHighest), listed));
        int toMiddle = waveform.subcarriers() / 2 - first;
        return new Placement(
                comb,
                transmitter,
                first,
                comb.lowestHz() + toMiddle * comb.spacingHz(),
                comb.fit(PilotGuess.of(waveform, transmitter), first));
    }

    boolean inPlace(Waveform waveform) {
        return Math.min(
                        Math.abs(offsetHz - transmitter.offsetHz()),
                        Math.abs(intendedHz(waveform) - transmitter.offsetHz()))
                <= Grid.toleranceHz(waveform);
    }

    /**
     * The offset, within the grid's tolerance. A clock moves a comb and stretches it by the same ppm, so the stretch shows
     * a move that would otherwise pass for another offset.
     */
    double intendedHz(Waveform waveform) {
        double movedHz = (comb.spacingHz() / waveform.spacingHz() - 1) * waveform.centerHz();
        return Math.abs(movedHz) > 0.9 * Grid.toleranceHz(waveform) ? offsetHz - movedHz : offsetHz;
    }

    boolean hasPilots() {
        return fit > PilotGuess.GOOD_FIT;
    }

    /** Against the receiver's clock. */
    public double clockPpm(Waveform waveform) {
        return 1e6 * (offsetHz - transmitter.offsetHz()) / (waveform.centerHz() + transmitter.offsetHz());
    }
}
