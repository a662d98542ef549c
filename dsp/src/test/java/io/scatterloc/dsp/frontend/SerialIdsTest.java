package io.scatterloc.dsp.frontend;

import static org.assertj.core.api.Assertions.assertThat;

import io.scatterloc.model.framing.Crc;
import io.scatterloc.model.framing.Framing;
import io.scatterloc.model.framing.Keying;
import io.scatterloc.model.site.ClockTolerance;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.TagFormat;
import io.scatterloc.model.site.Testbed;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ids that count up from 1 begin with a long run of zeros, in which a tag's bit clock and phase cannot be seen. */
class SerialIdsTest {
    @ParameterizedTest
    @CsvSource({"BPSK, true, 0.99", "BPSK, false, 0.99", "OOK, true, 0.97", "OOK, false, 0.97"})
    void tagsWithClocksOfTheirOwnAreReadRightly(Keying keying, boolean crc, double leastShare) {
        Site site = (crc ? Testbed.site() : withoutCrc(Testbed.site()))
                .withKeying(keying)
                .withClocks(new ClockTolerance(10, 100, 20_000));
        PhantomCampaign.Result result =
                new PhantomCampaign(site).run(new PhantomCampaign.Load(100, -5, 20, true), 1, 3);
        assertThat(result.phantoms()).isEmpty();
        assertThat((double) result.decoded() / result.sent()).isGreaterThan(leastShare);
    }

    private static Site withoutCrc(Site site) {
        Framing old = site.tag().framing();
        Framing framing = new Framing(old.lineCode(), old.fields(), old.bitOrder(), old.byteOrder(), Crc.NONE);
        TagFormat tag = site.tag();
        TagFormat bare = new TagFormat(
                tag.shiftHz(),
                tag.bitSeconds(),
                tag.preamble(),
                tag.idBits(),
                tag.payloadBits(),
                framing,
                tag.delays());
        return new Site(
                site.area(),
                site.waveform(),
                bare,
                site.clocks(),
                site.transmitters(),
                site.receivers(),
                site.processing());
    }
}
