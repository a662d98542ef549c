package io.scatterloc.dsp.decode;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.framing.Keying;
import io.scatterloc.model.framing.LineCode;

/**
 * A packet's chips as complex sums of the beamformer's output, which should lie on the real axis. Chip i is
 * amplitude · weight[i] · level, where the level is ±1, or 0 or 1 under on-off keying. Its noise has a variance that is
 * proportional to weight[i].
 */
final class SoftChips {
    /** The scatter is never taken as less than this share of the amplitude, so that a noiseless signal divides safely. */
    private static final double LEAST_SCATTER = 1e-4;

    private final PacketLayout layout;
    private final LineCode code;
    private final Keying keying;
    private final boolean onOff;
    private final int count;
    private final int preambleChips;
    private final double[] re;
    private final double[] im;
    private final double[] magnitude;

    /** The noise that each sum holds, in frames. It is less than a chip's length where frames were weighted down. */
    private final double[] weight;

    /** For each frame, the sums over the packet's frames before it: of the row, and of the gains' squares. */
    private final double[] sumsRe;

    private final double[] sumsIm;
    private final double[] sumsPower;
    private double amplitude;

    SoftChips(Timing timing) {
        layout = timing.layout();
        sumsRe = new double[timing.window() + 1];
        sumsIm = new double[sumsRe.length];
        sumsPower = new double[sumsRe.length];
        code = layout.lineCode();
        keying = layout.keying();
        onOff = keying == Keying.OOK;
        count = layout.chips();
        preambleChips = layout.preambleChips();
        re = new double[count];
        im = new double[count];
        magnitude = new double[count];
        weight = new double[count];
    }

    /**
     * Sums a derotated row over each chip. A frame on an edge holds some of both chips, so the neighbours' part, as last
     * decided, is taken out: that is {@code replicaAmplitude} times the replica's envelope, or nothing if it is 0.
     */
    void integrate(float[] row, Window window, Replica replica, double replicaAmplitude, byte[] chips) {
        int half = row.length / 2;
        double chipFrames = replica.chipFrames();
        int first = (int) replica.start;
        int last = Math.min(half - 1, (int) (replica.start + count * chipFrames));
        double sumRe = 0;
        double sumIm = 0;
        double sumPower = 0;
        for (int t = first; t <= last; t++) {
            double power = window.gains[t] * window.gains[t];
            sumsRe[t] = sumRe;
            sumsIm[t] = sumIm;
            sumsPower[t] = sumPower;
            sumRe += row[t] - replicaAmplitude * power * replica.envelope[t];
            sumIm += row[half + t];
            sumPower += power;
        }
        sumsRe[last + 1] = sumRe;
        sumsIm[last + 1] = sumIm;
        sumsPower[last + 1] = sumPower;
        // A chip's sum is the difference of the running sums at its two edges.
        double edgeRe = 0;
        double edgeIm = 0;
        double edgeNoise = 0;
        for (int edge = 0; edge <= count; edge++) {
            double at = replica.start + edge * chipFrames;
            int t = Math.min((int) at, last);
            double share = at < t + 1 ? FrameShape.shareBefore(at - t, window.tapered[t]) : 1;
            double power = sumsPower[t + 1] - sumsPower[t];
            double beforeRe = sumsRe[t] + share * (sumsRe[t + 1] - sumsRe[t]);
            double beforeIm = sumsIm[t] + share * (sumsIm[t + 1] - sumsIm[t]);
            if (edge > 0) {
                int i = edge - 1;
                double noise = sumsPower[t] + share * share * power - edgeNoise;
                weight[i] = noise > 0 ? noise : 0;
                re[i] = beforeRe - edgeRe + replicaAmplitude * weight[i] * keying.amplitude(chips[i]);
                im[i] = beforeIm - edgeIm;
                magnitude[i] = Math.sqrt(re[i] * re[i] + im[i] * im[i]);
            }
            edgeRe = beforeRe;
            edgeIm = beforeIm;
            edgeNoise = sumsPower[t + 1] - (1 - share) * (1 - share) * power;
        }
        measureAmplitude();
    }

    /** The preamble gives a first amplitude, by which the later chips that reflect are told from those that do not. */
    private void measureAmplitude() {
        double sum = 0;
        double total = Double.MIN_NORMAL;
        for (int i = 0; i < count; i++) {
            amplitude = i == preambleChips ? sum / total : amplitude;
            if (reflects(i)) {
                sum += magnitude[i];
                total += weight[i];
            }
        }
        amplitude = sum / total;
    }

    double re(int chip) {
        return re[chip];
    }

    double im(int chip) {
        return im[chip];
    }

    double magnitude(int chip) {
        return magnitude[chip];
    }

    /** The amplitude of a chip that reflects, judged by magnitudes, so that it does not depend on the phase. */
    double amplitude() {
        return amplitude;
    }

    /** Whether the tag's square wave runs during this chip, judged by its magnitude. */
    boolean reflects(int chip) {
        if (!onOff) {
            return true;
        }
        return chip < preambleChips ? layout.preambleChip(chip) == 1 : magnitude[chip] > threshold(chip);
    }

    /** The variance of the noise in one real dimension and one frame, judged by the scatter of the magnitudes. */
    double magnitudeVariance() {
        double variance = Double.MIN_NORMAL + Math.pow(LEAST_SCATTER * amplitude, 2);
        for (int i = 0; i < count; i++) {
            double error = magnitude[i] - (reflects(i) ? amplitude * weight[i] : 0);
            variance += weight[i] > 0 ? error * error / (weight[i] * count) : 0;
        }
        return variance;
    }

    /** How well a chip with this real part fits the nearer of its two levels: its log-likelihood, up to a scale. */
    double fit(int chip, double realPart) {
        return onOff ? Math.max(0, realPart - threshold(chip)) : Math.abs(realPart);
    }

    /** Turns chip i back by phase + i · step radians. */
    void rotate(double phase, double step) {
        double cos = Math.cos(phase);
        double sin = -Math.sin(phase);
        double stepCos = Math.cos(step);
        double stepSin = -Math.sin(step);
        for (int i = 0; i < count; i++) {
            multiply(i, cos, sin);
            double next = cos * stepCos - sin * stepSin;
            sin = cos * stepSin + sin * stepCos;
            cos = next;
        }
    }

    void rotateChip(int chip, double phase) {
        multiply(chip, Math.cos(phase), -Math.sin(phase));
    }

    private void multiply(int chip, double byRe, double byIm) {
        double turned = re[chip] * byRe - im[chip] * byIm;
        im[chip] = re[chip] * byIm + im[chip] * byRe;
        re[chip] = turned;
    }

    int preambleErrors() {
        int errors = 0;
        for (int i = 0; i < preambleChips; i++) {
            errors += LineCode.chip(antipodal(i)) == layout.preambleChip(i) ? 0 : 1;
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

    private double threshold(int chip) {
        return amplitude * weight[chip] / 2;
    }

    /** The chip's distance from the decision threshold, which is positive for a 0 under either keying. */
    private double antipodal(int chip) {
        return onOff ? threshold(chip) - re[chip] : re[chip];
    }

    /** Two chips that the line code makes opposite are one decision. */
    private double evidence(int chip) {
        return code.opposesNext(chip) && chip + 1 < count ? antipodal(chip) - antipodal(chip + 1) : antipodal(chip);
    }

    /** The sum over the decisions of the chance that each is wrong, taking the scatter of the sums as Gaussian. */
    double expectedErrors() {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < count; i++) {
            sum += Math.abs(antipodal(i));
            total += weight[i];
        }
        double distance = sum / total;
        double variance = 0;
        for (int i = 0; i < count; i++) {
            double error = Math.abs(antipodal(i)) - distance * weight[i];
            variance += weight[i] > 0 ? error * error / (weight[i] * count) : 0;
        }
        double errors = 0;
        for (int i = preambleChips; i < count; i++) {
            double logOdds = 2 * distance * Math.abs(evidence(i)) / variance;
            errors += logOdds > 20 || code.opposesNext(i - 1) ? 0 : 1 / (1 + Math.exp(logOdds));
        }
        return errors;
    }
}
