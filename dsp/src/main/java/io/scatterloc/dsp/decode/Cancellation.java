package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/**
 * Takes decoded packets out of the signal. A search reads only its subspace's series, so those follow each packet at
 * once. The history's groups are far wider, and lose all of a search's packets in one pass at its end.
 *
 * <p>With u the {@linkplain JointFit#innovation innovation} of a packet's waveform s, its cancellation turns the frames R
 * into R − u h, where h = sᴴ R. For several packets in turn, hⱼ = sⱼᴴ R − Σ (sⱼᴴ uᵢ) hᵢ over those before j, so that every
 * h comes from the frames as they were.
 */
final class Cancellation {
    private static final int FRAMES_PER_TASK = 64;

    private final Kernels kernels;
    private final FrameHistory history;
    private final JointFit fit;
    private final Subspace subspace;
    private final Window window;
    private final Crew crew;
    private final Crew.Work correlate = this::correlate;
    private final Crew.Work subtract = this::subtract;

    /** Every frame that can still be searched; the refit of earlier packets reaches into them. */
    private final Window reach;

    private final float[][] innovations;
    private final float[][] signatures;
    private final float[][] waveforms;
    private final float[][] weights;
    private final float[] product = new float[2];
    private long reachFirst;

    /** The fit's last so many packets are still in the groups. */
    private int pending;

    Cancellation(FramePlan plan, FrameHistory history, JointFit fit, Subspace subspace, Window window, Crew crew) {
        kernels = plan.kernels();
        this.history = history;
        this.fit = fit;
        this.subspace = subspace;
        this.window = window;
        this.crew = crew;
        reach = new Window(window.length + Timing.of(plan).hop());
        innovations = new float[fit.capacity()][2 * reach.length];
        signatures = new float[fit.capacity()][2 * plan.groupWidth()];
        waveforms = new float[crew.members()][2 * window.length];
        weights = new float[crew.members()][2 * fit.capacity()];
    }

    /** Starts on a search. No frame before this one will be searched again. */
    void begin(long firstFrame) {
        reachFirst = firstFrame;
    }

    /** Takes the packet that was last added to the fit out of the subspace. */
    void cancelLast() {
        Packet packet = fit.get(fit.count() - 1);
        float[] innovation = innovations[pending++];
        fit.innovation(reachFirst, innovation);
        int packetShift = (int) (packet.first - window.first);
        int reachShift = (int) (window.first - reachFirst);
        for (int i = 0; i < subspace.rank(); i++) {
            float[] series = subspace.series()[i];
            kernels.dot(packet.waveform, series, packetShift, 0, packet.length, product, 0);
            kernels.addScaled(series, innovation, reachShift, 0, window.length, -product[0], -product[1]);
        }
    }

    /** Takes all the search's packets out of the history's groups. */
    void finish() {
        if (pending == 0) {
            return;
        }
        crew.share(pending, correlate);
        for (int j = 1; j < pending; j++) {
            Packet packet = pendingPacket(j);
            int shift = (int) (packet.first - reachFirst);
            for (int i = 0; i < j; i++) {
                kernels.dot(packet.waveform, innovations[i], shift, 0, packet.length, product, 0);
                weights[0][i] = -product[0];
                weights[0][fit.capacity() + i] = product[1];
            }
            kernels.combine(signatures[j], signatures, weights[0], 0, j);
        }
        reach.open(history, reachFirst);
        crew.share((reach.length + FRAMES_PER_TASK - 1) / FRAMES_PER_TASK, subtract);
        pending = 0;
    }

    private Packet pendingPacket(int index) {
        return fit.get(fit.count() - pending + index);
    }

    private void correlate(int index, int member) {
        Packet packet = pendingPacket(index);
        int from = (int) (packet.first - window.first);
        Rows.copy(packet.waveform, 0, waveforms[member], from, packet.length);
        Arrays.fill(signatures[index], 0);
        kernels.combine(signatures[index], window.rows, waveforms[member], from, from + packet.length);
    }

    private void subtract(int task, int member) {
        float[] factors = weights[member];
        for (int t = task * FRAMES_PER_TASK; t < Math.min(reach.length, (task + 1) * FRAMES_PER_TASK); t++) {
            boolean reached = false;
            for (int j = 0; j < pending; j++) {
                float re = innovations[j][t];
                float im = innovations[j][reach.length + t];
                factors[j] = -re;
                factors[factors.length / 2 + j] = im;
                reached |= re != 0 || im != 0;
            }
            if (reached) {
                kernels.combine(reach.rows[t], signatures, factors, 0, pending);
            }
        }
    }
}
