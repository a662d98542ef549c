package io.scatterloc.receiver.monitor;

import io.scatterloc.model.site.Transmitter;
import io.scatterloc.outputs.FaultLog;
import io.scatterloc.receiver.pipeline.Pipeline;
import io.scatterloc.receiver.pipeline.SignalGauges;
import io.scatterloc.receiver.pipeline.SignalGauges.Carrier;
import io.scatterloc.receiver.pipeline.SignalGauges.Channel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs transmitters as they are found and lost, and channels that are dead or clipped. */
final class SignalWatch {
    private static final Logger LOG = LoggerFactory.getLogger(SignalWatch.class);

    /** Of signal. A lock that is back sooner, as after a gap, is not worth a line. */
    private static final double ABSENT_SECONDS = 0.25;

    private enum State {
        AWAITED,
        PRESENT,
        ABSENT
    }

    private final SignalGauges signal;
    private final List<Transmitter> transmitters;
    private final double absentSamples;
    private final State[] states;
    private final long[] lockedAtSample;
    private final ChannelFault allZero = new ChannelFault(
            Channel::allZeroBlocks, "All-zero samples on %s; check the cables and the site's channel lists");
    private final ChannelFault clipped =
            new ChannelFault(Channel::clippedBlocks, "Clipped samples on %s; attenuate the signal");

    SignalWatch(Pipeline pipeline) {
        signal = pipeline.signal();
        transmitters = pipeline.plan().site().transmitters();
        absentSamples = ABSENT_SECONDS * pipeline.plan().receiver().sampleRateHz();
        states = transmitters.stream().map(any -> State.AWAITED).toArray(State[]::new);
        lockedAtSample = transmitters.stream().mapToLong(any -> -1).toArray();
    }

    /** @param last whether the stream has ended, so that a transmitter still awaited will not come */
    void look(boolean last) {
        for (int tx = 0; tx < states.length; tx++) {
            lookAtTransmitter(tx, last);
        }
        allZero.look();
        clipped.look();
    }

    private void lookAtTransmitter(int tx, boolean last) {
        Carrier carrier = signal.carrier(tx);
        String id = transmitters.get(tx).id();
        long samples = signal.samples();
        long lockedAt = carrier.lockedAtSample();
        if (states[tx] != State.PRESENT && lockedAt > lockedAtSample[tx]) {
            states[tx] = State.PRESENT;
            LOG.info(String.format(
                    Locale.ROOT,
                    "Transmitter %s found: SNR %.1f dB, clock %+.2f ppm",
                    id,
                    carrier.snrDb(),
                    carrier.clockPpm()));
        }
        lockedAtSample[tx] = lockedAt;
        boolean overdue = samples - lockedAt > absentSamples;
        if (states[tx] == State.PRESENT && overdue) {
            states[tx] = State.ABSENT;
            LOG.warn("Transmitter {} lost", id);
        } else if (states[tx] == State.AWAITED && (overdue || (last && samples > 0))) {
            states[tx] = State.ABSENT;
            LOG.warn("Transmitter {} not found; check that it is on, and its offset_hz and pilot_root", id);
        }
    }

    private final class ChannelFault {
        private final ToLongFunction<Channel> faultyBlocks;
        private final String message;
        private final Map<Integer, Long> seenBlocks = new HashMap<>();
        private FaultLog log = new FaultLog(LOG::warn);

        ChannelFault(ToLongFunction<Channel> faultyBlocks, String message) {
            this.faultyBlocks = faultyBlocks;
            this.message = message;
        }

        void look() {
            List<String> faulty = new ArrayList<>();
            for (Channel channel : signal.channels()) {
                long blocks = faultyBlocks.applyAsLong(channel);
                if (blocks > seenBlocks.getOrDefault(channel.number(), 0L)) {
                    faulty.add(Integer.toString(channel.number()));
                    if (seenBlocks.put(channel.number(), blocks) == null) {
                        log = new FaultLog(LOG::warn); // a channel's first fault is always news
                    }
                }
            }
            if (!faulty.isEmpty()) {
                String which = (faulty.size() == 1 ? "channel " : "channels ") + String.join(", ", faulty);
                log.report(message.replace("%s", which));
            }
        }
    }
}
