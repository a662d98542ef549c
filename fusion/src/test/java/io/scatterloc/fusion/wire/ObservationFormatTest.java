package io.scatterloc.fusion.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.fusion.Sites;
import io.scatterloc.localization.locate.Locator;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.LinkResponse;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Trust;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.LocatorSettings;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.Processing;
import io.scatterloc.model.site.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
        assertThat(format.read(format.write(sent, 5, 6, true)).observation())
                .usingRecursiveComparison()
                .isEqualTo(sent);
        assertThat(format.read(format.write(sent, 5, 6, false)).observation().links())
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
        assertThat(format.write(seen, 5, 6, true)).isEqualTo(record);
    }

    /** The file holds what the last release with format 2 wrote for a link with every part. */
    @Test
    void aFrozenRecordOfFormat2OpensWhole() throws IOException, Unusable {
        byte[] record = HexFormat.of()
                .parseHex(Files.readString(Path.of("src/test/resources/observation-v2.hex"))
                        .replace("\n", ""));
        Observation seen = format.read(record).observation();
        Link link = seen.links().get(0);
        assertThat(link.response().orElseThrow().parts()).hasSize(328).startsWith(0, 1, 2);
        assertThat(link.carrier().orElseThrow().parts()).hasSize(328).startsWith(0, -1, -2);
        assertThat(link.likelihood().orElseThrow().coefficients()).hasSize(28).endsWith(27);
        assertThat(link.fitHash()).isEqualTo(-12_345);
        assertThat(link.lobes()).isEmpty();
        assertThat(format.write(seen, 5, 6, true)).isEqualTo(record);
    }

    @Test
    void lobesAndTheLikelihoodsOfEightElementsInSpaceComeBack() throws Unusable {
        ObservationFormat box = new ObservationFormat(Sites.withBox());
        Observation sent = Sites.viewWith(
                57, 60, List.of(new Lobe(Direction.of(2, -0.3), 1), new Lobe(Direction.of(-1, 0.1), 0.7)));
        byte[] record = box.write(sent, 5, 6, true);

        assertThat(record).startsWith(3);
        assertThat(box.read(record).observation()).usingRecursiveComparison().isEqualTo(sent);
        for (Lobe bad : List.of(new Lobe(new Direction(1, 1, 0), 1), new Lobe(Direction.ofSine(0), Double.NaN))) {
            assertThatThrownBy(() -> box.read(box.write(Sites.viewWith(57, 4, List.of(bad)), 5, 6, true)))
                    .hasMessageContaining("a lobe");
        }
    }

    @Test
    void aLineOfFourAndATriangleAreToldApartThoughBothHaveSevenTerms() throws Unusable {
        ObservationFormat triangle =
                new ObservationFormat(Sites.withArray(List.of(new Point(0, 0), new Point(0.2, 0), new Point(0, 0.2))));
        Observation seen = Sites.viewWith(7, 6, List.of());

        assertThat(triangle.read(triangle.write(seen, 5, 6, false))
                        .observation()
                        .links())
                .hasSameSizeAs(seen.links());
        assertThatThrownBy(() -> triangle.read(format.write(seen, 5, 6, false)))
                .isInstanceOfSatisfying(
                        Unusable.class, e -> assertThat(e.reason()).isEqualTo(Unusable.Reason.OTHER_SITE));
        assertThatThrownBy(() -> format.read(triangle.write(seen, 5, 6, false)))
                .isInstanceOfSatisfying(
                        Unusable.class, e -> assertThat(e.reason()).isEqualTo(Unusable.Reason.OTHER_SITE));
    }

    @Test
    void everyTrustComesBack() throws Unusable {
        for (Trust trust : Trust.values()) {
            byte[] record = format.write(full().withTrust(trust), 5, 6, false);
            assertThat(format.read(record).observation().trust()).isEqualTo(trust);
        }
    }

    @Test
    void everyCutIsRefusedAndNoDamageThatGetsThroughUpsetsALocator() {
        byte[] whole = format.write(full(), 5, 6, false);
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
