package io.scatterloc.formats.loop;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.air.Pilots;
import io.scatterloc.model.site.Transmitter.Pilot;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The comb that a looped file puts on the air. A periodic waveform has lines at multiples of 1 / period, and the pilots
 * are its Fourier coefficients. The comb is the coarsest even run of those lines that holds nearly all of the power.
 */
public final class LoopedComb {
    /** What lies between the tones, such as a DC offset or the noise of eight bits, may have this share of the power. */
    private static final double MOST_STRAY_SHARE = 0.01;

    /** An outer line this far under the mean of those within, −10 dB, is a sidelobe of the band and is left out. */
    private static final double SIDELOBE = 0.1;

    /** A tone this far under the mean, −40 dB, is no stronger than the noise of eight bits, and counts as unused. */
    private static final double UNUSED = 1e-4;

    /** Pilots of unit mean power are rounded to four decimals, which keeps a table short and errs by −88 dB. */
    private static final double ROUNDING = 1e4;

    private static final int LEAST_TONES = 4;

    /** Every line on the comb's grid, from the lowest up. */
    private final List<Pilot> lines;

    private final double lowestHz;
    private final double spacingHz;
    private int first;
    private int end;

    private LoopedComb(double[] period, double rateHz) {
        List<Pilot> spectrum = transform(period);
        int size = spectrum.size();
        int strongest = IntStream.range(0, size)
                .boxed()
                .max(Comparator.comparingDouble(bin -> spectrum.get(bin).power()))
                .orElseThrow();
        double leastPower = (1 - MOST_STRAY_SHARE) * power(spectrum);
        int step = size;
        while (step > 1 && power(every(spectrum, strongest % step, step)) < leastPower) {
            step--;
        }
        lines = every(spectrum, strongest % step, step);
        int lowestBin = strongest % step - size / 2;
        lowestHz = lowestBin * rateHz / size;
        spacingHz = step * rateHz / size;
        end = lines.size();
        while (end - first > 1) {
            double low = lines.get(first).power();
            double high = lines.get(end - 1).power();
            if (Math.min(low, high) >= SIDELOBE * power(lines.subList(first, end)) / (end - first)) {
                break;
            } else if (low < high) {
                first++;
            } else {
                end--;
            }
        }
    }

    /** Throws {@link BadInputException} with the reason that the file cannot serve, which speaks of the file as "it". */
    public static LoopedComb read(Path path, SampleFormat format, double rateHz) {
        LoopFile file = new LoopFile(path, format);
        Optional<LoopedComb> comb = file.period().map(period -> new LoopedComb(period, rateHz));
        Optional<String> flaw = comb.isPresent()
                ? comb.get().flaw()
                : Optional.of("its " + file.samples() + " " + format.word() + " samples do not repeat within "
                        + LoopFile.MOST_PERIOD_SAMPLES + "; a transmitter must send one symbol over and over");
        if (flaw.isPresent()) {
            throw new BadInputException(file.seam().orElse(flaw.get()));
        }
        return comb.orElseThrow();
    }

    public double spacingHz() {
        return spacingHz;
    }

    /** The tones from the lowest to the highest that is no sidelobe. */
    public int tones() {
        return end - first;
    }

    /** Where the middle tone of a comb of this many lies, from the frequency that the transmitter is tuned to. */
    public double middleHz(int tones) {
        int middle = start(tones) + tones / 2;
        return lowestHz + middle * spacingHz;
    }

    /** The share of the file's power that a comb of this many tones holds. */
    public double powerShare(int tones) {
        return power(window(tones)) / power(lines);
    }

    /** The pilots of a comb of this many tones, at unit mean power. */
    public List<Pilot> pilots(int tones) {
        List<Pilot> window = window(tones);
        double mean = power(window) / tones;
        double scale = ROUNDING / Math.sqrt(mean);
        return window.stream()
                .map(line -> line.power() < UNUSED * mean
                        ? new Pilot(0, 0)
                        : new Pilot(Math.round(scale * line.re()) / ROUNDING, Math.round(scale * line.im()) / ROUNDING))
                .toList();
    }

    private Optional<String> flaw() {
        if (tones() < LEAST_TONES) {
            return Optional.of("a range needs a comb of " + LEAST_TONES + " tones or more, and it has " + tones());
        }
        Optional<String> flaw = Pilots.flaw(pilots(tones()));
        if (flaw.isEmpty() && !(isWhole(spacingHz) && isWhole(lowestHz))) {
            return Optional.of(String.format(
                    Locale.ROOT,
                    "its tones lie %.3f Hz apart from %.3f Hz up, and not on whole hertz; check file_rate_hz",
                    spacingHz,
                    lowestHz + first * spacingHz));
        }
        return flaw.map(reason -> String.format(
                Locale.ROOT, "it makes a comb of %d tones, %.0f Hz apart, and %s", tones(), spacingHz, reason));
    }

    /** A comb of another size than the file's own is centred on it. */
    private int start(int tones) {
        return first + tones() / 2 - tones / 2;
    }

    private List<Pilot> window(int tones) {
        return IntStream.range(start(tones), start(tones) + tones)
                .mapToObj(n -> n >= 0 && n < lines.size() ? lines.get(n) : new Pilot(0, 0))
                .toList();
    }

    /** The discrete Fourier transform, from bin −floor(size / 2) up. */
    private static List<Pilot> transform(double[] period) {
        int size = period.length / 2;
        double[] cos = new double[size];
        double[] sin = new double[size];
        for (int i = 0; i < size; i++) {
            cos[i] = Math.cos(2 * Math.PI * i / size);
            sin[i] = Math.sin(2 * Math.PI * i / size);
        }
        return IntStream.range(0, size)
                .map(index -> Math.floorMod(index - size / 2, size))
                .mapToObj(bin -> {
                    double re = 0;
                    double im = 0;
                    for (int i = 0, at = 0; i < size; i++, at += at + bin < size ? bin : bin - size) {
                        re += period[2 * i] * cos[at] + period[2 * i + 1] * sin[at];
                        im += period[2 * i + 1] * cos[at] - period[2 * i] * sin[at];
                    }
                    return new Pilot(re, im);
                })
                .toList();
    }

    private static List<Pilot> every(List<Pilot> lines, int from, int step) {
        return IntStream.iterate(from, n -> n < lines.size(), n -> n + step)
                .mapToObj(lines::get)
                .toList();
    }

    private static double power(List<Pilot> lines) {
        return lines.stream().mapToDouble(Pilot::power).sum();
    }

    private static boolean isWhole(double hz) {
        return Math.abs(hz - Math.rint(hz)) < 1e-6;
    }
}
