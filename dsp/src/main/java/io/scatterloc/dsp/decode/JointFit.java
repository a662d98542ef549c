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
    private final ToneCorrelation tones;
    private final float[] product = new float[2];
    private int count;

    /** So many packets have their correlation with the tones. */
    private int correlated;

    JointFit(FramePlan plan, Timing timing, FrameHistory history, Crew crew) {
        kernels = plan.kernels();
        // Packets are kept for four hops, and a window of two hops resolves at most maxOverlap of them at a time.
        int capacity = 4 * plan.site().processing().decoder().maxOverlap();
        packets = new Packet[capacity];
        Arrays.setAll(packets, i -> new Packet(plan, timing));
        gramRe = new double[capacity][capacity];
        gramIm = new double[capacity][capacity];
        solver = new HermitianSolver(capacity);
        tones = new ToneCorrelation(kernels, history, crew, packets);
        rows = new float[capacity][];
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

    /** Whether a packet is only an echo of one already here: what was left of it after cancellation. */
    boolean knows(Packet other) {
        for (int i = 0; i < count; i++) {
            if (Math.abs(packets[i].start() - other.start()) < 2 * other.bitFrames
                    && Arrays.equals(packets[i].bits, other.bits)) {
                return true;
            }
        }
        return false;
    }

    /** Adds a packet to the fit, which keeps it, and returns a spare one in its place. */
    Packet add(Packet added) {
        Packet spare = packets[count];
        packets[count] = added;
        added.reported = false;
        for (int j = 0; j <= count; j++) {
            correlateWaveforms(count, j);
        }
        solver.append(gramRe[count], gramIm[count]);
        count++;
        return spare;
    }

    private void correlateWaveforms(int i, int j) {
        Packet a = packets[i];
        Packet b = packets[j];
        int shift = (int) (a.first - b.first);
        int from = Math.max(0, -shift);
        int to = Math.min(a.length, b.length - shift);
        Arrays.fill(product, 0);
        if (from < to) {
            kernels.dot(a.waveform, b.waveform, shift, from, to, product, 0);
        }
        gramRe[i][j] = product[0];
        gramIm[i][j] = product[1];
        gramRe[j][i] = product[0];
        gramIm[j][i] = -product[1];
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
            int shift = (int) (first - packet.first);
            int from = Math.max(0, -shift);
            int to = Math.min(half, packet.length - shift);
            if (from < to && (solver.re[j] != 0 || solver.im[j] != 0)) {
                kernels.addScaled(out, packet.waveform, shift, from, to, (float) solver.re[j], (float) solver.im[j]);
            }
        }
    }

    /**
     * Takes the new packets' tones while the history still holds them, and puts the signatures out of date. That of a
     * reported packet stands, since all of its own neighbours were known by then.
     */
    void refit() {
        tones.correlate(correlated, count);
        correlated = count;
        for (int i = 0; i < count; i++) {
            packets[i].fitted &= packets[i].reported;
        }
    }

    /** Returns a packet's signature as of the last {@link #refit}. It is solved for when first needed. */
    float[] signature(Packet packet) {
        for (int i = 0; !packet.fitted; i++) {
            if (packets[i].equals(packet)) {
                fitSignature(i);
                packet.fitted = true;
            }
        }
        return packet.signature;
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

    /** Drops the packets that start before a frame. It must follow a {@link #refit}, whose signatures are final for them. */
    void forget(long before) {
        // A signature that is solved for after any correlation has lost a neighbour would be wrong.
        for (int j = 0; j < count; j++) {
            if (packets[j].first < before) {
                signature(packets[j]);
            }
        }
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
        correlated = kept;
    }

    void clear() {
        count = 0;
        correlated = 0;
        solver.clear();
    }
}
