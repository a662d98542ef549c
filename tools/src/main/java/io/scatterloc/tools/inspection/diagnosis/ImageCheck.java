package io.scatterloc.tools.inspection.diagnosis;

import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Spectrum;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.inspection.comb.Comb;
import io.scatterloc.tools.inspection.diagnosis.Finding.Cause;
import io.scatterloc.tools.inspection.spectrum.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Measures each transmitter's I/Q image, and the leak of its local oscillator, where its offset is made in baseband.
 *
 * <p>With the oscillator at f₀, a tone at f has its image at 2f₀ − f, and the leak lies at f₀. Both move with their own
 * transmitter's clock, so a fine spectrum parts them from the tones of another transmitter that they fall on.
 */
public final class ImageCheck {
    /** The window's main lobe reaches 4 bins from a tone, and a power is summed over one more on each side. */
    private static final int CLEAR_BINS = 5;

    /** The noise floor is the median over this many bins on each side. */
    private static final int FLOOR_BINS = 40;

    /** Noise reaches ten times its median power in under one bin in a thousand. */
    private static final double OVER_FLOOR = 10;

    /** The two sidebands of a tone's phase noise are equal to well within this factor. */
    private static final double OVER_SIDEBAND = 4;

    /** Nothing weaker is reported. It is 15 dB under the image of an ordinary software radio. */
    private static final double LEAST_DBC = -50;

    private final Site site;
    private final List<Placement> placements;
    private final Snapshot fine;
    private final List<Integer> channels;
    private final double[] allTonesHz;

    private ImageCheck(Site site, List<Placement> placements, Snapshot fine, List<Integer> channels) {
        this.site = site;
        this.placements = placements;
        this.fine = fine;
        this.channels = channels;
        allTonesHz = placements.stream()
                .flatMapToDouble(each -> Arrays.stream(tonesHz(each.comb(), correctionHz(each.comb()))))
                .toArray();
    }

    /** Changes no setting: the remedy lies in the transmitters. */
    public static Proposal check(Site site, List<Placement> placements, Snapshot fine, List<Integer> channels) {
        ImageCheck check = new ImageCheck(site, placements, fine, channels);
        List<String> sentences = new ArrayList<>();
        boolean harmful = false;
        for (Placement each : placements) {
            harmful |= check.describe(each, sentences);
        }
        if (harmful) {
            sentences.add("What falls on another's comb adds to that transmitter's responses, and so to the error of"
                    + " positions. Tune each transmitter to center_hz + offset_hz and loop a file from the waveform"
                    + " command, which keeps image and leak on its own comb. Or choose offsets that do not mirror each"
                    + " other and put no tone at the centre.");
        }
        return new Proposal(
                site, sentences.isEmpty() ? List.of() : List.of(new Finding(Cause.IMAGE, String.join(" ", sentences))));
    }

    /** Adds a sentence for each of the two that is seen, and returns whether one falls on another transmitter's comb. */
    private boolean describe(Placement placement, List<String> sentences) {
        Transmitter source = placement.transmitter();
        double correctionHz = correctionHz(placement.comb());
        double[] ownHz = tonesHz(placement.comb(), correctionHz);
        if (sum(ownHz, this::power) < OVER_FLOOR * sum(ownHz, this::floor)) {
            return false; // It was not this transmitter's turn.
        }
        double oscillatorHz = oscillatorHz(placement);
        String imageOn = othersOn(-source.offsetHz(), source);
        String leakOn = othersOn(0, source);
        OptionalDouble image =
                levelDbc(Arrays.stream(ownHz).map(hz -> 2 * oscillatorHz - hz).toArray(), ownHz, 1);
        // The receiver's own offset lies at 0 Hz.
        OptionalDouble leak = leakOn.isEmpty() || Math.abs(oscillatorHz) < CLEAR_BINS * fine.binHz()
                ? OptionalDouble.empty()
                : levelDbc(new double[] {oscillatorHz}, ownHz, ownHz.length);
        image.ifPresent(dbc -> sentences.add(source.id() + " sends an I/Q image of " + Numbers.fixed(dbc, 0)
                + " dBc, which falls on " + (imageOn.isEmpty() ? "no other comb." : "the comb of " + imageOn + ".")));
        leak.ifPresent(dbc -> sentences.add("The oscillator of " + source.id() + " leaks at " + Numbers.fixed(dbc, 0)
                + " dBc" + sharers(placement) + ", onto a tone of " + leakOn + "."));
        return leak.isPresent() || (image.isPresent() && !imageOn.isEmpty());
    }

    private double oscillatorHz(Placement placement) {
        double stretch = placement.comb().spacingHz() / site.waveform().spacingHz();
        return placement.offsetHz()
                + correctionHz(placement.comb())
                - placement.transmitter().offsetHz() * stretch;
    }

    /** The leaks of transmitters whose clocks agree make one line, so its level is their sum's. */
    private String sharers(Placement placement) {
        return placements.stream()
                .filter(other -> !other.equals(placement)
                        && Math.abs(oscillatorHz(other) - oscillatorHz(placement)) < CLEAR_BINS * fine.binHz())
                .map(other -> ", together with that of " + other.transmitter().id())
                .collect(Collectors.joining());
    }

    /** The ids of the other transmitters whose tones lie on the grid of a comb with this offset. */
    private String othersOn(double offsetHz, Transmitter source) {
        return site.transmitters().stream()
                .filter(other -> other.offsetHz() != source.offsetHz())
                .filter(other -> Math.abs(Math.IEEEremainder(
                                other.offsetHz() - offsetHz, site.waveform().spacingHz()))
                        < 1)
                .map(Transmitter::id)
                .collect(Collectors.joining(" and "));
    }

    /**
     * The level of these lines, if they stand out. Each is held against the transmitter's nearest tone, which has faded
     * as it has.
     *
     * @param tonesPerLine how many tones' power makes 0 dBc for one line
     */
    private OptionalDouble levelDbc(double[] linesHz, double[] ownHz, int tonesPerLine) {
        double[] clearHz = Arrays.stream(linesHz)
                .filter(hz -> Math.abs(nearest(allTonesHz, hz) - hz) >= CLEAR_BINS * fine.binHz())
                .toArray();
        double power = sum(clearHz, this::power);
        // Phase noise is symmetric about its tone, so the tone's other side shows how much of it lies under a line.
        double sideband = sum(clearHz, hz -> {
            double fromToneHz = hz - nearest(allTonesHz, hz);
            return Math.abs(fromToneHz) < site.waveform().spacingHz() / 16 ? power(hz - 2 * fromToneHz) : 0;
        });
        if (power <= Math.max(OVER_FLOOR * sum(clearHz, this::floor), OVER_SIDEBAND * sideband)) {
            return OptionalDouble.empty();
        }
        double dbc =
                Numbers.decibels((power - sideband) / tonesPerLine / sum(clearHz, hz -> power(nearest(ownHz, hz))));
        return dbc < LEAST_DBC ? OptionalDouble.empty() : OptionalDouble.of(dbc);
    }

    /** The comb was measured in coarser spectra. Moving it by this much, within a main lobe, gathers the most power. */
    private double correctionHz(Comb comb) {
        return IntStream.rangeClosed(-4 * CLEAR_BINS, 4 * CLEAR_BINS)
                .mapToObj(quarters -> quarters * fine.binHz() / 4)
                .max(Comparator.comparingDouble(hz -> sum(tonesHz(comb, hz), this::power)))
                .orElseThrow();
    }

    private static double[] tonesHz(Comb comb, double correctionHz) {
        return IntStream.range(0, comb.tones().size())
                .mapToDouble(n -> comb.lowestHz() + n * comb.spacingHz() + correctionHz)
                .toArray();
    }

    private double power(double hz) {
        return fine.power(channels, Sites.receiver(site).carrierSpectrum() == Spectrum.NORMAL ? hz : -hz);
    }

    private double floor(double hz) {
        return Numbers.median(
                IntStream.rangeClosed(-FLOOR_BINS, FLOOR_BINS).mapToDouble(bin -> power(hz + bin * fine.binHz())));
    }

    private static double sum(double[] hz, DoubleUnaryOperator term) {
        return Arrays.stream(hz).map(term).sum();
    }

    private static double nearest(double[] tonesHz, double hz) {
        return Arrays.stream(tonesHz)
                .reduce((one, other) -> Math.abs(one - hz) <= Math.abs(other - hz) ? one : other)
                .orElseThrow();
    }
}
