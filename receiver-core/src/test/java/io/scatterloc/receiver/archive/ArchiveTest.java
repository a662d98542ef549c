package io.scatterloc.receiver.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.PacketMeans;
import io.scatterloc.dsp.cfr.Snapshots;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.calibration.Calibration.Phases;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.ArchiveSettings;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.receiver.pipeline.Correction;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** The writer and the reader, on made-up packets of a site so narrow that a record has a few hundred bytes. */
@Timeout(60)
class ArchiveTest {
    private static final Path FROZEN = Path.of("src", "test", "resources", "archive-v1");
    private static final Site SITE = SiteFile.read(FROZEN.resolve("site.yaml"));
    private static final Receiver RECEIVER = SITE.receivers().get(0);
    private static final PipelinePlan LOSSLESS = PipelinePlan.lossless(SITE, RECEIVER);
    private static final PipelinePlan LIVE = PipelinePlan.live(SITE, RECEIVER, 4, Duration.ZERO);
    private static final RecordLayout LAYOUT = new RecordLayout(SITE, RECEIVER);
    private static final Phases PHASES = new Phases(List.of(0.0, 10.0), List.of(0.0, -20.0));

    @TempDir
    Path dir;

    private final Map<String, DoubleSupplier> metrics = new HashMap<>();

    @Test
    void versionOneStaysReadableAndIsWhatIsWritten() throws IOException {
        Path frozen = FROZEN.resolve("rx1-000001-000001.cfr");
        write(1, ArchiveSettings.DEFAULT, 3);
        try (ArchiveReader reader = CfrArchive.openOne(frozen, SITE).read()) {
            ArchiveReader.Entry first = Objects.requireNonNull(reader.next());
            assertThat(first.packet()).isEqualTo(new ArchivedPacket(seen(1, 1), 7, 0, 2, PHASES));
            Snapshots band = first.responses().backscatter(0);
            assertThat(band.row(0)).startsWith(100, 101, 102);
            assertThat(band.measurements()).isEqualTo(41);
            assertThat(band.noisePower()).isEqualTo(0.5);
        }
        assertThat(records(only())).isEqualTo(records(frozen));
    }

    @Test
    void aCutAtAnyLengthKeepsEveryWholePacket() throws IOException {
        write(1, ArchiveSettings.DEFAULT, 3);
        Path file = only();
        long header = Files.size(file) - 3L * LAYOUT.bytes();
        Logger log = (Logger) LoggerFactory.getLogger(getClass().getPackageName());
        log.setLevel(Level.ERROR);
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            for (long length = channel.size(); length >= 0; length--) {
                channel.truncate(length);
                if (length >= header) {
                    assertThat(read()).hasSize((int) ((length - header) / LAYOUT.bytes()));
                } else {
                    assertThatThrownBy(this::read).hasMessageContaining("holds no archived packet");
                }
            }
        } finally {
            log.setLevel(null);
        }
        write(2, ArchiveSettings.DEFAULT, 1);
        assertThat(read()).extracting(Observation::packet).containsExactly("rx1-2-1");
    }

    @Test
    void aDamagedRecordCostsOnlyItself() throws IOException {
        write(1, ArchiveSettings.DEFAULT, 3);
        byte[] bytes = Files.readAllBytes(only());
        bytes[bytes.length - LAYOUT.bytes() - 100] ^= 1;
        Files.write(only(), bytes);
        assertThat(read()).extracting(Observation::packet).containsExactly("rx1-1-1", "rx1-1-3");
    }

    @Test
    void aNewerVersionAndAnotherSignalAreRefusedByName() throws IOException {
        write(1, ArchiveSettings.DEFAULT, 1);
        String text = Files.readString(FROZEN.resolve("site.yaml"));
        Site other = SiteFile.read(Files.writeString(
                dir.resolve("other.yaml"), text.replace("45e6", "40e6").replace("[2, 3]", "[3, 2]")));
        assertThatThrownBy(() -> CfrArchive.open(dir, other))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(
                        "tag.shift_hz was 45000000 and is 40000000", "backscatter_channels was [2, 3] and is [3, 2]");
        Site renamed = SiteFile.read(Files.writeString(dir.resolve("other.yaml"), text.replace("rx1", "rx2")));
        assertThatThrownBy(() -> CfrArchive.open(dir, renamed)).hasMessageContainingAll("receiver rx1", "[rx2]");

        byte[] bytes = Files.readAllBytes(only());
        bytes[8] = 3;
        Files.write(only(), bytes);
        assertThatThrownBy(this::read).hasMessageContainingAll("version 3", "newer scatterloc");
    }

    @Test
    void theCapHoldsOverRestartsAndTimeNeverRunsBack() throws IOException {
        Path stranger = Files.writeString(dir.resolve("notes.txt"), "mine");
        for (int run = 1; run <= 3; run++) {
            write(run, new ArchiveSettings(true, List.of(), 0, 100_000), 100);
            assertThat(ArchiveFolder.files(dir).stream()
                            .mapToLong(file -> file.toFile().length())
                            .sum())
                    .isBetween(50_000L, 100_000L);
        }
        List<Observation> kept = read();
        assertThat(kept)
                .extracting(Observation::packet)
                .contains("rx1-2-100", "rx1-3-1")
                .endsWith("rx1-3-100")
                .doesNotContain("rx1-1-100");
        assertThat(kept.stream().map(Observation::startSeconds)).isSorted().doesNotHaveDuplicates();
        assertThat(stranger).exists();
    }

    @Test
    void onlyListedTagsAreKeptAndNoMoreOftenThanAsked() throws IOException {
        write(1, new ArchiveSettings(true, List.of("00000000", "00000001"), 1, 1_000_000), 10);
        assertThat(read()).extracting(Observation::packet).containsExactly("rx1-1-1", "rx1-1-3", "rx1-1-7", "rx1-1-9");
    }

    @Test
    void aBlockedDiskCostsADaemonCountedPacketsAndNoWaiting() throws IOException {
        CompletableFuture<Long> disk = new CompletableFuture<>();
        try (ArchiveWriter writer = writer(LIVE, 1, ArchiveSettings.DEFAULT, disk::join)) {
            IntStream.rangeClosed(1, 5000).forEach(number -> offer(writer, 1, number));
            assertThat(metric("archive.packets.lost[cause, buffer_full]")).isEqualTo(5000 - 4096);
            disk.complete(Long.MAX_VALUE);
            await("archive.packets.written[]", 4096);
        }
        assertThat(read()).hasSize(4096);
    }

    @Test
    void aFullDiskStopsADaemonsArchiveUntilThereIsRoom() throws IOException {
        AtomicLong free = new AtomicLong(ArchiveWriter.RESERVE_BYTES - 1);
        try (ArchiveWriter writer = writer(LIVE, 1, ArchiveSettings.DEFAULT, free::get)) {
            offer(writer, 1, 1);
            await("archive.packets.lost[cause, write_failed]", 1);
            free.set(Long.MAX_VALUE);
            offer(writer, 1, 2);
            await("archive.packets.written[]", 1);
        }
        assertThat(read()).extracting(Observation::packet).containsExactly("rx1-1-2");
    }

    @Test
    void theDeathOfItsThreadFailsTheRun() {
        ArchiveWriter writer = writer(LIVE, 1, ArchiveSettings.DEFAULT, () -> {
            throw new OutOfMemoryError("no heap");
        });
        offer(writer, 1, 1);
        assertThatThrownBy(() -> {
                    while (!Thread.currentThread().isInterrupted()) {
                        offer(writer, 1, 2);
                    }
                })
                .hasMessageContainingAll("'archive' has died", "no heap");
        assertThatThrownBy(writer::close).hasMessageContaining("'archive' has died");
    }

    @Test
    void aFailedWriteFailsALosslessRun() throws IOException {
        Files.createDirectory(dir.resolve(ArchiveFolder.name("rx1", 1, 1)));
        assertThatThrownBy(() -> write(1, ArchiveSettings.DEFAULT, 1)).hasMessageContaining("cannot write the archive");
    }

    @Test
    void aDaemonsArchiveComesBackWithItsDeletedDataFolder() throws IOException {
        Path folder = dir.resolve("deleted").resolve("archive");
        try (ArchiveWriter writer = ArchiveWriter.start(
                LIVE, new ArchiveWriter.Order(folder, ArchiveSettings.DEFAULT, 1, Optional.empty(), () -> 0))) {
            bind(writer);
            offer(writer, 1, 1);
            await("archive.packets.written[]", 1);
        }
        assertThat(ArchiveFolder.segments(folder)).hasSize(1);
    }

    private void write(int run, ArchiveSettings settings, int packets) throws IOException {
        try (ArchiveWriter writer = writer(LOSSLESS, run, settings, () -> 0)) {
            IntStream.rangeClosed(1, packets).forEach(number -> offer(writer, run, number));
        }
    }

    private ArchiveWriter writer(PipelinePlan plan, int run, ArchiveSettings settings, LongSupplier freeBytes) {
        ArchiveWriter writer = new ArchiveWriter(
                plan, new ArchiveWriter.Order(dir, settings, run, Optional.empty(), () -> 0), freeBytes);
        bind(writer);
        return writer.start();
    }

    private void bind(ArchiveWriter writer) {
        writer.bind(new Metrics() {
            @Override
            public void counter(String name, String help, DoubleSupplier value, String... labels) {
                metrics.put(name + List.of(labels), value);
            }

            @Override
            public void gauge(String name, String help, DoubleSupplier value, String... labels) {}
        });
    }

    private static void offer(ArchiveWriter writer, int run, int number) {
        PacketMeans means = LAYOUT.newMeans();
        for (int i = 0; i < means.size(); i++) {
            for (int k = 0; k < means.row(i).length; k++) {
                means.row(i)[k] = 100 * i + k;
            }
            means.set(i, 40 + i, 0.5 * i);
        }
        PacketCfr packet = new PacketCfr(SITE, RECEIVER, PacketCfr.Detail.POOLED);
        packet.describe(7, 0, 0, 2);
        writer.offer(seen(run, number), packet, means, new Correction.Applied(true, PHASES));
    }

    /** Three tags in turn, four packets a second. Every run starts at the same time of day, as after a clock's reset. */
    private static Observation seen(int run, int number) {
        return new Observation(
                "rx1",
                number / 4.0,
                Instant.ofEpochMilli(250L * number),
                "0000000" + number % 3,
                "00abcd",
                5,
                List.of(),
                true,
                Observation.packetId("rx1", run, number));
    }

    private List<Observation> read() throws IOException {
        List<Observation> all = new ArrayList<>();
        try (ArchiveReader reader = CfrArchive.openOne(dir, SITE).read()) {
            for (ArchiveReader.Entry entry = reader.next(); entry != null; entry = reader.next()) {
                all.add(entry.packet().seen());
            }
        }
        return all;
    }

    private static byte[] records(Path segment) throws IOException {
        byte[] bytes = Files.readAllBytes(segment);
        return Arrays.copyOfRange(
                bytes, SegmentHeader.read(segment).orElseThrow().bytes(), bytes.length);
    }

    private Path only() {
        return ArchiveFolder.files(dir).get(0);
    }

    private long metric(String name) {
        return (long) Objects.requireNonNull(metrics.get(name)).getAsDouble();
    }

    private void await(String name, long value) {
        while (metric(name) < value && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(1_000_000);
        }
    }
}
