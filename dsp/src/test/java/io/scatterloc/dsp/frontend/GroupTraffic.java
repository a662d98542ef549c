package io.scatterloc.dsp.frontend;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.framing.Keying;
import io.scatterloc.model.site.Area;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.TagFormat;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.simulator.FrequencyResponse;
import io.scatterloc.simulator.Propagation;
import io.scatterloc.simulator.Room;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.ObjDoubleConsumer;

/**
 * Tags in a hall, as the channeliser leaves them in a frame's groups. Each sends once a window, and every packet has a
 * payload, start, phase, clock error and SNR of its own. Times are in frames.
 */
final class GroupTraffic {
    private static final double WINDOW_SECONDS = 0.3;

    private final FramePlan plan;
    private final PacketLayout layout;
    private final SplittableRandom random;
    private final double lowSnrDb;
    private final double highSnrDb;
    private final double endFrame;
    private final double windowFrames;
    private final ObjDoubleConsumer<byte[]> onSent;
    private final PriorityQueue<Burst> waiting = new PriorityQueue<>(Comparator.comparingDouble(Burst::start));
    private final List<Burst> onAir = new ArrayList<>();

    private record Tag(BigInteger id, float[] signature) {}

    /** @param phases the shift's phase in the middle of each frame, from the one in which the packet starts */
    private record Burst(
            Tag tag,
            double windowStart,
            double start,
            double bitFrames,
            double[] phases,
            double amplitude,
            Keying keying,
            byte[] bits) {
        double end() {
            return start + bits.length * bitFrames;
        }

        /** The mean of the waveform over one frame, which holds at most one bit's edge. */
        double level(long frame) {
            int bit = (int) Math.floor((frame - start) / bitFrames);
            double share = Math.min(1, start + (bit + 1) * bitFrames - frame);
            return share * symbol(bit) + (1 - share) * symbol(bit + 1);
        }

        private int symbol(int bit) {
            return bit >= 0 && bit < bits.length ? keying.amplitude(bits[bit]) : 0;
        }
    }

    /** @param onSent is told each packet's bits and start as it goes on the air; all end before {@code endFrame} */
    GroupTraffic(
            FramePlan plan, PhantomCampaign.Load load, long endFrame, long seed, ObjDoubleConsumer<byte[]> onSent) {
        this.plan = plan;
        this.endFrame = endFrame;
        this.onSent = onSent;
        lowSnrDb = load.lowSnrDb();
        highSnrDb = load.highSnrDb();
        layout = new PacketLayout(plan.site().tag());
        random = new SplittableRandom(seed);
        windowFrames = WINDOW_SECONDS / plan.sampling().frameSeconds();
        Propagation hall = new Propagation(plan.site(), Room.HALL, seed);
        Area area = plan.site().area();
        for (int i = 0; i < load.tags(); i++) {
            Point at = new Point(
                    random.nextDouble(area.min().x(), area.max().x()),
                    random.nextDouble(area.min().y(), area.max().y()),
                    area.min().z());
            BigInteger id = load.serialIds() ? BigInteger.valueOf(i + 1L) : randomBits();
            schedule(new Tag(id, signature(hall, at)), -random.nextDouble(windowFrames));
        }
    }

    /** Frames must come in order. */
    void addTo(float[] groups, long frame) {
        while (!waiting.isEmpty() && waiting.peek().start < frame + 1) {
            Burst burst = waiting.remove();
            if (burst.start >= 0 && burst.end() <= endFrame) {
                onAir.add(burst);
                onSent.accept(burst.bits, burst.start);
            }
            schedule(burst.tag, burst.windowStart + windowFrames);
        }
        for (int i = onAir.size() - 1; i >= 0; i--) {
            Burst burst = onAir.get(i);
            double size = burst.amplitude * burst.level(frame);
            double radians = burst.phases[(int) (frame - (long) burst.start)];
            float re = (float) (size * Math.cos(radians));
            float im = (float) (size * Math.sin(radians));
            plan.kernels().addScaled(groups, burst.tag.signature, 0, plan.groupWidth(), re, im);
            if (burst.end() <= frame + 1) {
                onAir.remove(i);
            }
        }
    }

    private void schedule(Tag tag, double windowStart) {
        double clockError = plan.site().clocks().tagPpm() * 1e-6 * random.nextDouble(-1, 1);
        double rateError = plan.site().clocks().bitPpm() * 1e-6 * random.nextDouble(-1, 1);
        double bitFrames = plan.framesPerBit() / (1 + clockError + rateError);
        double snr = Math.pow(10, (lowSnrDb + random.nextDouble() * (highSnrDb - lowSnrDb)) / 10);
        waiting.add(new Burst(
                tag,
                windowStart,
                windowStart + random.nextDouble(windowFrames - layout.bits() * bitFrames),
                bitFrames,
                phases(clockError, (int) (layout.bits() * bitFrames) + 2),
                Math.sqrt(snr * FreshNoise.POWER / plan.framesPerBit()),
                layout.keying(),
                layout.encode(tag.id, randomBits())));
    }

    /** Tags whose bits have a clock of their own also settle by up to 20 ppm in 1 ms, with a linewidth of 30 Hz. */
    private double[] phases(double clockError, int frames) {
        TagFormat format = plan.site().tag();
        double frameSeconds = plan.sampling().frameSeconds();
        boolean wanders = plan.site().clocks().bitPpm() > 0;
        double settling = wanders ? 20e-6 * random.nextDouble(-1, 1) : 0;
        double walkStep = wanders ? Math.sqrt(2 * Math.PI * 30 * frameSeconds) : 0;
        double[] phases = new double[frames];
        phases[0] = random.nextDouble(2 * Math.PI);
        for (int t = 1; t < frames; t++) {
            double error = clockError + settling * Math.exp(-t * frameSeconds / 1e-3);
            phases[t] = phases[t - 1]
                    + 2 * Math.PI * format.shiftHz() * error * frameSeconds
                    + walkStep * random.nextGaussian();
        }
        return phases;
    }

    /** More than any field holds. */
    private BigInteger randomBits() {
        byte[] bytes = new byte[layout.bits() / 8 + 1];
        random.nextBytes(bytes);
        return new BigInteger(1, bytes);
    }

    /** The tag's groups, after the turn that centres the delays, for tones of unit mean power. */
    private float[] signature(Propagation hall, Point at) {
        int width = plan.toneWidth();
        float[] tones = new float[2 * width];
        int i = 0;
        for (Transmitter transmitter : plan.site().transmitters()) {
            double slope = plan.carrierSlopeRadians() - slope(hall.carrier(transmitter, plan.receiver()));
            FrequencyResponse back = hall.backscatter(transmitter, at, plan.receiver());
            for (int n = 0; n < plan.tones(); n++) {
                double cos = Math.cos(n * slope);
                double sin = Math.sin(n * slope);
                for (int m = 0; m < plan.antennas(); m++, i++) {
                    tones[i] = (float) (back.re()[m][n] * cos - back.im()[m][n] * sin);
                    tones[width + i] = (float) (back.re()[m][n] * sin + back.im()[m][n] * cos);
                }
            }
        }
        plan.kernels().scale(tones, (float) Math.sqrt(width / plan.kernels().energy(tones, 0, width)));
        float[] groups = new float[2 * plan.groupWidth()];
        plan.kernels().sumTones(tones, plan.groupEnds, plan.groupGains, plan.antennas(), groups);
        return groups;
    }

    /** The mean phase step from tone to tone. */
    private double slope(FrequencyResponse response) {
        double re = 0;
        double im = 0;
        for (int m = 0; m < plan.antennas(); m++) {
            double[] x = response.re()[m];
            double[] y = response.im()[m];
            for (int n = 1; n < plan.tones(); n++) {
                re += x[n] * x[n - 1] + y[n] * y[n - 1];
                im += y[n] * x[n - 1] - x[n] * y[n - 1];
            }
        }
        return Math.atan2(im, re);
    }
}
