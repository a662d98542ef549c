package io.scatterloc.tools.inspection.diagnosis;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.PacketLags;
import io.scatterloc.dsp.decode.PacketDecoder;
import io.scatterloc.dsp.decode.PacketSink;
import io.scatterloc.dsp.frontend.FramePlan;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.tools.inspection.burst.Burst;
import io.scatterloc.tools.inspection.capture.Excerpt;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What the receiver's own front end and decoder make of the excerpt with one site.
 *
 * @param locked the ids of the transmitters that locked
 * @param startSeconds of each decoded packet
 * @param lags what the packets show of channels that are out of step; empty if the site was refused
 * @param refusal why the site cannot be run at all; empty if it ran
 */
public record Trial(
        Set<String> locked,
        List<Double> startSeconds,
        int tags,
        long crcFailures,
        Optional<PacketLags> lags,
        String refusal) {
    /** A lock by chance does not last. */
    private static final int LEAST_LOCKED_BLOCKS = 3;

    public static Trial run(Excerpt excerpt, Site site) throws IOException {
        Receiver receiver = Sites.receiver(site);
        if (receiver.channelCount() > excerpt.channels()) {
            return refused("it lists channels that the capture does not have");
        }
        if (Math.abs(receiver.sampleRateHz() / excerpt.rateHz() - 1) > ChannelCheck.RATE_TOLERANCE) {
            return refused("its sample rate is not the capture's");
        }
        FramePlan plan;
        try {
            plan = Sites.plan(site);
        } catch (BadInputException refusal) {
            return refused(String.valueOf(refusal.getMessage()));
        }
        Tally tally = new Tally(site);
        PacketDecoder decoder = new PacketDecoder(plan, tally);
        int[] lockedBlocks = new int[plan.transmitters()];
        excerpt.frames(plan, block -> {
            Arrays.setAll(lockedBlocks, tx -> lockedBlocks[tx] + (block.status().locked(tx) ? 1 : 0));
            decoder.accept(block);
            return true;
        });
        decoder.flush();
        return new Trial(
                IntStream.range(0, lockedBlocks.length)
                        .filter(tx -> lockedBlocks[tx] >= LEAST_LOCKED_BLOCKS)
                        .mapToObj(tx -> site.transmitters().get(tx).id())
                        .collect(Collectors.toSet()),
                tally.startSeconds,
                tally.tags.size(),
                decoder.counts().crcFailures(),
                Optional.of(tally.lags),
                "");
    }

    public static Trial refused(String reason) {
        return new Trial(Set.of(), List.of(), 0, 0, Optional.empty(), reason);
    }

    public int packets() {
        return startSeconds.size();
    }

    public boolean decoded(Burst burst) {
        return startSeconds.stream()
                .anyMatch(start -> Math.abs(start - burst.startSeconds()) < 2 * burst.chipSeconds());
    }

    private static final class Tally implements PacketSink {
        final List<Double> startSeconds = new ArrayList<>();
        final Set<String> tags = new HashSet<>();
        final PacketLags lags;
        private final PacketCfr packet;
        private final PacketLayout layout;
        private final double rateHz;

        Tally(Site site) {
            packet = new PacketCfr(site, Sites.receiver(site), PacketCfr.Detail.POOLED);
            lags = new PacketLags(
                    site, Sites.receiver(site), site.tag().delays().usualNanos());
            layout = new PacketLayout(site.tag());
            rateHz = Sites.receiver(site).sampleRateHz();
        }

        @Override
        public PacketCfr claim() {
            return packet;
        }

        @Override
        public void publish() {
            startSeconds.add(packet.startSample() / rateHz);
            lags.add(packet);
            tags.add(layout.tagHex(packet.bits()));
        }
    }
}
