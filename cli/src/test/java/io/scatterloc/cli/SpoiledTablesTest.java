package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Random tags in a room of random size, with a transmitter in each corner and the receiver among them. */
class SpoiledTablesTest {
    private static final String NODES = "id,x,y\na,0,0\nb,12,0\nc,12,9\nd,0,9\nr,4,3\n";

    /** The ranges of a tag at (8, 6), but for that of the transmitter c. */
    private static final String THREE = "fix,tx,rx,range_m\np,a,r,15\np,b,r,12.2111\np,d,r,13.544\n";

    @TempDir
    Path dir;

    enum Spoil {
        NONE(""),
        FEET("ranges were in feet"),
        CENTIMETRES("ranges were in centimetres"),
        MILLIMETRES("ranges were in millimetres"),
        NANOSECONDS("in nanoseconds"),
        ONE_WAY("one-way"),
        RADIANS("radians"),
        COMPASS("compass"),
        CLOCKWISE("ran clockwise"),
        GEOGRAPHIC("look like degrees"),
        WILD("line 4 "),
        NEGATIVE("line 4 ");

        private final String named;

        Spoil(String named) {
            this.named = named;
        }
    }

    private record Run(Invocation result, double worstErrorM) {}

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void aSpoiledTableHasItsCauseNamed(Spoil spoil) throws IOException {
        for (int seed = 0; seed < 10; seed++) {
            Run run = locate(new Random(1000L * seed + spoil.name().hashCode()), spoil, 4, 0.05, 0);
            assertThat(run.result.err()).as("seed %d", seed).contains(spoil.named);
            if (spoil == Spoil.WILD || spoil == Spoil.NEGATIVE) {
                assertThat(run.worstErrorM).isLessThan(0.5);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aSpoiledFixIsRightOrHasAWarning(Spoil spoil) throws IOException {
        for (int seed = 0; seed < 10; seed++) {
            Run run = locate(new Random(1000L * seed + spoil.name().hashCode()), spoil, 1, 0.05, 0);
            assertThat(run.worstErrorM < 1 || !run.result.err().isEmpty())
                    .as("seed %d: %s", seed, run)
                    .isTrue();
        }
    }

    @Test
    void noiseAndEchoesAreNoMistake() throws IOException {
        Random random = new Random(1);
        for (int i = 0; i < 100; i++) {
            assertThat(locate(random, Spoil.NONE, 1 + i % 5, 0.3, 1).result.err())
                    .as("table %d", i)
                    .doesNotContain("do not fit", "radians", "degrees");
        }
    }

    @Test
    void aBadRowIsSetAsideByNameAndTheRestGiveTheFix() throws IOException {
        for (String value : new String[] {"3000", "45", "-2", "0", "NaN", "4294967295"}) {
            Invocation run = locate(NODES, THREE + "p,c,r," + value + "\n");
            assertThat(run.out()).as(value).isEqualTo("fix,x,y\np,8.0000,6.0000\n");
            assertThat(run.err()).contains("line 5 (fix 'p', tx 'c', range_m '" + value + "')");
        }
    }

    @Test
    void radiansAreNamedThoughNoMeasurementIsSpare() throws IOException {
        assertThat(locate(NODES, "fix,tx,rx,range_m,azimuth_deg\n1,a,r,15,0.64\n2,a,r,15,2.1\n3,a,r,15,-1\n")
                        .err())
                .contains("radians");
    }

    @Test
    void aFixsNameStaysText() throws IOException {
        for (String[] name : new String[][] {{"=1+1", "\"'=1+1\""}, {"007", "007"}, {"-1", "-1"}, {"箱 ü", "箱 ü"}}) {
            assertThat(locate(NODES, THREE.replace("\np,", "\n" + name[0] + ","))
                            .out())
                    .startsWith("fix,x,y\n" + name[1] + ",");
        }
    }

    @Test
    void anAccentMatchesHoweverItIsComposed() throws IOException {
        assertThat(locate(NODES.replace("\nb,", "\né,"), THREE.replace(",b,", ",e\u0301,"))
                        .out())
                .endsWith("p,8.0000,6.0000\n");
    }

    /** Half of the ranges are lengthened by an echo, whose mean is {@code echoM}. */
    private Run locate(Random random, Spoil spoil, int fixes, double noiseM, double echoM) throws IOException {
        double width = 8 + 20 * random.nextDouble();
        double depth = 6 + 10 * random.nextDouble();
        double[][] at = {{0, 0}, {width, 0}, {width, depth}, {0, depth}, {0.4 * width, 0.3 * depth}};
        StringBuilder nodes = new StringBuilder("id,x,y\n");
        for (int i = 0; i < at.length; i++) {
            boolean degrees = spoil == Spoil.GEOGRAPHIC;
            nodes.append(String.format(
                    Locale.ROOT,
                    "%d,%.8f,%.8f\n",
                    i,
                    degrees ? -71 + at[i][0] / 82_600 : at[i][0],
                    degrees ? 42 + at[i][1] / 111_200 : at[i][1]));
        }
        boolean angles = spoil == Spoil.RADIANS || spoil == Spoil.COMPASS || spoil == Spoil.CLOCKWISE;
        angles |= random.nextBoolean();
        StringBuilder rows = new StringBuilder("fix,tx,rx,range_m,azimuth_deg\n");
        double[][] tags = new double[fixes][];
        for (int fix = 0; fix < fixes; fix++) {
            double x = width * random.nextDouble();
            double y = depth * random.nextDouble();
            tags[fix] = new double[] {x, y};
            for (int tx = 0; tx < 4; tx++) {
                double legM = Math.hypot(x - at[tx][0], y - at[tx][1])
                        + noiseM * random.nextGaussian()
                        + (random.nextBoolean() ? echoM * random.nextExponential() : 0);
                double rangeM = legM + Math.hypot(x - at[4][0], y - at[4][1]);
                double azimuth =
                        Math.toDegrees(Math.atan2(y - at[4][1], x - at[4][0])) + 15 * noiseM * random.nextGaussian();
                boolean chosen = fix == 0 && tx == 2;
                double range = switch (spoil) {
                    case FEET -> rangeM / 0.3048;
                    case CENTIMETRES -> rangeM * 100;
                    case MILLIMETRES -> rangeM * 1000;
                    case NANOSECONDS -> rangeM / 0.2998;
                    case ONE_WAY -> legM;
                    case WILD -> chosen ? rangeM + 30 * Math.pow(1000, random.nextDouble()) : rangeM;
                    case NEGATIVE -> chosen ? -random.nextDouble() : rangeM;
                    default -> rangeM;
                };
                double angle = switch (spoil) {
                    case RADIANS -> Math.toRadians(azimuth);
                    case COMPASS -> 90 - azimuth;
                    case CLOCKWISE -> -azimuth;
                    default -> azimuth;
                };
                rows.append(fix + "," + tx + ",4," + range + "," + (angles ? angle : "") + "\n");
            }
        }
        Invocation result = locate(nodes.toString(), rows.toString());
        double worstM = result.out()
                .lines()
                .skip(1)
                .map(line -> line.split(",", -1))
                .mapToDouble(cells -> Math.hypot(
                        Double.parseDouble(cells[1]) - tags[Integer.parseInt(cells[0])][0],
                        Double.parseDouble(cells[2]) - tags[Integer.parseInt(cells[0])][1]))
                .max()
                .orElse(Double.POSITIVE_INFINITY);
        return new Run(result, worstM);
    }

    private Invocation locate(String nodes, String rows) throws IOException {
        return Invocation.of(
                "locate",
                "--nodes",
                Files.writeString(dir.resolve("nodes.csv"), nodes),
                Files.writeString(dir.resolve("rows.csv"), rows));
    }
}
