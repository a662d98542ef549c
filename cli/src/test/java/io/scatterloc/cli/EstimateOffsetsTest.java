package io.scatterloc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.scatterloc.model.site.Direction;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EstimateOffsetsTest {
    private static final int TONES = 30;
    private static final String SOLID = "[[5, 0, 0], [5.12, 0, 0], [5, 0.12, 0], [5, 0, 0.12], [5.1, 0.1, 0.1]]";

    @TempDir
    Path dir;

    @ParameterizedTest
    @ValueSource(strings = {"jrac", "srae", "fft2d", "music2d"})
    void aSolidArrayGivesAzimuthAndElevationWithNoWarning(String method) throws IOException {
        Invocation result = estimate(SOLID, SOLID, "--estimator=" + method);
        assertThat(result.log()).isEmpty();
        assertThat(result.out()).startsWith("observation,range_m,angle_deg,azimuth_deg,elevation_deg,rival_share\n");
        assertThat(Arrays.copyOf(row(result), 5))
                .containsExactly(new double[] {0, 40, -28.024, -120, -20}, within(0.3));
    }

    @Test
    void aLineInAnyDirectionGivesTheAngleOffItsOwnBroadside() throws IOException {
        String line = "[[0, 0, 0], [0, 0.15, 0], [0, 0.3, 0]]";
        assertThat(row(estimate(line, line, "--estimator=jrac")))
                .containsExactly(new double[] {0, 40, -54.5}, within(1.0));
    }

    @Test
    void gratingLobesAreWarnedOf() throws IOException {
        String sparse = "[[0, 0, 0], [0.6, 0, 0], [0, 0.6, 0]]";
        Invocation result = estimate(sparse, sparse, "--estimator=jrac");
        assertThat(result.log()).contains("another direction fits nearly as well");
        assertThat(row(result)[5]).isGreaterThan(0.99);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[[0, 0], [1, 0]] | --estimator=jrac | lists 2 antennas",
                "0.16 | --estimator=jrac | must list 1 to 8",
                "[[0, 0], [1, 0, 0]] | --estimator=jrac | write every antenna as",
                "[[0, 0], [NaN, 0]] | --estimator=jrac | write every antenna as",
                "[[0, 0], [0, 0]] | --estimator=jrac | give each its own place",
                "[[0, 0]], \"element_spacing_m\": 1 | --estimator=jrac | remove one of the two",
                SOLID + " | --as-published | evenly spaced line"
            })
    void aBadSetUpIsNamed(String offsets, String option, String message) throws IOException {
        Invocation result = estimate(SOLID, offsets, option);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message);
    }

    private static double[] row(Invocation result) {
        return Arrays.stream(result.out().lines().toList().get(1).split(",", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    /** Runs on a plane wave from azimuth −120° and elevation −20°, which is 40 m late at the antennas' mean. */
    private Invocation estimate(String actual, String stated, String option) throws IOException {
        double[][] offsets = new ObjectMapper().readValue(actual, double[][].class);
        Direction toward = Direction.of(Math.toRadians(-120), Math.toRadians(-20));
        ByteBuffer data = ByteBuffer.allocate(8 * TONES * offsets.length).order(ByteOrder.LITTLE_ENDIAN);
        for (int n = 0; n < TONES; n++) {
            for (double[] at : offsets) {
                double leadM = at[0] * toward.along() + at[1] * toward.left() + at[2] * toward.up();
                double phase = 2 * Math.PI * (9e8 * leadM - n * 1e6 * 40) / 299_792_458.0;
                data.putFloat((float) Math.cos(phase)).putFloat((float) Math.sin(phase));
            }
        }
        Path array = EstimateTest.npy(dir, "<c8", false, "1, 1, " + TONES + ", " + offsets.length, data.array());
        Path setup = Files.writeString(
                dir.resolve("offsets.json"),
                "{\"center_hz\": 9e8, \"spacing_hz\": 1e6, \"element_offsets_m\": " + stated + "}");
        return Invocation.of("estimate", "--setup", setup.toString(), option, array.toString());
    }
}
