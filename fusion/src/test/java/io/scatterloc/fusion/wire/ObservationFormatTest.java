package io.scatterloc.fusion.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.fusion.Sites;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.LinkResponse;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Trust;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Site;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ObservationFormatTest {
    private final ObservationFormat format = new ObservationFormat(Sites.TWO.site());
    private final SplittableRandom random = new SplittableRandom(8);

    private Observation full() {
        Observation plain = Sites.view(1, "000000a1", 7, 1500, new Point(-3, 1));
        return plain.withLinks(plain.links().stream()
                .map(link -> {
                    byte[] parts = new byte[328];
                    random.nextBytes(parts);
                    byte[] carrier = new byte[328];
                    random.nextBytes(carrier);
                    float[] coefficients = new float[7 * 6];
                    for (int i = 0; i < coefficients.length; i++) {
                        coefficients[i] = (float) random.nextGaussian();
                    }
                    return new Link(
                            link.transmitter(),
                            link.rangeM(),
                            link.angleRadians(),
                            link.snrDb(),
                            Optional.of(new LinkLikelihood(9, 0.5, 7, coefficients, 3)),
                            Optional.of(new LinkResponse(4, parts)),
                            Optional.of(new LinkResponse(4, carrier)),
                            new ArrayTrim(0.1, -0.03),
                            -12_345);
                })
                .toList());
    }

    @Test
    void anObservationComesBackWhole() throws Unusable {
        Observation sent = full();
        assertThat(format.read(ObservationFormat.write(sent, 5, 6, true)).observation())
                .usingRecursiveComparison()
                .isEqualTo(sent);
        assertThat(format.read(ObservationFormat.write(sent, 5, 6, false))
                        .observation()
                        .links())
                .allMatch(link -> link.response().isEmpty()
                        && link.carrier().isEmpty()
                        && link.likelihood().isPresent());
    }

    /** Written out from the table in docs/scaling.md. Such records must open in every later release. */
    @Test
    void aRecordOfFormat1Opens() throws Unusable {
        byte[] record = HexFormat.of()
                .parseHex(String.join(
                        "",
                        "01",
                        "0000000000000005",
                        "0000000000000006",
                        "000000003b9aca00",
                        "3ff8000000000000",
                        "03727832",
                        "083030303030306131",
                        "06303030303037",
                        "077278322d312d37",
                        "41200000",
                        "01",
                        "01",
                        "03747833",
                        "4029000000000000",
                        "3fe0000000000000",
                        "40a00000",
                        "02",
                        "04",
                        "0004",
                        "4022000000000000",
                        "3fe0000000000000",
                        "4008000000000000",
                        "3fe0000000000000",
                        "3f800000".repeat(28)));
        ObservationFormat.Sent sent = format.read(record);
        Link link = sent.observation().links().get(0);
        assertThat(List.of(sent.origin(), sent.sequence(), sent.nanos())).containsExactly(5L, 6L, 1_000_000_000L);
        assertThat(sent.observation().packet() + " " + link.transmitter() + " " + link.rangeM())
                .isEqualTo("rx2-1-7 tx3 12.5");
        assertThat(link.likelihood().orElseThrow().firstRangeM()).isEqualTo(9);
        assertThat(link.likelihood().orElseThrow().coefficients()).hasSize(28).containsOnly(1);
        assertThat(link.trim()).isEqualTo(ArrayTrim.NONE);
        assertThat(sent.observation().trust()).isEqualTo(Trust.CALIBRATED);
    }

    /** Written out from the table in docs/scaling.md. */
    @Test
    void aRecordOfFormat2OpensAndIsWrittenAlike() throws Unusable {
        String head = "02 0000000000000005 0000000000000006 000000003b9aca00 3ff8000000000000"
                + "03727832 083030303030306131 06303030303037 077278322d312d37 41200000 02 01";
        String link = "03747833 4029000000000000 3fe0000000000000 40a00000 06";
        String likelihood =
                "0007 0004 4022000000000000 3fe0000000000000 4008000000000000" + "bf800000".repeat(27) + "3f000000";
        String trim = "3fd0000000000000 bfc0000000000000";
        byte[] record = HexFormat.of().parseHex((head + link + likelihood + trim).replace(" ", ""));
        Observation seen = format.read(record).observation();
        assertThat(seen.trust()).isEqualTo(Trust.UNCHECKED);
        assertThat(seen.links().get(0).trim()).isEqualTo(new ArrayTrim(0.25, -0.125));
        assertThat(seen.links().get(0).likelihood().orElseThrow().coefficients())
                .hasSize(28)
                .startsWith(-1)
                .endsWith(0.5f);
        assertThat(ObservationFormat.write(seen, 5, 6, true)).isEqualTo(record);
    }

    @Test
    void everyTrustComesBack() throws Unusable {
        for (Trust trust : Trust.values()) {
            byte[] record = ObservationFormat.write(full().withTrust(trust), 5, 6, false);
            assertThat(format.read(record).observation().trust()).isEqualTo(trust);
        }
    }

    @Test
    void everyCutIsRefusedAndNoDamageThatGetsThroughUpsetsALocator() {
        byte[] whole = ObservationFormat.write(full(), 5, 6, false);
        for (int length = 0; length < whole.length; length++) {
            byte[] cut = Arrays.copyOf(whole, length);
            assertThatThrownBy(() -> format.read(cut)).isInstanceOf(Unusable.class);
        }
        Site site = Sites.TWO.site();
        Processing usual = site.processing();
        List<Locator> locators = List.of(
                Locator.of(site),
                Locator.of(site.withProcessing(new Processing(
                        usual.decoder(),
                        usual.estimator(),
                        usual.locator().withMethod(LocatorSettings.Method.DIRECT)))));
        int refused = 0;
        for (int trial = 0; trial < 3000; trial++) {
            byte[] damaged = whole.clone();
            damaged[random.nextInt(trial % 2 == 0 ? 150 : whole.length)] = (byte) random.nextInt();
            try {
                Observation seen = format.read(damaged).observation();
                locators.forEach(locator -> locator.locate(List.of(seen))
                        .ifPresent(fix -> assertThat(fix.radius95M()).isFinite()));
            } catch (Unusable e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(300, 2700);
    }
}
