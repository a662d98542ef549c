package io.scatterloc.cli;

import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.dsp.estimate.Aperture;
import io.scatterloc.dsp.estimate.PathEstimator;
import io.scatterloc.dsp.estimate.PathEstimator.Mode;
import io.scatterloc.formats.npy.CfrLayout;
import io.scatterloc.formats.npy.CfrSetup;
import io.scatterloc.formats.npy.NpyReader;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.EstimatorSettings;
import io.scatterloc.tools.measurement.DirectionColumns;
import io.scatterloc.tools.measurement.ResponseCheck;
import io.scatterloc.tools.measurement.SetupCheck;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "estimate", description = "Find ranges and angles in channel responses, and print them as CSV.")
@SuppressWarnings("NullAway.Init") // picocli sets the required options
final class EstimateCommand extends Subcommand {
    private static final Logger LOG = LoggerFactory.getLogger(EstimateCommand.class);

    @Option(
            names = "--setup",
            required = true,
            paramLabel = "SETUP.json",
            description = "Holds center_hz, spacing_hz, and element_spacing_m or element_offsets_m.")
    private Path setupFile;

    @Option(
            names = "--carrier",
            paramLabel = "CFR0.npy",
            description = "The carrier's responses. With baseline_m in the set-up, ranges are bistatic.")
    private @Nullable Path carrierFile;

    @Option(
            names = "--estimator",
            paramLabel = "NAME",
            description = "jrac, srae, fft2d, music2d or ir-first. Default: as in the site file, else jrac.")
    private EstimatorSettings.@Nullable Method method;

    @Option(names = "--as-published", description = "Follow the paper's printed algorithms, with no improvements.")
    private boolean asPublished;

    @Option(names = "--config", paramLabel = "SITE", description = "A site file to take the grids and thresholds from.")
    private @Nullable Path config;

    @Option(
            names = "--axes",
            split = ",",
            paramLabel = "AXIS",
            description = "The arrays' axes in order. Default: observations,snapshots,subcarriers,antennas.")
    private List<String> axes = new ArrayList<>();

    @Option(names = "--fft-order", description = "The centre subcarrier comes first, and the lower half last.")
    private boolean fftOrder;

    @Option(names = "--swap-iq", description = "I and Q are exchanged, or the responses are conjugated.")
    private boolean swapIq;

    @Option(
            names = "--unused",
            split = ",",
            paramLabel = "N[-M]",
            description = "Subcarriers to leave out, counted from 0 in the file's order, such as 0-3,32,61-63.")
    private List<String> unused = new ArrayList<>();

    @Parameters(
            paramLabel = "CFR.npy",
            description = "Complex, of shape (observations, snapshots, subcarriers, antennas).")
    private Path file;

    @Override
    public Integer call() throws IOException {
        CfrLayout layout = CfrLayout.of(axes, fftOrder, swapIq, unused);
        try (NpyReader tag = NpyReader.open(file, layout);
                NpyReader carrier = carrierFile == null ? null : NpyReader.open(carrierFile, layout)) {
            CfrSetup setup = CfrSetup.read(setupFile, tag);
            if (carrier != null
                    && (carrier.observations() != tag.observations()
                            || carrier.tones() != tag.tones()
                            || carrier.antennas() != tag.antennas())) {
                throw new BadInputException(
                        carrier.describe() + ", but " + tag.describe() + "; they may differ only in their snapshots");
            }
            SetupCheck.findings(setup, tag.tones()).forEach(finding -> LOG.warn("{}: {}", setupFile, finding));
            boolean bistatic = carrier != null && !setup.baselineM().isEmpty();
            if (!bistatic
                    && tag.observations() > 0
                    && (carrier != null || !setup.baselineM().isEmpty())) {
                LOG.warn(
                        "A bistatic range needs both --carrier and baseline_m in the set-up; these ranges are plain delays");
            }
            return print(setup, layout, tag, bistatic ? carrier : null);
        }
    }

    private int print(CfrSetup setup, CfrLayout layout, NpyReader tag, @Nullable NpyReader carrier) throws IOException {
        List<Double> excessM = carrier == null || setup.maxExcessM().isEmpty()
                ? List.of(Double.POSITIVE_INFINITY)
                : setup.maxExcessM();
        PathEstimator paths = new PathEstimator(
                new Aperture(
                        tag.tones(), setup.spacingHz(), setup.antennas(), setup.carrierCenterHz(), setup.centerHz()),
                settings(tag),
                asPublished ? Mode.AS_PUBLISHED : Mode.INCOHERENT,
                Collections.max(excessM));
        Snapshots tagBand = room(tag);
        Snapshots carrierBand = carrier == null ? tagBand : room(carrier);
        ResponseCheck check = new ResponseCheck(layout, tag.snapshots(), tag.tones(), setup.antennas());
        DirectionColumns directions = new DirectionColumns(setup.antennas());
        PrintWriter out = stdout();
        out.print("observation,range_m,angle_deg" + directions.header() + "\n");
        long blank = 0;
        // checkError flushes, so rows appear as they are found.
        for (long i = 0; !out.checkError() && i < tag.observations(); i++) {
            if (stop().raised()) {
                LOG.warn("Stopped after {} of {} observations", i, tag.observations());
                return ExitCode.SOFTWARE;
            }
            tag.read(i, tagBand.rows());
            if (carrier == null) {
                check.add(tagBand);
            } else {
                carrier.read(i, carrierBand.rows());
                check.add(tagBand, carrierBand);
            }
            if (carrier == null
                    ? paths.measure(tagBand)
                    : paths.measure(carrierBand, tagBand, CfrSetup.valueAt(excessM, i))) {
                double baselineM = carrier == null ? 0 : CfrSetup.valueAt(setup.baselineM(), i);
                out.print(row(i, baselineM + paths.delayM(), paths.angleRadians()) + directions.cells(paths.lobes())
                        + "\n");
            } else {
                out.print(i + ",," + directions.cells(List.of()) + "\n");
                blank++;
            }
        }
        check.findings(!axes.isEmpty()).forEach(finding -> LOG.warn("{}: {}", file, finding));
        directions.findings().forEach(finding -> LOG.warn("{}: {}", file, finding));
        if (blank > 0) {
            LOG.warn(
                    "{} of {} rows are blank: the observation is all zero, is not finite, or shows no path",
                    blank,
                    tag.observations());
        }
        return ExitCode.OK;
    }

    private EstimatorSettings settings(NpyReader tag) {
        EstimatorSettings given = config == null
                ? EstimatorSettings.DEFAULT
                : SiteFile.read(config).processing().estimator();
        if (given.delayGrid() < tag.tones()) {
            throw new BadInputException(
                    tag.describe() + ", which needs an estimator.delay_grid of at least " + tag.tones());
        }
        return method == null ? given : given.withMethod(method);
    }

    private static Snapshots room(NpyReader array) {
        Snapshots band = new Snapshots(array.snapshots(), array.tones(), array.antennas());
        band.setCount(array.snapshots());
        return band;
    }

    private static String row(long observation, double rangeM, OptionalDouble angle) {
        String degrees =
                angle.isPresent() ? String.format(Locale.ROOT, "%.3f", Math.toDegrees(angle.getAsDouble())) : "";
        return observation + "," + String.format(Locale.ROOT, "%.4f", rangeM) + "," + degrees;
    }
}
