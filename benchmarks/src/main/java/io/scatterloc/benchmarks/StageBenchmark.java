package io.scatterloc.benchmarks;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.decode.PacketSink;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One block through each stage. A stage uses up its input, so the stages before it run untimed ahead of every call; a
 * block is long enough for JMH's timestamps not to matter.
 */
@Warmup(iterations = 10, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up.
public class StageBenchmark extends MeanTime {
    /** The signal in a loop, which is too long for the caches. */
    @State(Scope.Thread)
    public static class Signal implements PacketSink {
        private final FramePlan plan = Chain.testbed();
        private final PacketCfr packet = new PacketCfr(plan.site(), plan.receiver(), PacketCfr.Detail.POOLED);
        private final List<SampleBlock> blocks = new ArrayList<>();
        private int index = -1;
        final Chain chain = new Chain(plan, this);

        @Setup
        public void simulate() throws IOException {
            try (SampleSource source = Chain.hall(plan)) {
                for (SampleBlock block = Chain.newBlock(plan, source);
                        source.read(block) && block.samples() == plan.sampling().blockSamples();
                        block = Chain.newBlock(plan, source)) {
                    blocks.add(block);
                }
            }
            double micros =
                    1e6 * plan.sampling().blockFrames() * plan.sampling().frameSeconds();
            System.out.printf(Locale.ROOT, "(a block is %.1f us of signal) ", micros);
        }

        void nextThroughCarrier() {
            index = (index + 1) % blocks.size();
            chain.carrier.process(blocks.get(index), chain.frames);
        }

        void channelise() {
            chain.channeliser.process(blocks.get(index), chain.frames);
        }

        @Override
        public PacketCfr claim() {
            return packet;
        }

        @Override
        public void publish() {}
    }

    @State(Scope.Thread)
    public static class Tracked extends Signal {
        @Setup(Level.Invocation)
        public void track() {
            nextThroughCarrier();
        }
    }

    @State(Scope.Thread)
    public static class Channelised extends Signal {
        @Setup(Level.Invocation)
        public void trackAndChannelise() {
            nextThroughCarrier();
            channelise();
        }
    }

    @Benchmark
    public void carrier(Signal signal) {
        signal.nextThroughCarrier();
    }

    @Benchmark
    public void channelise(Tracked signal) {
        signal.channelise();
    }

    @Benchmark
    public void decode(Channelised signal) {
        signal.chain.decoder.accept(signal.chain.frames);
    }
}
