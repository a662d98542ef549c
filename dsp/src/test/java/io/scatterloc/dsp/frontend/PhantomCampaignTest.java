package io.scatterloc.dsp.frontend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PhantomCampaignTest {
    @ParameterizedTest
    @EnumSource
    void noiseAloneGivesNoPacket(PhantomCampaign.Tags tags) {
        assertThat(PhantomCampaign.noise(tags).phantoms()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void denseMarginalTrafficGivesOnlyWhatWasSent(PhantomCampaign.Tags tags) {
        PhantomCampaign.Result result = PhantomCampaign.traffic(tags);
        assertThat(result.phantoms()).isEmpty();
        assertThat(result.decoded())
                .isBetween(result.sent() / (tags == PhantomCampaign.Tags.REAL_OOK ? 3 : 2), result.sent() - 1);
        assertThat(result.counts().crcFailures()).isPositive();
    }

    @Test
    void aReportThatWasNotSentIsCounted() {
        PhantomCampaign campaign = new PhantomCampaign(PhantomCampaign.Tags.IDEAL);
        campaign.publish();
        assertThat(campaign.run(PhantomCampaign.NOISE, 0, 1).phantoms()).hasSize(1);
    }

    @Test
    void theNoiseIsWhiteAndHasItsStatedPower() {
        FreshNoise noise = new FreshNoise(200, new SplittableRandom(1));
        float[][] rows = new float[1001][200];
        noise.fill(rows[0]);
        double power = 0;
        double overTime = 0;
        double overLanes = 0;
        for (int t = 1; t < rows.length; t++) {
            noise.fill(rows[t]);
            for (int i = 0; i < 200; i++) {
                power += rows[t][i] * rows[t][i];
                overTime += rows[t][i] * rows[t - 1][i];
                overLanes += rows[t][i] * rows[t][(i + 1) % 200];
            }
        }
        assertThat(power / 100_000 / FreshNoise.POWER).isCloseTo(1, within(0.015));
        assertThat(overTime / power).isCloseTo(0, within(0.01));
        assertThat(overLanes / power).isCloseTo(0, within(0.01));
    }
}
