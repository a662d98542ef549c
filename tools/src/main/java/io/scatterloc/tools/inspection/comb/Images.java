package io.scatterloc.tools.inspection.comb;

import io.scatterloc.tools.inspection.spectrum.Complex;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tells transmitters from their I/Q images. A mixer whose I and Q are out of balance also sends the conjugate of its
 * baseband: a weak copy of the comb, mirrored about the local oscillator, from the same antenna and on the same clock.
 */
final class Images {
    /** An image is taken to be at least 15 dB down. A mixer with errors of 1 dB and 10° still reaches 19 dB. */
    private static final double MOST_SHARE = 0.03;

    /** Waves from one antenna, under a spacing apart, are more alike across the array than this, even in a hall. */
    private static final double SAME_DIRECTION = 0.6;

    private Images() {}

    /** The combs that are no other's image, each without the tones that its own image adds at one end. */
    static List<Comb> removed(List<Comb> combs, double centerHz) {
        List<Comb> trimmed = combs.stream().map(Images::trimmed).toList();
        return trimmed.stream()
                .filter(comb -> trimmed.stream().noneMatch(source -> isImage(comb, source, centerHz)))
                .toList();
    }

    private static boolean isImage(Comb comb, Comb source, double centerHz) {
        double spacingHz = source.spacingHz();
        double sumHz = comb.lowestHz() + source.highestHz();
        // A tone and its image lie evenly about the oscillator, which the clock's error moves off the centre.
        double oscillatorHz = Math.IEEEremainder(sumHz, spacingHz) / 2;
        return comb.typicalPower() < MOST_SHARE * source.typicalPower()
                && Math.abs(oscillatorHz) <= 2e-6 * Grid.MOST_PPM * centerHz
                && comb.fit(PilotGuess.phases(source.mirrored()), (int) Math.round(sumHz / spacingHz))
                        > PilotGuess.GOOD_FIT
                && likeness(comb, source) > SAME_DIRECTION;
    }

    /** The mean of |aᴴb|² / (|a|²·|b|²) across the antennas, between each tone and the source's nearest. */
    private static double likeness(Comb comb, Comb source) {
        int apart = (int) Math.round((comb.lowestHz() - source.lowestHz()) / source.spacingHz());
        return IntStream.range(0, comb.tones().size())
                .filter(n -> comb.has(n) && source.has(n + apart))
                .mapToDouble(n ->
                        Complex.dot(comb.tones().get(n), source.tones().get(n + apart))
                                        .power()
                                / (comb.product(n, n).re()
                                        * source.product(n + apart, n + apart).re()))
                .average()
                .orElse(0);
    }

    /**
     * An offset that is a multiple of half the spacing puts the image on the comb's own grid. The image then continues the
     * comb at one end, with far weaker tones, until the whole is symmetric about the centre.
     */
    private static Comb trimmed(Comb comb) {
        if (Math.abs(comb.lowestHz() + comb.highestHz()) > comb.spacingHz() / 4) {
            return comb;
        }
        int low = weakTonesAtLowEnd(comb);
        int high = weakTonesAtLowEnd(comb.mirrored());
        return new Comb(
                comb.lowestHz() + low * comb.spacingHz(),
                comb.spacingHz(),
                comb.tones().subList(low, comb.tones().size() - high),
                comb.seenSeconds());
    }

    private static int weakTonesAtLowEnd(Comb comb) {
        double strongest = 0;
        for (int n = 1; n < comb.tones().size() / 4; n++) {
            strongest = Math.max(strongest, comb.power(n - 1));
            if (strongest < MOST_SHARE * comb.power(n)) {
                return n;
            }
        }
        return 0;
    }
}
