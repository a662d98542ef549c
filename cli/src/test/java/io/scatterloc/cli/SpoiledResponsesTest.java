package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Random channels on 64 subcarriers and 4 antennas, written in the layouts that other tools use. */
class SpoiledResponsesTest {
    private static final int TONES = 64;
    private static final int ANTENNAS = 4;
    private static final double PERIOD_M = 299.792458;

    @TempDir
    Path dir;

    enum Spoil {
        NONE("", ""),
        FFT_ORDER("--fft-order", "--fft-order"),
        FFT_ORDER_WITHOUT_GUARDS("--fft-order", "--fft-order"),
        CONSTANT_JUNK("--unused 0-3,32,61-63", "--unused=0-3,32,61-63"),
        RANDOM_JUNK("--unused 0-3,32,61-63", "--unused=0-3,32,61-63"),
        IQ("--swap-iq", "--swap-iq"),
        ANTENNAS_FIRST("--axes", "--axes=observations,snapshots,antennas,subcarriers"),
        SUBCARRIERS_FIRST("--axes", "--axes=observations,subcarriers,snapshots,antennas"),
        SNAPSHOTS_LAST("--axes", "--axes=observations,antennas,subcarriers,snapshots");

        private final String named;
        private final String option;

        Spoil(String named, String option) {
            this.named = named;
            this.option = option;
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void aSpoiledArrayIsRightOrNamesTheOptionThatReadsIt(Spoil spoil) throws IOException {
        Random random = new Random(spoil.name().hashCode());
        for (int i = 0; i < 6; i++) {
            double rangeM = 5 + 60 * random.nextDouble();
            Path file = write(random, spoil, rangeM, 12, 0.03, 0.1);
            Invocation plain = estimate(file);
            if (!plain.log().contains(spoil.named)) {
                assertRight(plain, rangeM);
            }
            Invocation told = estimate(file, spoil.option);
            assertThat(told.log()).isEmpty();
            assertRight(told, rangeM);
        }
    }

    @Test
    void noiseAndEchoesAreNoOtherLayout() throws IOException {
        Random random = new Random(2);
        for (int i = 0; i < 60; i++) {
            Path file = write(random, Spoil.NONE, i, 1 + i % 12, 0.7 * random.nextDouble(), random.nextDouble());
            assertThat(estimate(file, "--estimator=fft2d").log())
                    .as("array %d", i)
                    .doesNotContain("--");
        }
    }

    @Test
    void wrongOptionsAreRefused() throws IOException {
        Path file = write(new Random(3), Spoil.NONE, 10, 2, 0, 0);
        assertThat(estimate(file, "--axes=time").err()).contains("name each axis once");
        assertThat(estimate(file, "--axes=subcarriers,antennas").err()).contains("of shape (subcarriers, antennas)");
        assertThat(estimate(file, "--unused=64").err()).contains("from 0 to 63");
        assertThat(estimate(file, "--unused=5-2").err()).contains("--unused has '5-2'");
    }

    @ParameterizedTest
    @CsvSource({
        "2997.9, 1e6, 0.05, center_hz is below 1 MHz",
        "2997900, 1e6, 0.05, band reaches below 0 Hz",
        "2.9979e9, 1, 0.05, spacing_hz makes the band",
        "2.9979e9, 1000, 0.05, spacing_hz makes the band",
        "2.9979e9, 1e6, 5, element_spacing_m in metres",
        "2.9979e9, 1e6, 0.5, element_spacing_m in metres"
    })
    void aSetupInAnotherUnitHasItsKeyNamed(double center, double spacing, double elements, String named)
            throws IOException {
        Path setup = Files.writeString(
                dir.resolve("units.json"),
                "{\"center_hz\": " + center + ", \"spacing_hz\": " + spacing + ", \"element_spacing_m\": " + elements
                        + "}");
        assertThat(Invocation.of("estimate", "--setup", setup, write(new Random(4), Spoil.NONE, 10, 2, 0.03, 0))
                        .log())
                .contains(named);
    }

    private static void assertRight(Invocation run, double rangeM) {
        String[] cells = run.out().lines().toList().get(1).split(",", -1);
        assertThat(Double.parseDouble(cells[1])).as(run.log()).isCloseTo(rangeM, within(1.0));
        assertThat(Double.parseDouble(cells[2])).as(run.log()).isCloseTo(30, within(3.0));
    }

    private Invocation estimate(Path file, String... options) throws IOException {
        Path setup = Files.writeString(
                dir.resolve("setup.json"),
                "{\"center_hz\": 2997924580, \"spacing_hz\": 1e6, \"element_spacing_m\": 0.05}");
        return Invocation.of(Stream.concat(Stream.of("estimate", "--setup", setup, file), Stream.of(options))
                .toArray());
    }

    /** One path at 30°, and three echoes of this amplitude. Each snapshot has a phase of its own. */
    private Path write(Random random, Spoil spoil, double rangeM, int snapshots, double noise, double echo)
            throws IOException {
        double[][] paths = {{1, rangeM, 0.5, 0}, {}, {}, {}};
        for (int p = 1; p < paths.length; p++) {
            paths[p] = new double[] {
                echo, rangeM + 3 + 30 * random.nextDouble(), 2 * random.nextDouble() - 1, random.nextDouble()
            };
        }
        ByteBuffer data = ByteBuffer.allocate(8 * snapshots * TONES * ANTENNAS).order(ByteOrder.LITTLE_ENDIAN);
        for (int k = 0; k < snapshots; k++) {
            double turns = random.nextDouble();
            for (int i = 0; i < TONES * ANTENNAS; i++) {
                int n = i / ANTENNAS;
                int m = i % ANTENNAS;
                double re = noise * random.nextGaussian();
                double im = noise * random.nextGaussian();
                if (spoil == Spoil.FFT_ORDER_WITHOUT_GUARDS || (n > 3 && n != 32 && n < 61)) {
                    for (double[] path : paths) {
                        double phase = 2 * Math.PI * (turns + path[3] + m * path[2] / 2 - n * path[1] / PERIOD_M);
                        re += path[0] * Math.cos(phase);
                        im += path[0] * Math.sin(phase);
                    }
                } else if (spoil == Spoil.CONSTANT_JUNK || spoil == Spoil.RANDOM_JUNK) {
                    re = spoil == Spoil.RANDOM_JUNK ? 10 * random.nextGaussian() : 2;
                    im = 0;
                }
                int index = switch (spoil) {
                    case FFT_ORDER, FFT_ORDER_WITHOUT_GUARDS -> (k * TONES + (n + TONES / 2) % TONES) * ANTENNAS + m;
                    case ANTENNAS_FIRST -> (k * ANTENNAS + m) * TONES + n;
                    case SUBCARRIERS_FIRST -> (n * snapshots + k) * ANTENNAS + m;
                    case SNAPSHOTS_LAST -> (m * TONES + n) * snapshots + k;
                    default -> k * TONES * ANTENNAS + i;
                };
                data.putFloat(8 * index, (float) (spoil == Spoil.IQ ? im : re));
                data.putFloat(8 * index + 4, (float) (spoil == Spoil.IQ ? re : im));
            }
        }
        String shape = switch (spoil) {
            case ANTENNAS_FIRST -> snapshots + ", 4, 64";
            case SUBCARRIERS_FIRST -> "64, " + snapshots + ", 4";
            case SNAPSHOTS_LAST -> "4, 64, " + snapshots;
            default -> snapshots + ", 64, 4";
        };
        return EstimateTest.npy(dir, "<c8", false, "1, " + shape, data.array());
    }
}
