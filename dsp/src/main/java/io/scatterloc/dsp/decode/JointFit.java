package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.kernel.Kernels;
import io.scatterloc.dsp.linear.HermitianSolver;
import java.util.Arrays;

/**
 * The decoded packets that still matter, fitted to the signal together.
 *
 * <p>With waveforms s and signatures h, a frame is Σ h · s[t] plus noise. The least-squares signatures solve G h = c,
 * where G[i][j] = Σ conj(sᵢ) · sⱼ and cᵢ = Σ conj(sᵢ) · frame. This is what refitting each packet with the others removed
 * converges to, reached in one step.
 */
final class JointFit {
    private final Kernels kernels;
    private final Packet[] packets;
    private final double[][] gramRe;
    private final double[][] gramIm;
    private final HermitianSolver solver;
    private final float[][] rows;
    private final float[] weights;
    private final int[] survivors;
    private int count;

    JointFit(FramePlan plan, Timing timing) {
        kernels = plan.kernels();
        // Packets are kept for four hops, and a window of two hops resolves at most maxOverlap of them at a time.
        int capacity = 4 * plan.site().processing().decoder().maxOverlap();
        packets = new Packet[capacity];
        Arrays.setAll(packets, i -> new Packet(plan, timing));
        gramRe = new double[capacity][capacity];
        gramIm = new double[capacity][capacity];
        solver = new HermitianSolver(capacity);
        rows = new float[Math.max(capacity, timing.packetFrames() + 2)][];
        weights = new float[2 * rows.length];
        survivors = new int[capacity];
    }

    int capacity() {
        return packets.length;
    }

    int count() {
        return count;
    }

    Packet get(int index) {
        return packets[index];
    }

    /** The factors of G, for solving other systems than the signatures'. */
    HermitianSolver gram() {
        return solver;
    }

    boolean full() {
        return count == packets.length;
    }

    /** The place to describe the next packet in. */
    Packet next() {
        return packets[count];
    }

    /** Whether the next packet is only an echo of one already here: what was left of it after cancellation. */
    boolean nextIsKnown() {
        Packet next = next();
        for (int i = 0; i < count; i++) {
            if (Math.abs(packets[i].start() - next.start()) < 2 * next.bitFrames
                    && Arrays.equals(packets[i].bits, next.bits)) {
                return true;
            }
        }
        return false;
    }

    /** Adds the next packet to the fit. */
    void add(FrameHistory history) {
        Packet added = next();
        added.reported = false;
        for (int j = 0; j <= count; j++) {
            correlateWaveforms(count, j);
        }
        solver.append(gramRe[count], gramIm[count]);
        count++;
        int used = 0;
        for (int t = 0; t < added.length; t++) {
            if (added.gains[t] > 0) {
                rows[used] = history.tones(added.first + t);
                weights[used] = added.re(t) * added.gains[t];
                weights[rows.length + used++] = added.im(t) * added.gains[t];
            }
        }
        Arrays.fill(added.correlation, 0);
        kernels.combine(added.correlation, rows, weights, 0, used);
    }

    private void correlateWaveforms(int i, int j) {
        Packet a = packets[i];
        Packet b = packets[j];
        double re = 0;
        double im = 0;
        int shift = (int) (a.first - b.first);
        for (int t = Math.max(0, -shift); t < Math.min(a.length, b.length - shift); t++) {
            re += a.re(t) * b.re(t + shift) + a.im(t) * b.im(t + shift);
            im += a.re(t) * b.im(t + shift) - a.im(t) * b.re(t + shift);
        }
        gramRe[i][j] = re;
        gramIm[i][j] = im;
        gramRe[j][i] = re;
        gramIm[j][i] = -im;
    }

    /**
     * Writes the part of the last packet's waveform that the others cannot imitate, divided by its energy, into a row
     * that starts at frame {@code first}. Subtracting (Σ conj(waveform) · residual) times this from the residual
     * removes that packet and refits all the others in the same stroke.
     */
    void innovation(long first, float[] out) {
        solver.invertColumn(count - 1);
        Arrays.fill(out, 0);
        int half = out.length / 2;
        for (int j = 0; j < count; j++) {
            Packet packet = packets[j];
            float re = (float) solver.re[j];
            float im = (float) solver.im[j];
            int shift = (int) (packet.first - first);
            for (int t = Math.max(0, -shift); t < Math.min(packet.length, half - shift); t++) {
                out[t + shift] += re * packet.re(t) - im * packet.im(t);
                out[half + t + shift] += re * packet.im(t) + im * packet.re(t);
            }
        }
    }

    /** Brings every packet's signature up to date. */
    void fitSignatures() {
        for (int i = 0; i < count; i++) {
            fitSignature(i);
        }
    }

    private void fitSignature(int index) {
        solver.invertColumn(index); // Its conjugate is the row that is needed, and combine conjugates.
        int used = 0;
        for (int j = 0; j < count; j++) {
            if (solver.re[j] != 0 || solver.im[j] != 0) {
                rows[used] = packets[j].correlation;
                weights[used] = (float) solver.re[j];
                weights[rows.length + used++] = (float) solver.im[j];
            }
        }
        Arrays.fill(packets[index].signature, 0);
        kernels.combine(packets[index].signature, rows, weights, 0, used);
    }

    /** Drops the packets that start before a frame. Their signatures must be fitted, and are final from here on. */
    void forget(long before) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            if (packets[i].first >= before) {
                survivors[kept++] = i;
                for (int j = 0; j < count; j++) {
                    if (packets[j].first < before && packets[j].end() > packets[i].first) {
                        float[] signature = packets[j].signature;
                        kernels.addScaled(
                                packets[i].correlation,
                                signature,
                                0,
                                signature.length / 2,
                                (float) -gramRe[i][j],
                                (float) -gramIm[i][j]);
                    }
                }
            }
        }
        if (kept < count) {
            compact(kept);
        }
    }

    private void compact(int kept) {
        solver.clear();
        for (int i = 0; i < kept; i++) {
            Packet freed = packets[i];
            packets[i] = packets[survivors[i]];
            packets[survivors[i]] = freed;
            for (int j = 0; j < kept; j++) {
                gramRe[i][j] = gramRe[survivors[i]][survivors[j]];
                gramIm[i][j] = gramIm[survivors[i]][survivors[j]];
            }
            solver.append(gramRe[i], gramIm[i]);
        }
        count = kept;
    }

    void clear() {
        count = 0;
        solver.clear();
    }
}
