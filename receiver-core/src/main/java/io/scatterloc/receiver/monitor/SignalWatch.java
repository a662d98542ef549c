package io.scatterloc.receiver.monitor;

import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Transmitter;
import io.scatterloc.outputs.FaultLog;
import io.scatterloc.receiver.pipeline.Pipeline;
import io.scatterloc.receiver.pipeline.SignalGauges;
import io.scatterloc.receiver.pipeline.SignalGauges.ChannelGauges;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches the transmitters, and logs channels that are dead or clipped. */
final class SignalWatch {
    private static final Logger LOG = LoggerFactory.getLogger(SignalWatch.class);

    /** A converter with no antenna still gives noise. Fading does not part neighbours this far over a wide band. */
    private static final double WEAK_DB = 20;

    private static final double ALL_ZERO_DBFS = -199;

    /** Levels are read one by one while they change, so a single look may mix two blocks. */
    private static final int WEAK_LOOKS = 3;

    private final SignalGauges signal;
    private final Receiver receiver;
    private final List<TransmitterWatch> transmitters;
    private final Map<Integer, Integer> weakLooksInARow = new HashMap<>();
    private final Map<Integer, Long> weakLooks = new HashMap<>();
    private final List<ChannelFault> faults = List.of(
            new ChannelFault(
                    ChannelGauges::allZeroBlocks,
                    "All-zero samples on %s; check the cables and the site's channel lists"),
            new ChannelFault(
                    channel -> weakLooks.getOrDefault(channel.number(), 0L),
                    "The level on %s is 20 dB below the rest of the array; check the antenna and its cable"),
            new ChannelFault(ChannelGauges::clippedBlocks, "Clipped samples on %s; attenuate the signal"));

    SignalWatch(Pipeline pipeline) {
        signal = pipeline.signal();
        receiver = pipeline.plan().receiver();
        List<Transmitter> known = pipeline.plan().site().transmitters();
        transmitters = IntStream.range(0, known.size())
                .mapToObj(tx -> new TransmitterWatch(
                        known.get(tx).id(),
                        signal,
                        tx,
                        receiver.sampleRateHz(),
                        pipeline.plan().site().cycleSeconds(known.get(tx))))
                .toList();
    }

    List<TransmitterWatch> transmitters() {
        return transmitters;
    }

    /** Whether it was all zero in the latest block, or far below its band's median. Any thread may ask. */
    boolean dead(ChannelGauges channel) {
        return signal.samples() > 0 && (channel.levelDbfs() < ALL_ZERO_DBFS || weak(channel));
    }

    /** @param last whether the stream has ended */
    void look(boolean last) {
        transmitters.forEach(transmitter -> transmitter.look(last));
        for (ChannelGauges channel : signal.channels()) {
            if (!weak(channel)) {
                weakLooksInARow.remove(channel.number());
            } else if (weakLooksInARow.merge(channel.number(), 1, (n, one) -> Math.min(WEAK_LOOKS, n + one))
                    == WEAK_LOOKS) {
                weakLooks.merge(channel.number(), 1L, Long::sum);
            }
        }
        faults.forEach(ChannelFault::look);
    }

    private boolean weak(ChannelGauges channel) {
        List<Integer> band = receiver.carrierChannels().contains(channel.number())
                ? receiver.carrierChannels()
                : receiver.backscatterChannels();
        double[] levels = signal.channels().stream()
                .filter(other -> band.contains(other.number()))
                .mapToDouble(ChannelGauges::levelDbfs)
                .sorted()
                .toArray();
        double level = channel.levelDbfs();
        return level >= ALL_ZERO_DBFS && level < levels[levels.length / 2] - WEAK_DB;
    }

    private final class ChannelFault {
        private final ToLongFunction<ChannelGauges> count;
        private final String message;
        private final Map<Integer, Long> seen = new HashMap<>();
        private final FaultLog log = new FaultLog(LOG::warn);

        ChannelFault(ToLongFunction<ChannelGauges> count, String message) {
            this.count = count;
            this.message = message;
        }

        void look() {
            List<String> faulty = new ArrayList<>();
            boolean news = false;
            for (ChannelGauges channel : signal.channels()) {
                long total = count.applyAsLong(channel);
                if (total > seen.getOrDefault(channel.number(), 0L)) {
                    faulty.add(Integer.toString(channel.number()));
                    news |= seen.put(channel.number(), total) == null;
                }
            }
            if (!faulty.isEmpty()) {
                String which = (faulty.size() == 1 ? "channel " : "channels ") + String.join(", ", faulty);
                log.report(message.replace("%s", which));
            }
            if (news) {
                log.flush(); // a channel's first fault does not wait for another's minute to pass
            } else {
                log.look();
            }
        }
    }
}
