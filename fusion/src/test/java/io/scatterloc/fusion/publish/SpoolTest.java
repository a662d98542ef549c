package io.scatterloc.fusion.publish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scatterloc.fusion.Sites;
import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
    @TempDir
    Path folder;

    private final List<String> faults = new ArrayList<>();
    private long nanos;
    private int next;

    private Spool open(Path where, long capBytes) throws IOException {
        return new Spool(where, capBytes, () -> nanos, faults::add);
    }

    /** Ten records a second. */
    private void add(Spool spool, int records, int bytes) {
        for (int i = 0; i < records; i++) {
            spool.add("a1", ByteBuffer.allocate(bytes).putInt(next++).array());
            nanos += 100_000_000;
        }
    }

    private static List<Integer> drain(Spool spool) throws InterruptedException {
        List<Integer> sent = new ArrayList<>();
        while (spool.waiting() > 0) {
            Batch batch = spool.next(Duration.ZERO);
            if (batch != null) {
                batch.entries()
                        .forEach(
                                entry -> sent.add(ByteBuffer.wrap(entry.value()).getInt()));
                spool.confirm();
            }
        }
        return sent;
    }

    private static List<Integer> range(int from, int to) {
        return IntStream.range(from, to).boxed().toList();
    }

    @Test
    void whatTheFirstReleaseSpooledIsSent() throws IOException, InterruptedException {
        String name = "0000000000000000-12.spool1";
        Files.copy(Sites.RELEASED.resolve("data/spool").resolve(name), folder.resolve(name));
        Spool spool = open(folder, 1 << 20);
        assertThat(spool.waiting()).isEqualTo(12);
        List<Batch.Entry> entries = spool.next(Duration.ZERO).entries();
        assertThat(entries).hasSize(12);
        assertThat(entries.get(0).value())
                .isEqualTo(Files.readAllBytes(Sites.RELEASED.resolve("kafka/observation.bin")));
        assertThat(entries.get(11).key()).asString(StandardCharsets.US_ASCII).isEqualTo("b890ec6c");
    }

    @Test
    void aBrokerThatKeepsUpNeedsNoDisk() throws Exception {
        Spool spool = open(folder, 1_000_000);
        for (int round = 0; round < 20; round++) {
            add(spool, 5, 100);
            assertThat(drain(spool)).isEqualTo(range(5 * round, 5 * round + 5));
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void anOutageOutlivesARestartInOrderWithWhatWasUnconfirmed() throws Exception {
        Spool before = open(folder, 1_000_000);
        add(before, 3, 100);
        assertThat(before.next(Duration.ZERO)).isNotNull();
        add(before, 100, 100);
        assertThat(before.unstored()).isLessThanOrEqualTo(11);
        before.spill(true);

        Spool after = open(folder, 1_000_000);
        add(after, 30, 100);
        assertThat(drain(after)).isEqualTo(range(0, 133));
        assertThat(folder).isEmptyDirectory();
        assertThat(after.diskBytes()).isZero();
    }

    @Test
    void theCapDropsTheOldestAndCountsThem() throws Exception {
        Spool spool = open(folder, 50_000);
        add(spool, 1000, 1000);
        assertThat(spool.diskBytes()).isBetween(35_000L, 50_000L);
        assertThat(drain(spool)).isEqualTo(range((int) spool.dropped(), 1000));
        assertThat(spool.dropped()).isGreaterThan(900);
    }

    @Test
    void withoutADiskMemoryIsBoundedAndSendingGoesOn() throws Exception {
        Spool spool = open(Files.writeString(folder.resolve("file"), "in the way"), 1L << 40);
        add(spool, 400, 100_000);
        assertThat(spool.waiting()).isBetween(150L, 170L);
        assertThat(drain(spool)).isEqualTo(range((int) spool.dropped(), 400));
        assertThat(faults).anyMatch(fault -> fault.startsWith("Cannot spool"));
    }

    @Test
    void aFileOfFormat1OpensADamagedOneIsCountedAndANewerOneIsRefused() throws Exception {
        Batch batch = new Batch();
        batch.add("a1", new byte[] {0, 0, 0, 9});
        byte[] file = batch.toFile();
        assertThat(HexFormat.of().formatHex(file)).isEqualTo("0102613100000004000000092a15ebb5");
        Files.write(folder.resolve("0000000000000002-1.spool1"), file);
        file[5] ^= 1;
        Files.write(folder.resolve("0000000000000001-1.spool1"), file);
        Spool spool = open(folder, 1000);
        assertThat(drain(spool)).containsExactly(9);
        assertThat(spool.dropped()).isEqualTo(1);

        Path newer = Files.write(folder.resolve("0000000000000003-1.spool2"), file);
        assertThatThrownBy(() -> open(folder, 1000)).isInstanceOf(BadInputException.class);
        assertThat(newer).hasBinaryContent(file);
    }
}
