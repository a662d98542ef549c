package io.scatterloc.receiver.archive;

import io.scatterloc.dsp.cfr.PacketCfr;
import io.scatterloc.dsp.cfr.PacketMeans;
import io.scatterloc.formats.Disks;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.calibration.Calibration;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.ArchiveSettings;
import io.scatterloc.outputs.FaultLog;
import io.scatterloc.outputs.Metrics;
import io.scatterloc.outputs.OutputThread;
import io.scatterloc.receiver.pipeline.Correction;
import io.scatterloc.receiver.pipeline.PacketKeeper;
import io.scatterloc.receiver.pipeline.PipelinePlan;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a pipeline's packets. The last stage copies each into a ring of records that were allocated at the start, and a
 * thread of this class stores them. With one writer and one reader, the ring needs no lock.
 */
public final class ArchiveWriter implements PacketKeeper, Closeable {
    /** A daemon's archive leaves this much of the disk to the results. */
    static final long RESERVE_BYTES = 200_000_000;

    private static final Logger LOG = LoggerFactory.getLogger(ArchiveWriter.class);
    private static final int RING_BYTES = 16 << 20;
    private static final int MOST_RECORDS = 4096;
    private static final long PAUSE_NANOS = Duration.ofMillis(10).toNanos();
    private static final Duration LIVE_DRAIN = Duration.ofMillis(400);

    private final Path folder;
    private final boolean lossless;
    private final long maxBytes;
    private final RecordLayout layout;
    private final PacketFilter filter;
    private final SegmentStore store;
    private final LongSupplier openedAtSample;
    private final LongSupplier freeBytes;
    private final Slot[] ring;
    private final OutputThread thread = new OutputThread("archive", this::run);
    private final FaultLog faults = FaultLog.ofRetries(LOG);
    private final AtomicLong offered = new AtomicLong();
    private final AtomicLong taken = new AtomicLong();
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();
    private final AtomicLong failed = new AtomicLong();
    private volatile @Nullable IOException failure;
    private volatile boolean closing;
    private long lastOpenSample;

    /**
     * What is archived, and where.
     *
     * @param calibrationSha256 of the file that the run applies
     * @param openedAtSample the first sample since the radio was last opened; it must not block
     */
    public record Order(
            Path folder,
            ArchiveSettings settings,
            int run,
            Optional<String> calibrationSha256,
            LongSupplier openedAtSample) {}

    private static final class Slot {
        final ByteBuffer record;

        @Nullable
        Calibration learned;

        Slot(ByteBuffer record) {
            this.record = record;
        }
    }

    ArchiveWriter(PipelinePlan plan, Order order, LongSupplier freeBytes) {
        this.freeBytes = freeBytes;
        folder = order.folder();
        lossless = plan.lossless();
        maxBytes = order.settings().maxBytes();
        openedAtSample = order.openedAtSample();
        layout = new RecordLayout(plan.site(), plan.receiver());
        filter = new PacketFilter(order.settings());
        store = new SegmentStore(
                folder,
                SegmentHeader.describe(plan.site(), plan.receiver(), order.run(), order.calibrationSha256()),
                maxBytes);
        ring = new Slot[Math.max(2, Math.min(MOST_RECORDS, RING_BYTES / layout.bytes()))];
        Arrays.setAll(ring, slot -> new Slot(layout.newRecord()));
    }

    /** For a lossless plan the pipeline waits for the disk, and fails with it. Otherwise packets are lost and counted. */
    public static ArchiveWriter start(PipelinePlan plan, Order order) {
        return new ArchiveWriter(
                        plan,
                        order,
                        () -> Disks.existing(order.folder()).toFile().getUsableSpace())
                .start();
    }

    ArchiveWriter start() {
        thread.start();
        return this;
    }

    @Override
    public void offer(Observation seen, PacketCfr packet, PacketMeans raw, Correction.Applied applied) {
        // Packets from before a reopen are still on their way after it.
        long opened = openedAtSample.getAsLong();
        if (opened >= 0 && packet.startSample() >= opened) {
            lastOpenSample = opened;
        }
        if (!filter.keeps(seen.tag(), seen.startSeconds())) {
            return;
        }
        while (lossless && full() && thread.isAlive()) {
            LockSupport.parkNanos(PAUSE_NANOS);
        }
        thread.check();
        IOException cause = failure;
        if (cause != null) {
            throw new UncheckedIOException(cause.getMessage(), cause);
        }
        if (full()) {
            dropped.incrementAndGet();
            return;
        }
        layout.encode(
                new ArchivedPacket(seen, packet.startSample(), lastOpenSample, packet.overlaps(), applied.phases()),
                raw,
                slot(offered).record);
        slot(offered).learned = applied.learned();
        offered.incrementAndGet();
    }

    public void bind(Metrics metrics) {
        String lost = "Packets that the archive should hold and does not";
        metrics.counter("archive.packets.written", "Packets stored in the archive", written::get);
        metrics.counter("archive.packets.lost", lost, dropped::get, "cause", "buffer_full");
        metrics.counter("archive.packets.lost", lost, failed::get, "cause", "write_failed");
        metrics.counter("archive.deleted.bytes", "Old segments deleted to keep under the cap", store.deletedBytes::get);
        metrics.gauge("archive.stored.bytes", "The segments on disk", store.storedBytes::get);
        metrics.gauge("archive.limit.bytes", "The cap on the segments", () -> maxBytes);
    }

    /** Packets for which the ring had no room. */
    public long dropped() {
        return dropped.get();
    }

    /** Stores what is waiting. A daemon gives a blocked disk only a moment. */
    @Override
    public void close() throws IOException {
        closing = true;
        thread.await(lossless ? 0 : LIVE_DRAIN.toMillis());
        thread.check();
        IOException cause = failure;
        if (cause != null) {
            throw new IOException(cause.getMessage(), cause);
        }
        long lost = dropped.get() + offered.get() - written.get();
        LOG.info("Archived {} packets in {}; lost {}", written.get(), folder, lost);
    }

    private boolean full() {
        return offered.get() - taken.get() >= ring.length;
    }

    private Slot slot(AtomicLong sequence) {
        return ring[(int) (sequence.get() % ring.length)];
    }

    private void run() {
        try (store) {
            while (failure == null && (!closing || taken.get() < offered.get())) {
                if (taken.get() < offered.get()) {
                    store(slot(taken));
                    taken.incrementAndGet();
                } else {
                    LockSupport.parkNanos(PAUSE_NANOS);
                }
                faults.look();
            }
            if (lossless && failure == null && store.lostSegment()) {
                throw new IOException("a segment was deleted or moved while it was being written");
            }
        } catch (IOException e) {
            fail(e);
        }
        faults.flush();
    }

    private void store(Slot slot) {
        try {
            if (!lossless && freeBytes.getAsLong() < RESERVE_BYTES) {
                throw new IOException("the disk is nearly full, and the rest is left to the results");
            }
            RecordLayout.seal(slot.record);
            store.append(slot.record, slot.learned);
            written.incrementAndGet();
        } catch (IOException | UncheckedIOException | BadInputException e) {
            failed.incrementAndGet();
            fail(e);
        }
    }

    private void fail(Exception cause) {
        String reason = cause instanceof FileSystemException ? cause.toString() : cause.getMessage();
        if (lossless) {
            failure = new IOException("cannot write the archive in " + folder + ": " + reason, cause);
        } else {
            faults.report("The archive in " + folder + " is losing packets: " + reason);
        }
    }
}
