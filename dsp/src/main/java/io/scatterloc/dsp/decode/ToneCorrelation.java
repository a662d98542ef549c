package io.scatterloc.dsp.decode;

import io.scatterloc.dsp.kernel.Kernels;
import java.util.Arrays;

/**
 * Correlates new packets' waveforms with the frames' tones. A packet's frames do not fit in the near caches, so several
 * packets go through them together, a few frames at a time.
 */
final class ToneCorrelation {
    private static final int FRAMES_AT_ONCE = 6;
    private static final int PACKETS_PER_TASK = 10;

    private final Kernels kernels;
    private final FrameHistory history;
    private final Crew crew;
    private final Crew.Work work = this::correlateSome;
    private final float[][][] rows;
    private final float[][] weights;
    private final Packet[] sorted;
    private int count;
    private int tasks;

    ToneCorrelation(Kernels kernels, FrameHistory history, Crew crew, int capacity) {
        this.kernels = kernels;
        this.history = history;
        this.crew = crew;
        rows = new float[crew.members()][FRAMES_AT_ONCE][];
        weights = new float[crew.members()][2 * FRAMES_AT_ONCE];
        sorted = new Packet[capacity];
    }

    /** Sets the {@link Packet#correlation} of a range of packets. */
    void correlate(Packet[] packets, int from, int to) {
        for (count = 0; count < to - from; count++) {
            Packet packet = packets[from + count];
            int place = count;
            for (; place > 0 && sorted[place - 1].first > packet.first; place--) {
                sorted[place] = sorted[place - 1];
            }
            sorted[place] = packet;
        }
        tasks = (count + PACKETS_PER_TASK - 1) / PACKETS_PER_TASK;
        crew.share(tasks, work);
    }

    private void correlateSome(int task, int member) {
        int from = task * count / tasks;
        int to = (task + 1) * count / tasks;
        long end = 0;
        for (int i = from; i < to; i++) {
            Arrays.fill(sorted[i].correlation, 0);
            end = Math.max(end, Math.min(history.end(), sorted[i].end()));
        }
        for (long first = Math.max(0, sorted[from].first); first < end; first += FRAMES_AT_ONCE) {
            int frames = (int) Math.min(FRAMES_AT_ONCE, end - first);
            for (int t = 0; t < frames; t++) {
                rows[member][t] = history.tones(first + t);
            }
            for (int i = from; i < to; i++) {
                add(sorted[i], (int) (first - sorted[i].first), frames, member);
            }
        }
    }

    private void add(Packet packet, int shift, int frames, int member) {
        int from = Math.max(0, -shift);
        int to = Math.min(frames, packet.length - shift);
        for (int t = from; t < to; t++) {
            weights[member][t] = packet.re(t + shift) * packet.gains[t + shift];
            weights[member][FRAMES_AT_ONCE + t] = packet.im(t + shift) * packet.gains[t + shift];
        }
        if (from < to) {
            kernels.combine(packet.correlation, rows[member], weights[member], from, to);
        }
    }
}
