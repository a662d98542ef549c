package io.scatterloc.simulator;

import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.site.Receiver;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** The converters: adds noise to a scene, rounds and clips it to 16 bits, and deals the rows out as blocks. */
final class SimulatedSource implements SampleSource {
    /** Adding 1.5 · 2²³ leaves a float's nearest integer in its low bits, at a fraction of a cast's cost. */
    private static final float ROUNDER = 0x1.8p23f;

    private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);
    private static final int DEAD = -1;

    private final Scene scene;
    private final RowGrid grid;
    private final Noise noise;
    private final Row carrier;
    private final Row backscatter;
    private final int[] carrierChannels;
    private final int[] backscatterChannels;
    private final int channels;
    private final int[] words;
    private final long totalSamples;
    private final long startNanos;
    private long nextSample;

    SimulatedSource(Scenario scenario, Receiver receiver, Scene scene) {
        this.scene = scene;
        grid = scene.grid();
        noise = new Noise(scenario, scenario.site().receivers().indexOf(receiver), grid);
        carrier = new Row(grid);
        backscatter = new Row(grid);
        carrierChannels = living(receiver.carrierChannels(), scenario);
        backscatterChannels = living(receiver.backscatterChannels(), scenario);
        channels = receiver.channelCount();
        words = new int[grid.samples() * channels];
        totalSamples = Math.round(scenario.seconds() * grid.rateHz());
        startNanos = ChronoUnit.NANOS.between(Instant.EPOCH, scenario.start());
    }

    @Override
    public int channels() {
        return channels;
    }

    @Override
    public SampleBuffer.Layout layout() {
        return SampleBuffer.Layout.INTERLEAVED;
    }

    @Override
    public boolean read(SampleBlock block) {
        SampleBuffer buffer = block.buffer();
        if (buffer.channels() != channels || buffer.layout() != layout() || buffer.capacity() == 0) {
            throw new IllegalArgumentException("blocks must hold samples of " + channels + " interleaved channels");
        }
        int samples = (int) Math.min(buffer.capacity(), totalSamples - nextSample);
        if (samples == 0) {
            return false;
        }
        block.describe(nextSample, samples, false, startNanos + Math.round(nextSample / grid.rateHz() * 1e9));
        for (int done = 0; done < samples; ) {
            int inRow = (int) (nextSample % grid.samples());
            if (inRow == 0) {
                render(nextSample / grid.samples());
            }
            int count = Math.min(samples - done, grid.samples() - inRow);
            buffer.words().put(done * channels, words, inRow * channels, count * channels);
            done += count;
            nextSample += count;
        }
        return true;
    }

    @Override
    public void close() {
        // It holds nothing but heap.
    }

    private void render(long row) {
        noise.fill(carrier, row);
        noise.fill(backscatter, row);
        scene.addTo(carrier, backscatter, row);
        for (int m = 0; m < grid.elements(); m++) {
            convert(carrier, m, carrierChannels[m]);
            convert(backscatter, m, backscatterChannels[m]);
        }
    }

    private void convert(Row band, int element, int channel) {
        if (channel == DEAD) {
            return;
        }
        int elements = grid.elements();
        for (int sample = 0; sample < grid.samples(); sample++) {
            int at = sample * elements + element;
            words[sample * channels + channel] = SampleBuffer.word(quantise(band.re[at]), quantise(band.im[at]));
        }
    }

    private static int quantise(float value) {
        int rounded = Float.floatToRawIntBits(value + ROUNDER) - ROUNDER_BITS;
        if (rounded == (short) rounded) {
            return rounded;
        }
        return value > 0 ? Short.MAX_VALUE : Short.MIN_VALUE;
    }

    private static int[] living(List<Integer> listed, Scenario scenario) {
        return listed.stream()
                .mapToInt(channel -> scenario.deadChannels().contains(channel) ? DEAD : channel)
                .toArray();
    }
}
