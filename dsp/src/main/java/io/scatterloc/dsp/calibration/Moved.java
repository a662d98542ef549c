package io.scatterloc.dsp.calibration;

import java.util.List;

/**
 * What the carriers say of the radios since a calibration. A radio in neither list could not be judged.
 *
 * @param radios those that were moved or turned
 * @param inPlace those whose carriers are as they were
 */
public record Moved(List<Radio> radios, List<Radio> inPlace) {
    public static final Moved UNKNOWN = new Moved(List.of(), List.of());

    /** A transmitter, or a receiver's array, by its id in the site file. */
    public record Radio(String id, boolean array) {
        @Override
        public String toString() {
            return array ? "the array of " + id : "transmitter " + id;
        }
    }

    public Moved {
        radios = List.copyOf(radios);
        inPlace = List.copyOf(inPlace);
    }

    /** Returns what both verdicts say. */
    Moved and(Moved other) {
        return new Moved(
                radios.stream().filter(other.radios::contains).toList(),
                inPlace.stream().filter(other.inPlace::contains).toList());
    }
}
