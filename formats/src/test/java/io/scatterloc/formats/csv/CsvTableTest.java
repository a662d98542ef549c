package io.scatterloc.formats.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.site.Point;
import io.scatterloc.model.site.TagFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CsvTableTest {
    private static final String CLEAN = "tag,x,y\n00ab,1.5,-2\n0007,3,4.25\n";

    @TempDir
    Path folder;

    private Map<String, Point> read(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("tags.csv"), text);
        return SurveyedTags.read(file, new TagFormat(45e6, 1e-5, "10", 16, 8));
    }

    @Test
    void spreadsheetFormsGiveWhatTheCleanFileGives() throws IOException {
        for (String text : List.of(
                CLEAN,
                "\uFEFF" + CLEAN.replace("\n", "\r\n"),
                "sep=;\nSurvey, 2\" grid;;\n\nY;Tag;X;\n-2;AB;1,5;\n;;;\n\n4,25;7;3;",
                "tag\tx\ty\tnote\n0xAB\t1.5\t\u22122\t\"two\nlines\"\n7\t3\t4.25\n",
                "\"tag\", \"x\", \"y\"\nab,\"1,5\",-2\n7 , 3 ,\"4,25\"\n")) {
            assertThat(read(text))
                    .as(text)
                    .containsExactly(Map.entry("00ab", new Point(1.5, -2)), Map.entry("0007", new Point(3, 4.25)));
        }
    }

    @Test
    void errorsNameTheLineAndTheCause() {
        Map.of(
                        "", "is empty",
                        "tag,x\n1,2\n", "no column named y",
                        "tag,x,y\n", "lists no tags",
                        "title\ntag,x,y\n\n1,2 m,3\n", "line 4: x is '2 m'",
                        "tag,x,y\n1,2,5,3,5\n", "line 2: there are more values",
                        "tag,x,y\n1.2E+07,1,1\n", "lost its digits",
                        "tag,x,y\n01,1,1\n1,2,2\n", "line 3: tag 0001 is listed twice",
                        "tag;x;y\n1;1,5;1.200\n", "decimals or thousands",
                        "tag,x,y\n1,1,\"2\n", "line 2: a quotation mark",
                        "tag,x,y\n12345,1,1\n", "16-bit")
                .forEach((text, message) -> assertThatThrownBy(() -> read(text))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining("tags.csv")
                        .hasMessageContaining(message));
    }

    @Test
    void aDamagedFileIsReadOrRefusedByName() throws IOException {
        Random random = new Random(1);
        String damage = "\",;\t\n .e-x9";
        for (int trial = 0; trial < 300; trial++) {
            StringBuilder text = new StringBuilder(CLEAN);
            for (int i = 0; i < 2; i++) {
                text.insert(random.nextInt(text.length()), damage.charAt(random.nextInt(damage.length())));
            }
            try {
                assertThat(read(text.toString())).isNotEmpty();
            } catch (BadInputException e) {
                assertThat(e).hasMessageContaining("tags.csv");
            }
        }
    }
}
