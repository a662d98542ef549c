package io.scatterloc.dsp.frontend;

import io.scatterloc.model.air.Pilots;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Measures the noise in a single frame, tags or no tags. It takes a high-order difference across a few neighbouring
 * tones of each comb: a tag's response is smooth there and cancels, while noise does not.
 */
final class NoiseProbe {
    private static final int MOST_TONES = 5;

    private final int antennas;

    /** For each transmitter, the places where it can be probed. */
    private final Place[][] places;

    private final Place[] aimed;
    private int count;

    /** A run of tones, counted across all transmitters, and the taps that leave their noise at the power it came with. */
    private static final class Place {
        final int first;
        final float[] taps;

        Place(int first, float[] taps) {
            this.first = first;
            this.taps = taps;
        }
    }

    NoiseProbe(FramePlan plan) {
        antennas = plan.antennas();
        places = new Place[plan.transmitters()][];
        Arrays.setAll(places, tx -> places(plan.pilots(tx), tx * plan.tones()));
        aimed = new Place[places.length];
    }

    /** The runs of used tones that span the least: without unused ones between them, if there are such. */
    private static Place[] places(Pilots pilots, int base) {
        int[] used = pilots.usedTones();
        int size = Math.min(MOST_TONES, used.length);
        List<Place> found = new ArrayList<>();
        for (int span = size; found.isEmpty(); span++) {
            for (int i = 0; i + size <= used.length; i++) {
                if (used[i + size - 1] - used[i] + 1 == span) {
                    found.add(new Place(base + used[i], taps(pilots, Arrays.copyOfRange(used, i, i + size))));
                }
            }
        }
        return found.toArray(Place[]::new);
    }

    /** The divided difference over these tones, which on an even run of equal pilots has the binomial coefficients. */
    private static float[] taps(Pilots pilots, int[] tones) {
        double[] taps = new double[tones[tones.length - 1] - tones[0] + 1];
        double noise = 0;
        for (int tone : tones) {
            double tap = 1;
            for (int other : tones) {
                tap /= other == tone ? 1 : tone - other;
            }
            taps[tone - tones[0]] = tap / pilots.amplitude(tone);
            noise += tap * tap * pilots.noiseGain(tone);
        }
        float[] scaled = new float[taps.length];
        for (int k = 0; k < taps.length; k++) {
            scaled[k] = (float) (taps[k] / Math.sqrt(noise));
        }
        return scaled;
    }

    /** Chooses the tones for a stride: at another part of the band for each comb, and clear of the mask. */
    void aim(Stride stride) {
        count = 0;
        for (int tx = 0; tx < places.length; tx++) {
            int choices = places[tx].length;
            for (int tried = 0; tried < choices && stride.locked(tx); tried++) {
                Place place = places[tx][((2 * tx + 1) * choices / (2 * places.length) + tried) % choices];
                if (clear(stride, place)) {
                    aimed[count++] = place;
                    break;
                }
            }
        }
    }

    private static boolean clear(Stride stride, Place place) {
        for (int k = place.first; k < place.first + place.taps.length; k++) {
            if (stride.masked[k]) {
                return false;
            }
        }
        return true;
    }

    float power(float[] row) {
        int half = row.length / 2;
        float sum = 0;
        for (int p = 0; p < count; p++) {
            float[] taps = aimed[p].taps;
            int start = aimed[p].first * antennas;
            for (int at = start; at < start + antennas; at++) {
                float re = 0;
                float im = 0;
                for (int k = 0; k < taps.length; k++) {
                    re += taps[k] * row[at + k * antennas];
                    im += taps[k] * row[half + at + k * antennas];
                }
                sum += re * re + im * im;
            }
        }
        return count == 0 ? 0 : sum / (count * antennas);
    }
}
