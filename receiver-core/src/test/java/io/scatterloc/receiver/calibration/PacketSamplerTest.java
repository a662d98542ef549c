package io.scatterloc.receiver.calibration;

import static io.scatterloc.receiver.Rig.RECEIVER;
import static io.scatterloc.receiver.Rig.SITE;
import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.dsp.cfr.PacketCfr;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PacketSamplerTest {
    private final PacketSampler sampler = new PacketSampler(SITE, RECEIVER);
    private final PacketCfr packet = new PacketCfr(SITE, RECEIVER, PacketCfr.Detail.POOLED);
    private double nowSeconds;

    @Test
    void manyTagsAllKeepTheirTurnsAtABoundedRate() {
        send(300, 30);
        List<String> sampled = send(300, 60);
        assertThat(sampled.size() / 60.0).isBetween(40.0, 1.4 * PacketSampler.WANTED_PER_SECOND);
        assertThat(Set.copyOf(sampled)).hasSizeGreaterThan(270);
    }

    @Test
    void aFewTagsGiveEveryPacketAgainOnceTheCrowdHasGone() {
        send(300, 30);
        send(10, 60);
        assertThat(send(10, 6)).hasSize(200);
    }

    /** Each tag sends every 0.3 s. Returns the tag of each packet that was sampled. */
    private List<String> send(int tags, int seconds) {
        List<String> sampled = new ArrayList<>();
        for (int i = 0; i < tags * seconds * 10 / 3; i++) {
            nowSeconds += 0.3 / tags;
            packet.describe(nowSeconds * RECEIVER.sampleRateHz(), 0, 10, 0);
            sampler.offer(Integer.toHexString(i % tags * 0x9e3779b9), packet);
            if (i % Math.max(1, tags / 3) == 0 || tags < PacketSampler.SLOTS) {
                sampler.drain((tag, means) -> sampled.add(tag));
            }
        }
        return sampled;
    }
}
