package io.scatterloc.simulator;

import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Spectrum;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** The converters: adds noise to a scene, rounds and clips it to 16 bits, and deals the rows out as blocks. */
final class SimulatedSource implements SampleSource {
    /** Adding 1.5 · 2²³ leaves a float's nearest integer in its low bits, at a fraction of a cast's cost. */
    private static final float ROUNDER = 0x1.8p23f;

    private final Receiver receiver;
    private final Scene scene;
    private final RowGrid grid;
    private final Noise noise;
    private final Row carrier;
    private final Row backscatter;
    private final int[] carrierPlaces;
    private final int[] backscatterPlaces;
    private final int channels;
    private final int[] words;
    private final long totalSamples;
    private final long startNanos;
    private long nextSample;

    SimulatedSource(Scenario scenario, Receiver receiver, Scene scene) {
        this.receiver = receiver;
        this.scene = scene;
        grid = scene.grid();
        noise = new Noise(scenario, scenario.site().receivers().indexOf(receiver), grid);
        carrier = new Row(grid);
        backscatter = new Row(grid);
        channels = receiver.channelCount();
        words = new int[grid.samples() * channels + 1];
        carrierPlaces = places(receiver.carrierChannels(), scenario.deadChannels());
        backscatterPlaces = places(receiver.backscatterChannels(), scenario.deadChannels());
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
        convert(carrier, receiver.carrierSpectrum(), carrierPlaces, words);
        convert(backscatter, receiver.backscatterSpectrum(), backscatterPlaces, words);
    }

    private static void convert(Row band, Spectrum spectrum, int[] places, int[] words) {
        float[] re = spectrum == Spectrum.SWAPPED ? band.im : band.re;
        float[] im = spectrum == Spectrum.SWAPPED ? band.re : band.im;
        for (int i = 0; i < im.length && spectrum == Spectrum.INVERTED; i++) {
            im[i] = -im[i];
        }
        clipAndRound(re);
        clipAndRound(im);
        for (int i = 0; i < places.length; i++) {
            words[places[i]] = SampleBuffer.word(Float.floatToRawIntBits(re[i]), Float.floatToRawIntBits(im[i]));
        }
    }

    private static void clipAndRound(float[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.max(-32768f, Math.min(32767f, values[i])) + ROUNDER;
        }
    }

    /** Where each value of a band's row goes in {@link #words}. A dead channel's go to the spare word at its end. */
    private int[] places(List<Integer> listed, List<Integer> dead) {
        int[] places = new int[grid.samples() * grid.elements()];
        for (int i = 0; i < places.length; i++) {
            int channel = listed.get(i % grid.elements());
            places[i] = dead.contains(channel) ? words.length - 1 : i / grid.elements() * channels + channel;
        }
        return places;
    }
}
