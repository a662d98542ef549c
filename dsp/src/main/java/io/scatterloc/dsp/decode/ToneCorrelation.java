package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/**
 * Correlates new packets' waveforms with the frames' tones. A packet's frames do not fit in the near caches, so all the
 * packets go through them together, a few frames at a time. Each task takes its own share of the tones.
 */
final class ToneCorrelation {
    private static final int FRAMES_AT_ONCE = 6;

    /** Fewer packets than this are not worth sharing out. */
    private static final int PACKETS_PER_TASK = 4;

    private final Kernels kernels;
    private final FrameHistory history;
    private final Crew crew;
    private final Crew.Work work = this::correlateSome;
    private final Packet[] packets;
    private final float[][][] rows;
    private final float[][] weights;
    private int from;
    private int to;
    private long firstFrame;
    private long endFrame;
    private int tasks;

    /** @param packets is the caller's, and may change between calls */
    ToneCorrelation(Kernels kernels, FrameHistory history, Crew crew, Packet[] packets) {
        this.kernels = kernels;
        this.history = history;
        this.crew = crew;
        this.packets = packets;
        rows = new float[crew.members()][FRAMES_AT_ONCE][];
        weights = new float[crew.members()][2 * FRAMES_AT_ONCE];
    }

    /** Sets the {@link Packet#correlation} of a range of the packets. */
    void correlate(int first, int end) {
        from = first;
        to = end;
        firstFrame = Long.MAX_VALUE;
        endFrame = 0;
        for (int i = from; i < to; i++) {
            Arrays.fill(packets[i].correlation, 0);
            firstFrame = Math.min(firstFrame, Math.max(0, packets[i].first));
            endFrame = Math.max(endFrame, Math.min(history.end(), packets[i].end()));
        }
        tasks = Math.min(crew.members(), (to - from + PACKETS_PER_TASK - 1) / PACKETS_PER_TASK);
        crew.share(tasks, work);
    }

    /** The shares are whole vectors, so that the sums are rounded alike however many there are. */
    private void correlateSome(int task, int member) {
        int width = packets[from].correlation.length / 2;
        int start = Rows.vectorStart(task * width / tasks);
        int end = task == tasks - 1 ? width : Rows.vectorStart((task + 1) * width / tasks);
        float[] factors = weights[member];
        for (long first = firstFrame; first < endFrame; first += FRAMES_AT_ONCE) {
            int frames = (int) Math.min(FRAMES_AT_ONCE, endFrame - first);
            for (int t = 0; t < frames; t++) {
                rows[member][t] = history.tones(first + t);
            }
            for (int i = from; i < to; i++) {
                Packet packet = packets[i];
                int shift = (int) (first - packet.first);
                int begin = Math.max(0, -shift);
                int stop = Math.min(frames, packet.length - shift);
                for (int t = begin; t < stop; t++) {
                    factors[t] = packet.re(t + shift) * packet.gains[t + shift];
                    factors[FRAMES_AT_ONCE + t] = packet.im(t + shift) * packet.gains[t + shift];
                }
                if (begin < stop) {
                    kernels.combine(packet.correlation, rows[member], factors, begin, stop, start, end);
                }
            }
        }
    }
}
