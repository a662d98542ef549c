package io.scatterloc.dsp.decode;

import io.scatterloc.model.air.LineCode;
import io.scatterloc.model.air.PacketLayout;
import java.util.Arrays;

/** A packet's chips as complex sums of the beamformer's output, which should lie on the real axis. */
final class SoftChips {
    private final PacketLayout layout;
    private final LineCode code;
    private final int count;
    private final int preambleChips;
    private final double[] re;
    private final double[] im;

    /** The noise that each sum holds, in frames. It is less than a chip's length where frames were weighted down. */
    private final double[] weight;

    private final double[] trialTurns;
    private final double[] trialCos;
    private final double[] trialSin;
    private final double[] trialRe;
    private final double[] trialIm;

    SoftChips(Timing timing) {
        layout = timing.layout();
        code = layout.lineCode();
        count = layout.chips();
        preambleChips = layout.preambleChips();
        re = new double[count];
        im = new double[count];
        weight = new double[count];
        // Trials cover what the preamble leaves open, in steps of 0.4 of the squared signal's resolution.
        double step = 0.4 * Math.PI / count;
        int side = (int) Math.ceil(4.0 / preambleChips / step);
        trialTurns = new double[2 * side + 1];
        Arrays.setAll(trialTurns, k -> (k - side) * step);
        trialCos = Arrays.stream(trialTurns).map(turn -> Math.cos(2 * turn)).toArray();
        trialSin = Arrays.stream(trialTurns).map(turn -> -Math.sin(2 * turn)).toArray();
        trialRe = new double[trialTurns.length];
        trialIm = new double[trialTurns.length];
    }

    /**
     * Sums a row over each chip. A frame on an edge holds some of both chips, so the neighbours' part, as last decided, is
     * taken out: that is {@code amplitude} times the {@code envelope} of {@code chips}, or nothing if the amplitude is 0.
     */
    void integrate(
            float[] row,
            Window window,
            double start,
            double chipFrames,
            double amplitude,
            float[] envelope,
            byte[] chips) {
        int half = row.length / 2;
        for (int i = 0; i < count; i++) {
            double from = start + i * chipFrames;
            double to = from + chipFrames;
            double sumRe = 0;
            double sumIm = 0;
            double noise = 0;
            for (int t = (int) from; t < to && t < half; t++) {
                double share = (to < t + 1 ? FrameShape.shareBefore(to - t, window.tapered[t]) : 1)
                        - (from > t ? FrameShape.shareBefore(from - t, window.tapered[t]) : 0);
                double power = window.gains[t] * window.gains[t];
                sumRe += share * (row[t] - amplitude * power * envelope[t]);
                sumIm += share * row[half + t];
                noise += share * share * power;
            }
            re[i] = sumRe + amplitude * noise * LineCode.symbol(chips[i]);
            im[i] = sumIm;
            weight[i] = noise;
        }
    }

    /**
     * Removes a frequency error without knowing the chips: squaring removes their signs and leaves a tone at twice that
     * frequency. The preamble then settles the sign. Returns the error in radians a chip.
     */
    double alignBlind() {
        Arrays.fill(trialRe, 0);
        Arrays.fill(trialIm, 0);
        for (int i = count - 1; i >= 0; i--) { // Horner's rule, for all trials at once.
            double squareRe = re[i] * re[i] - im[i] * im[i];
            double squareIm = 2 * re[i] * im[i];
            for (int k = 0; k < trialTurns.length; k++) {
                double next = trialRe[k] * trialCos[k] - trialIm[k] * trialSin[k] + squareRe;
                trialIm[k] = trialRe[k] * trialSin[k] + trialIm[k] * trialCos[k] + squareIm;
                trialRe[k] = next;
            }
        }
        int best = 0;
        for (int k = 1; k < trialTurns.length; k++) {
            if (trialRe[k] * trialRe[k] + trialIm[k] * trialIm[k]
                    > trialRe[best] * trialRe[best] + trialIm[best] * trialIm[best]) {
                best = k;
            }
        }
        rotate(Math.atan2(trialIm[best], trialRe[best]) / 2, trialTurns[best]);
        double match = 0;
        for (int i = 0; i < preambleChips; i++) {
            match += re[i] * LineCode.symbol(layout.preambleChip(i));
        }
        if (match < 0) {
            rotate(Math.PI, 0);
        }
        return trialTurns[best];
    }

    /** The frequency error that is left, in radians a chip: a line fitted to the phases, given the chips. */
    double alignTo(byte[] chips) {
        double sum = 0;
        double moment = 0;
        for (int i = 0; i < count; i++) {
            sum += Math.abs(re[i]);
            moment += i * Math.abs(re[i]);
        }
        double centre = moment / sum;
        double pull = 0;
        double stiffness = 0;
        for (int i = 0; i < count; i++) {
            pull += (i - centre) * im[i] * LineCode.symbol(chips[i]);
            stiffness += (i - centre) * (i - centre) * Math.abs(re[i]);
        }
        return stiffness > 0 ? pull / stiffness : 0;
    }

    private void rotate(double phase, double turn) {
        double cos = Math.cos(phase);
        double sin = -Math.sin(phase);
        double stepCos = Math.cos(turn);
        double stepSin = -Math.sin(turn);
        for (int i = 0; i < count; i++) {
            double turned = re[i] * cos - im[i] * sin;
            im[i] = re[i] * sin + im[i] * cos;
            re[i] = turned;
            double next = cos * stepCos - sin * stepSin;
            sin = cos * stepSin + sin * stepCos;
            cos = next;
        }
    }

    int preambleErrors() {
        int errors = 0;
        for (int i = 0; i < preambleChips; i++) {
            errors += LineCode.chip(re[i]) == layout.preambleChip(i) ? 0 : 1;
        }
        return errors;
    }

    /** Decides the chips after the preamble, and returns how many changed. */
    int decide(byte[] chips) {
        int changes = 0;
        for (int i = preambleChips; i < count; i++) {
            byte chip = code.opposesNext(i - 1) ? (byte) (1 - chips[i - 1]) : LineCode.chip(evidence(i));
            changes += chip == chips[i] ? 0 : 1;
            chips[i] = chip;
        }
        return changes;
    }

    /** Two chips that the line code makes opposite are one decision. */
    private double evidence(int chip) {
        return code.opposesNext(chip) && chip + 1 < count ? re[chip] - re[chip + 1] : re[chip];
    }

    /** The sum over the decisions of the chance that each is wrong, taking the scatter of the sums as Gaussian. */
    double expectedErrors() {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < count; i++) {
            sum += Math.abs(re[i]);
            total += weight[i];
        }
        double amplitude = sum / total;
        double variance = 0;
        for (int i = 0; i < count; i++) {
            double error = Math.abs(re[i]) - amplitude * weight[i];
            variance += weight[i] > 0 ? error * error / (weight[i] * count) : 0;
        }
        double errors = 0;
        for (int i = preambleChips; i < count; i++) {
            double logOdds = 2 * amplitude * Math.abs(evidence(i)) / variance;
            errors += logOdds > 20 || code.opposesNext(i - 1) ? 0 : 1 / (1 + Math.exp(logOdds));
        }
        return errors;
    }
}
