package io.scatterloc.usrp;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Which clock rates of a direct-sampling radio spoil the wanted bands. */
final class RadioRules {
    /** The share of a Nyquist zone, at each end, that UHD counts as unusable. */
    private static final double ZONE_MARGIN = 0.1;

    /** These report a converter rate too, but mix the band to an intermediate frequency first. */
    private static final Pattern MIXING_MODELS = Pattern.compile("x4[12]0", Pattern.CASE_INSENSITIVE);

    private RadioRules() {}

    static List<Finding> findings(
            RadioConfig config, String model, double masterClockHz, OptionalDouble converterRateHz) {
        List<Finding> found = new ArrayList<>();
        if (!MIXING_MODELS.matcher(model).find()) {
            converterRateHz.ifPresent(rateHz -> config.channels().stream()
                    .map(RadioConfig.Channel::frequencyHz)
                    .distinct()
                    .forEach(centreHz -> nyquist(centreHz, config.occupiedBandwidthHz() / 2, rateHz / 2, found)));
        }
        long decimation = Math.round(masterClockHz / config.sampleRateHz());
        if (decimation > 1 && decimation % 2 == 1) {
            found.add(new Finding(
                    "A master clock of " + megahertz(masterClockHz) + " gives an odd decimation, " + decimation
                            + ", which skips the half-band filters: band edges droop and neighbours alias in.",
                    "Choose a master clock that is an even multiple of the sample rate."));
        }
        return found;
    }

    private static void nyquist(double centreHz, double halfWidthHz, double zoneHz, List<Finding> found) {
        double edgeHz = Math.rint(centreHz / zoneHz) * zoneHz;
        if (Math.abs(centreHz - edgeHz) - halfWidthHz < ZONE_MARGIN * zoneHz) {
            found.add(new Finding(
                    "The band from " + megahertz(centreHz - halfWidthHz) + " to " + megahertz(centreHz + halfWidthHz)
                            + " is within a tenth of a zone of the converter's Nyquist edge at " + megahertz(edgeHz)
                            + ", so its image lies close by.",
                    "Choose a master clock with another converter rate. On an X440, 245.76 MHz under UHD 4.11"
                            + " keeps 877 to 963 MHz clear."));
        }
    }

    static String megahertz(double hz) {
        return millions(hz) + " MHz";
    }

    static String millions(double value) {
        return BigDecimal.valueOf(Math.round(value), 6).stripTrailingZeros().toPlainString();
    }
}
