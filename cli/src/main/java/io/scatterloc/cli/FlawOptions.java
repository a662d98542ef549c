package io.scatterloc.cli;

import io.scatterloc.model.framing.Keying;
import io.scatterloc.model.site.Site;
import io.scatterloc.simulator.Scenario;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flaws of real hardware and real sites that {@code simulate} can put into a capture. */
final class FlawOptions {
    @Option(
            names = "--keying",
            paramLabel = "NAME",
            description = "bpsk, or ook for on-off keying. Default: the site's.")
    private @Nullable Keying keying;

    @Option(names = "--tag-ppm", paramLabel = "PPM", description = "Largest tag clock error. Default: the site's.")
    private @Nullable Double tagPpm;

    @Option(
            names = "--bit-ppm",
            paramLabel = "PPM",
            description = "Largest further error of a tag's bit rate. Default: the site's.")
    private @Nullable Double bitPpm;

    @Option(
            names = "--tag-chirp-ppm",
            paramLabel = "PPM",
            description = "Largest further error of a tag's shift, which settles in 1 ms.")
    private double tagChirpPpm;

    @Option(names = "--tag-linewidth", paramLabel = "HZ", description = "Linewidth of a tag's shift.")
    private double tagLinewidthHz;

    @Option(
            names = "--tx-ppm",
            paramLabel = "PPM",
            description = "Largest transmitter clock error. Default: the site's.")
    private @Nullable Double transmitterPpm;

    @Option(
            names = "--tx-linewidth",
            paramLabel = "HZ",
            description = "Linewidth of a transmitter's oscillator. Default: ${DEFAULT-VALUE}.")
    private double transmitterLinewidthHz = 1;

    @Option(
            names = "--tx-image-db",
            paramLabel = "DBC",
            description = "A transmitter's I/Q image and oscillator leak, such as -35. Default: none.")
    private double transmitterImageDb = Double.NEGATIVE_INFINITY;

    @Option(
            names = "--tx-tuned",
            description = "Tune each transmitter to center_hz + offset_hz. Default: it makes its offset in baseband.")
    private boolean tunedToComb;

    @Option(names = "--uncalibrated", description = "Give each channel its own gain, phase and delay.")
    private boolean uncalibrated;

    @Option(
            names = "--tag-q",
            paramLabel = "Q",
            description = "Quality factor of a tag's antenna, such as 6. Default: no resonance.")
    private double tagQ;

    @Option(names = "--coupling", description = "Let the array's elements couple, as dipoles do.")
    private boolean coupling;

    @Option(
            names = "--survey-error",
            paramLabel = "M",
            description = "Largest error of a radio's x and y in the site file.")
    private double surveyErrorM;

    @Option(names = "--axis-error", paramLabel = "DEG", description = "Largest error of an array's axis_deg.")
    private double axisErrorDegrees;

    @Option(
            names = "--height-spread",
            paramLabel = "M",
            description =
                    "Largest distance of a tag from area.tag_height_m. Default: tags fill area.heights_m, if the site has it.")
    private @Nullable Double heightSpreadM;

    @Option(names = "--nudge", paramLabel = "M", description = "Move every second tag this far at half time.")
    private double nudgeM;

    /** The site with the keying that was asked for. */
    Site keyed(Site site) {
        return keying == null ? site : site.withKeying(keying);
    }

    Scenario.Builder apply(Scenario.Builder builder) {
        if (tagPpm != null) {
            builder.tagPpm(tagPpm);
        }
        if (bitPpm != null) {
            builder.bitPpm(bitPpm);
        }
        if (transmitterPpm != null) {
            builder.transmitterPpm(transmitterPpm);
        }
        if (heightSpreadM != null) {
            builder.heightSpreadM(heightSpreadM);
        }
        return builder.tagChirpPpm(tagChirpPpm)
                .tagLinewidthHz(tagLinewidthHz)
                .transmitterLinewidthHz(transmitterLinewidthHz)
                .transmitterImageDb(transmitterImageDb)
                .tunedToComb(tunedToComb)
                .uncalibrated(uncalibrated)
                .tagQ(tagQ)
                .coupling(coupling)
                .surveyErrorM(surveyErrorM)
                .axisErrorRadians(Math.toRadians(axisErrorDegrees))
                .nudgeM(nudgeM);
    }
}
