package io.scatterloc.formats.sigmf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaptureFormsTest {
    private static final String SINGLE = Captures.GLOBAL.replace("'core:num_channels':2,", "");

    @TempDir
    Path folder;

    @Test
    void theTrueTypeIsNamedWhateverIsStatedAndOnlyThen() throws IOException {
        Random random = new Random(3);
        for (Datatype truth : Datatype.all()) {
            byte[] data = noise(truth, random, false);
            for (Datatype stated : Datatype.all()) {
                try (SigmfCapture capture = open(stated, data)) {
                    if (stated.equals(truth)) {
                        assertThat(capture.misfit()).as("%s", truth).isEmpty();
                        assertThat(capture.warnings()).isEmpty();
                    } else {
                        assertThat(capture.misfit().orElse("nothing"))
                                .as("%s stated as %s", truth, stated)
                                .contains("look like " + truth + ",");
                    }
                }
            }
            try (SigmfCapture capture = open(truth, noise(truth, random, true))) {
                assertThat(capture.misfit().orElse("nothing")).as("%s", truth).contains("one after another");
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "global_index, 7, 9, 3, Those samples are left out",
        "datetime, 1970-01-01T00:00:01Z, 1970-01-01T00:00:01.002Z, 3, Those samples are left out",
        "datetime, 1970-01-01T00:00:01Z, 1970-01-01T00:00:01.0024Z, 1, not exact to a sample",
        "datetime, 1970-01-01T00:00:01Z, 1970-01-01T00:00:01.5Z, 1, would not overlap"
    })
    void statedStartsAlignACollectionIfTheyAreExact(String key, String a, String b, int first, String warning)
            throws IOException {
        Captures.write(folder.resolve("a"), SINGLE, "{'core:" + key + "':'" + a + "'}", Captures.words(1, 2, 3, 4));
        Captures.write(folder.resolve("b"), SINGLE, "{'core:" + key + "':'" + b + "'}", Captures.words(5, 6, 7, 8));
        try (SigmfCapture capture = SigmfCapture.open(collection("rx.sigmf-meta"), Captures.RECEIVER)) {
            assertThat(Captures.readAll(capture, 8).get(0).words()).startsWith(first, 5, first + 1, 6);
            assertThat(String.join("\n", capture.warnings())).contains(warning).doesNotContain("truncated");
        }
    }

    @Test
    void anArchiveAndRawFilesHoldTheSameSamplesAsTheirCollection() throws IOException {
        Captures.write(folder.resolve("a"), SINGLE, Captures.DATED, Captures.words(1, 3));
        Captures.write(folder.resolve("b"), SINGLE, Captures.DATED, Captures.words(2, 4));
        collection("rx.sigmf-collection");
        Path archive = folder.resolve("packed.sigmf");
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(Files.newOutputStream(archive))) {
            for (String name :
                    List.of("a.sigmf-data", "a.sigmf-meta", "b.sigmf-meta", "b.sigmf-data", "rx.sigmf-collection")) {
                tar.putArchiveEntry(new TarArchiveEntry(folder.resolve(name), name.charAt(0) + "/" + name));
                Files.copy(folder.resolve(name), tar);
                tar.closeArchiveEntry();
                Files.move(folder.resolve(name), folder.resolve(name + ".dat"));
            }
        }
        CaptureFiles raw = new CaptureFiles(
                List.of(folder.resolve("a.sigmf-data.dat"), folder.resolve("b.sigmf-data.dat")), "sc16");
        for (CaptureFiles files : List.of(CaptureFiles.of(archive), raw)) {
            try (SigmfCapture capture = SigmfCapture.open(files, Captures.RECEIVER)) {
                assertThat(Captures.readAll(capture, 8).get(0).words()).containsExactly(1, 2, 3, 4);
            }
        }
        assertThat(new CaptureFiles(List.of(Path.of("rx2.03.dat")), "sc16").name())
                .isEqualTo("rx2");
    }

    @ParameterizedTest
    @CsvSource({"x.sigmf.gz, x, gzip", "x.dat, MATLAB 5.0, MATLAB", "x.bin, RIFF0000WAVE, WAV", "x.h5, x, HDF5"})
    void anotherFormatIsRefusedByName(String name, String head, String format) throws IOException {
        Path file = Files.writeString(folder.resolve(name), head, StandardCharsets.US_ASCII);
        for (CaptureFiles files : List.of(CaptureFiles.of(file), new CaptureFiles(List.of(file), "fc32"))) {
            assertThatThrownBy(() -> SigmfCapture.open(files, Captures.RECEIVER))
                    .hasMessageContaining(format);
        }
    }

    @Test
    void onlyAnExtensionThatIsNotOptionalIsRefused() throws IOException {
        String global =
                Captures.GLOBAL + ",'core:extensions':[{'name':'x','optional':true},{'name':'y','optional':false}]";
        Path base = Captures.write(folder.resolve("rx"), global, Captures.DATED, Captures.words(1, 2));
        assertThatThrownBy(() -> SigmfCapture.open(base, Captures.RECEIVER)).hasMessageContaining("extension 'y'");
    }

    @Test
    void aFileThatIsCutWhileOpenIsNamed() throws IOException {
        try (SigmfCapture capture = open(Datatype.ofFlag("sc16"), new byte[64])) {
            capture.requireWhole();
            Files.write(folder.resolve("rx.sigmf-data"), new byte[8]);
            assertThatThrownBy(capture::requireWhole).hasMessageContaining("rx.sigmf-data became shorter");
        }
    }

    private Path collection(String name) throws IOException {
        return Files.writeString(folder.resolve(name), "{\"collection\":{\"core:streams\":[\"a\",\"b\"]}}");
    }

    private SigmfCapture open(Datatype type, byte[] data) throws IOException {
        String global = Captures.GLOBAL.replace("ci16_le", type.toString());
        return SigmfCapture.open(Captures.write(folder.resolve("rx"), global, Captures.DATED, data), Captures.RECEIVER);
    }

    /** A loud and a quiet channel. */
    private static byte[] noise(Datatype type, Random random, boolean inTurn) {
        int values = 1 << 15;
        double loud = type.sampleBytes() == 2 ? random.nextDouble(12, 25) : random.nextDouble(200, 4000);
        ByteBuffer bytes = ByteBuffer.allocate(values * type.sampleBytes() / 2).order(type.order());
        for (int i = 0; i < values; i++) {
            boolean quiet = inTurn ? i >= values / 2 : i % 4 >= 2;
            int value = (int) Math.round(random.nextGaussian() * (quiet ? loud / 8 : loud));
            switch (type.kind()) {
                case I8 -> bytes.put((byte) value);
                case U8 -> bytes.put((byte) (value + 128));
                case I16 -> bytes.putShort((short) value);
                case I32 -> bytes.putInt(value);
                case F32 -> bytes.putFloat(value / 32_767f);
                default -> bytes.putDouble(value / 32_768.0);
            }
        }
        return bytes.array();
    }
}
