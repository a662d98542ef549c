package io.scatterloc.simulator;

import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.model.site.Receiver;
import java.io.IOException;
import java.util.stream.IntStream;

/** A short simulation's samples, and measurements on them. */
record Recording(int[] words, int channels, double rateHz) {
    static Recording of(Scenario.Builder builder, int capacity) throws IOException {
        Scenario scenario = builder.build();
        Receiver receiver = scenario.site().receivers().get(0);
        int channels = receiver.channelCount();
        int[] words = new int[(int) Math.round(scenario.seconds() * receiver.sampleRateHz()) * channels];
        SampleBlock block = new SampleBlock(new SampleBuffer(channels, capacity, SampleBuffer.Layout.INTERLEAVED));
        try (SampleSource source = new Simulation(scenario).source(receiver)) {
            while (source.read(block)) {
                block.buffer().words().get(0, words, (int) block.firstSample() * channels, block.samples() * channels);
            }
        }
        return new Recording(words, channels, receiver.sampleRateHz());
    }

    static Recording of(Scenario.Builder builder) throws IOException {
        return of(builder, 4096);
    }

    int re(int channel, int sample) {
        return (short) words[sample * channels + channel];
    }

    int im(int channel, int sample) {
        return words[sample * channels + channel] >> 16;
    }

    double power(int channel, double fromSeconds, double toSeconds) {
        return IntStream.range((int) (fromSeconds * rateHz), (int) (toSeconds * rateHz))
                .mapToDouble(i -> Math.pow(re(channel, i), 2) + Math.pow(im(channel, i), 2))
                .average()
                .orElseThrow();
    }

    /** The complex amplitude at one frequency. */
    double[] tone(int channel, double hz, double fromSeconds, double toSeconds) {
        int from = (int) (fromSeconds * rateHz);
        int to = (int) (toSeconds * rateHz);
        double[] mean = new double[2];
        for (int i = from; i < to; i++) {
            double radians = -2 * Math.PI * hz * i / rateHz;
            mean[0] += (re(channel, i) * Math.cos(radians) - im(channel, i) * Math.sin(radians)) / (to - from);
            mean[1] += (re(channel, i) * Math.sin(radians) + im(channel, i) * Math.cos(radians)) / (to - from);
        }
        return mean;
    }

    double tonePower(int channel, double hz, double fromSeconds, double toSeconds) {
        double[] tone = tone(channel, hz, fromSeconds, toSeconds);
        return tone[0] * tone[0] + tone[1] * tone[1];
    }
}
