package io.scatterloc.dsp.cfr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the channels of one band whose samples are out of step with the others'. Neighbouring elements see nearly the
 * same response h, so their coherence |Σ h[n, a] · conj(h[n, a − 1]) · exp(j 2π n Δf τ)|² / (Σ |h[n, a]|² · Σ |h[n,
 * a − 1]|²) peaks at their lag τ. It is averaged over responses. Tones Δf apart show τ only modulo 1 / Δf.
 */
public final class ChannelLags {
    /** Products of tones further apart are left out, which bounds the work for a wide comb. */
    private static final int MOST_TONES_APART = 64;

    private static final int SEARCH_STEPS = 4096;

    /** Cables and filters differ by less, and calibration takes that out. */
    private static final double LEAST_LAG_SECONDS = 10e-9;

    /** Echoes move a low peak a little. A lag is believed if it divides the incoherence by this. */
    private static final double INCOHERENCE_RATIO = 3;

    /** Where echoes keep the coherence low, a lag is believed if it multiplies the coherence by this. */
    private static final double COHERENCE_RATIO = 2.5;

    private final List<Integer> channels;
    private final int tones;
    private final double periodSamples;
    private final double leastLagSamples;

    /** For each element, the sum of the normalised autocorrelations of its cross spectrum with the one before. */
    private final double[][] correlationRe;

    private final double[][] correlationIm;
    private final int[] responses;
    private final double[] crossRe;
    private final double[] crossIm;

    /** One complex value for each tone and element. */
    public interface Response {
        double re(int tone, int element);

        double im(int tone, int element);
    }

    /** Takes the capture's channel for each element. */
    public ChannelLags(List<Integer> channels, int tones, double spacingHz, double rateHz) {
        this.channels = List.copyOf(channels);
        this.tones = tones;
        periodSamples = rateHz / spacingHz;
        leastLagSamples = Math.max(0.5, LEAST_LAG_SECONDS * rateHz);
        correlationRe = new double[channels.size()][Math.min(tones, MOST_TONES_APART)];
        correlationIm = new double[channels.size()][Math.min(tones, MOST_TONES_APART)];
        responses = new int[channels.size()];
        crossRe = new double[tones];
        crossIm = new double[tones];
    }

    /** Allocates nothing. */
    public void add(Response h) {
        for (int a = 1; a < responses.length; a++) {
            double own = 0;
            double neighbour = 0;
            for (int n = 0; n < tones; n++) {
                crossRe[n] = h.re(n, a) * h.re(n, a - 1) + h.im(n, a) * h.im(n, a - 1);
                crossIm[n] = h.im(n, a) * h.re(n, a - 1) - h.re(n, a) * h.im(n, a - 1);
                own += h.re(n, a) * h.re(n, a) + h.im(n, a) * h.im(n, a);
                neighbour += h.re(n, a - 1) * h.re(n, a - 1) + h.im(n, a - 1) * h.im(n, a - 1);
            }
            if (own * neighbour > 0) {
                responses[a]++;
                correlate(a, 1 / (own * neighbour));
            }
        }
    }

    /** How many samples each element is behind the largest group of elements that are in step. */
    public long[] samplesBehind() {
        long[] lags = new long[responses.length];
        for (int a = 1; a < lags.length; a++) {
            double step = behindNeighbour(a);
            double lag = Math.IEEEremainder(lags[a - 1] + step, periodSamples);
            // Each step has an error of its own, so one that comes back close to an earlier lag is taken to reach it.
            lags[a] = Arrays.stream(lags, 0, a)
                    .filter(earlier -> Math.abs(earlier - lag) <= Math.min(2, Math.abs(step) / 3))
                    .findFirst()
                    .orElse(Math.round(lag));
        }
        long usual = Arrays.stream(lags)
                .boxed()
                .min(Comparator.comparingLong((Long lag) ->
                                -Arrays.stream(lags).filter(each -> each == lag).count())
                        .thenComparing(Comparator.naturalOrder()))
                .orElse(0L);
        return Arrays.stream(lags).map(lag -> lag - usual).toArray();
    }

    /** Names the elements that are out of step, if any are. */
    public Optional<String> describe(String band) {
        long[] lags = samplesBehind();
        List<String> parts = new ArrayList<>();
        for (long lag : Arrays.stream(lags).filter(each -> each != 0).distinct().toArray()) {
            List<Integer> elements = IntStream.range(0, lags.length)
                    .filter(a -> lags[a] == lag)
                    .boxed()
                    .toList();
            parts.add(list("element", elements) + (elements.size() == 1 ? " is " : " are ") + Math.abs(lag)
                    + (Math.abs(lag) == 1 ? " sample " : " samples ") + (lag > 0 ? "behind" : "ahead of")
                    + " the others ("
                    + list("channel", elements.stream().map(channels::get).toList()) + ")");
        }
        return parts.isEmpty()
                ? Optional.empty()
                : Optional.of("The " + band + " channels are out of step: " + String.join("; ", parts)
                        + ". The tones show a lag only modulo " + Math.round(periodSamples)
                        + " samples. Ranges and angles will be wrong: start all channels with one timed command, or"
                        + " give each recording its core:global_index.");
    }

    private void correlate(int a, double weight) {
        for (int m = 0; m < correlationRe[a].length; m++) {
            for (int n = m; n < tones; n++) {
                correlationRe[a][m] += weight * (crossRe[n] * crossRe[n - m] + crossIm[n] * crossIm[n - m]);
                correlationIm[a][m] += weight * (crossIm[n] * crossRe[n - m] - crossRe[n] * crossIm[n - m]);
            }
        }
    }

    /** Returns 0 unless the lag is beyond doubt. */
    private double behindNeighbour(int a) {
        if (responses[a] == 0) {
            return 0;
        }
        double cycles = IntStream.range(-SEARCH_STEPS / 2, SEARCH_STEPS / 2)
                .mapToObj(step ->
                        new double[] {(double) step / SEARCH_STEPS, coherence(a, (double) step / SEARCH_STEPS)})
                .max(Comparator.comparingDouble(point -> point[1]))
                .orElseThrow()[0];
        double peak = coherence(a, cycles);
        double inStep = coherence(a, 0);
        // The coherence of noise is exponential with the mean 1 / tones, and averaging narrows it.
        double noise = (2 + 6 / Math.sqrt(responses[a])) / correlationRe[a].length;
        boolean clear = 1 - inStep > INCOHERENCE_RATIO * (1 - peak) || peak > COHERENCE_RATIO * inStep;
        return clear && peak > noise && Math.abs(cycles) * periodSamples > leastLagSamples ? cycles * periodSamples : 0;
    }

    /** @param cycles the lag, as a share of the comb's period */
    private double coherence(int a, double cycles) {
        int terms = correlationRe[a].length;
        double sum = 0;
        for (int m = 0; m < terms; m++) {
            double radians = 2 * Math.PI * m * cycles;
            // A wide comb's terms are weighted as those of a comb of this many tones, so that the peak stays at 1.
            double weight = (m == 0 ? 1.0 : 2.0) * (terms - m) / (tones - m);
            sum += weight * (correlationRe[a][m] * Math.cos(radians) - correlationIm[a][m] * Math.sin(radians));
        }
        return sum * Math.pow((double) tones / terms, 2) / responses[a];
    }

    private static String list(String noun, List<Integer> numbers) {
        String all = numbers.stream().map(String::valueOf).collect(Collectors.joining(", "));
        return noun + (numbers.size() == 1 ? " " : "s ") + all.replaceFirst(", (\\d+)$", " and $1");
    }
}
