package io.scatterloc.tools.measurement;

import io.scatterloc.formats.npy.CfrSetup;
import io.scatterloc.model.site.AntennaArray;
import io.scatterloc.model.site.Waveform;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Looks for values of a set-up file that no radio has, but which one would have in another unit. */
public final class SetupCheck {
    /** A centre in MHz or GHz gives a number below this. */
    private static final double LEAST_CENTER_HZ = 1e6;

    /** A narrower band resolves no better than 3 km. */
    private static final double LEAST_BAND_HZ = 1e5;

    /** Elements usually stand half a wavelength apart. These limits leave room for sparse and compact arrays. */
    private static final double LEAST_WAVELENGTHS = 0.02;

    private static final double MOST_WAVELENGTHS = 3;

    private SetupCheck() {}

    /** Says which keys look wrong for an array of this many subcarriers. */
    public static List<String> findings(CfrSetup setup, int tones) {
        List<String> findings = new ArrayList<>();
        AntennaArray antennas = setup.antennas();
        double bandHz = tones * setup.spacingHz();
        if (bandHz < LEAST_BAND_HZ) {
            findings.add(String.format(
                    Locale.ROOT,
                    "spacing_hz makes the band only %.4g Hz wide, as if it were in kHz or MHz. Give it in Hz",
                    bandHz));
        }
        if (Math.min(setup.centerHz(), setup.carrierCenterHz()) < LEAST_CENTER_HZ) {
            // With one antenna there is no angle, and nothing else depends on the centre.
            if (antennas.elements() > 1) {
                findings.add((setup.centerHz() < LEAST_CENTER_HZ ? "center_hz" : "carrier_center_hz")
                        + " is below 1 MHz, as if it were in MHz or GHz. Give it in Hz");
            }
            return findings;
        }
        if (bandHz > 2 * setup.centerHz()) {
            findings.add(
                    "the band reaches below 0 Hz. Give center_hz in Hz, and spacing_hz from one subcarrier to the next");
        }
        // The mean step across an array is an even line's spacing.
        double stepM = antennas.apertureM() / Math.max(1, antennas.elements() - 1);
        double wavelengths = stepM * setup.centerHz() / Waveform.SPEED_OF_LIGHT_M_PER_S;
        if (wavelengths > MOST_WAVELENGTHS || (wavelengths > 0 && wavelengths < LEAST_WAVELENGTHS)) {
            findings.add(String.format(
                    Locale.ROOT,
                    "the elements stand %.3g wavelengths apart, so the angles mean little."
                            + " Give %s in metres, and center_hz in Hz",
                    wavelengths,
                    antennas.isEvenLine() ? "element_spacing_m" : "element_offsets_m"));
        }
        return findings;
    }
}
