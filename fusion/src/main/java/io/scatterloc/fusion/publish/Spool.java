package io.scatterloc.fusion.publish;

import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The records that the broker has not yet confirmed, oldest first. They stay in memory while it keeps up, so a full disk
 * does not stop them; what has waited for a second goes to disk, one file a batch. One thread adds and another sends.
 */
final class Spool {
    private static final int BATCH_BYTES = 1 << 20;
    private static final long MEMORY_BYTES = 16 << 20;
    private static final long PATIENCE_NANOS = Duration.ofSeconds(1).toNanos();

    /** Its number, its count of records, and its format's version. */
    private static final Pattern NAME = Pattern.compile("(\\d{16})-(\\d{1,9})\\.spool(\\d{1,4})");

    private final Path folder;
    private final long capBytes;
    private final LongSupplier nanoClock;
    private final Consumer<String> faults;
    private final ArrayDeque<Held> onDisk = new ArrayDeque<>();
    private final ArrayDeque<Held> inMemory = new ArrayDeque<>();
    private final AtomicLong waiting = new AtomicLong();
    private final AtomicLong diskBytes = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();
    private @Nullable Held filling;
    private @Nullable Held sending;
    private long memoryBytes;
    private long nextNumber;
    private long retryNanos;

    private static final class Held {
        final long number;
        final long sinceNanos;

        /** Null once it is on disk. */
        @Nullable
        Batch batch;

        int records;
        long bytes;

        Held(long number, long sinceNanos) {
            this.number = number;
            this.sinceNanos = sinceNanos;
        }
    }

    /** Takes over what an earlier run left in the folder. {@code faults} is called under this object's lock. */
    Spool(Path folder, long capBytes, LongSupplier nanoClock, Consumer<String> faults) throws IOException {
        this.folder = folder;
        this.capBytes = capBytes;
        this.nanoClock = nanoClock;
        this.faults = faults;
        retryNanos = nanoClock.getAsLong();
        if (Files.isDirectory(folder)) {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.sorted().toList()) {
                    recover(file);
                }
            }
        }
    }

    synchronized void add(String tag, byte[] value) {
        Held held = filling;
        Batch batch = held == null ? null : held.batch;
        if (held == null || batch == null || batch.bytes() >= BATCH_BYTES) {
            held = new Held(nextNumber++, nanoClock.getAsLong());
            batch = new Batch();
            held.batch = batch;
            filling = held;
            inMemory.add(held);
        }
        batch.add(tag, value);
        memoryBytes += batch.bytes() - held.bytes;
        held.bytes = batch.bytes();
        held.records++;
        waiting.incrementAndGet();
        notifyAll();
        spill(false);
    }

    /** Moves to disk what has waited too long, or everything; then drops the oldest of what is over a limit. */
    synchronized void spill(boolean all) {
        long now = nanoClock.getAsLong();
        while (!inMemory.isEmpty()
                && (all
                        || (now - retryNanos >= 0
                                && (now - inMemory.getFirst().sinceNanos >= PATIENCE_NANOS
                                        || memoryBytes > MEMORY_BYTES)))) {
            Held held = inMemory.getFirst();
            while (diskBytes.get() + held.bytes > capBytes && dropOldest(onDisk)) {
                faults.accept("The Kafka spool is full, and its oldest observations are dropped; see kafka.spool_mb");
            }
            if (diskBytes.get() + held.bytes > capBytes || !store(held)) {
                retryNanos = now + PATIENCE_NANOS;
                break;
            }
        }
        while (memoryBytes > MEMORY_BYTES && dropOldest(inMemory)) {
            faults.accept("Observations can be neither sent to Kafka nor spooled, and the oldest are dropped");
        }
    }

    /** The oldest batch, the same until it is {@link #confirm confirmed}; null if there is none within the time. */
    synchronized @Nullable Batch next(Duration limit) throws InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        while (waiting.get() == 0 && deadline - System.nanoTime() > 0) {
            wait(Math.max(1, (deadline - System.nanoTime()) / 1_000_000));
        }
        Held held = onDisk.isEmpty() ? inMemory.peek() : onDisk.peek();
        sending = held;
        if (held == null || held.batch != null) {
            filling = held != null && held.equals(filling) ? null : filling;
            return held == null ? null : held.batch;
        }
        try {
            return Batch.ofFile(Files.readAllBytes(file(held)));
        } catch (IOException e) {
            faults.accept("Dropping " + file(held) + ": " + e.getMessage());
            dropped.addAndGet(held.records);
            confirm();
            return null;
        }
    }

    synchronized void confirm() {
        if (sending != null) {
            (sending.batch == null ? onDisk : inMemory).remove(sending);
            forget(sending);
            sending = null;
        }
    }

    /** Records that are only in memory, and so would not outlive the process. */
    synchronized long unstored() {
        return inMemory.stream().mapToLong(held -> held.records).sum();
    }

    long waiting() {
        return waiting.get();
    }

    long diskBytes() {
        return diskBytes.get();
    }

    long dropped() {
        return dropped.get();
    }

    /** The batch that is being sent may yet arrive, and so is spared. */
    private boolean dropOldest(ArrayDeque<Held> queue) {
        for (Iterator<Held> oldestFirst = queue.iterator(); oldestFirst.hasNext(); ) {
            Held held = oldestFirst.next();
            if (!held.equals(sending) && !held.equals(filling)) {
                oldestFirst.remove();
                dropped.addAndGet(held.records);
                forget(held);
                return true;
            }
        }
        return false;
    }

    private void forget(Held held) {
        waiting.addAndGet(-held.records);
        if (held.batch != null) {
            memoryBytes -= held.bytes;
            return;
        }
        diskBytes.addAndGet(-held.bytes);
        delete(file(held));
    }

    private boolean store(Held held) {
        Path partial = folder.resolve("partial");
        try {
            Files.createDirectories(folder);
            Files.write(partial, Objects.requireNonNull(held.batch).toFile());
            Files.move(partial, file(held));
        } catch (IOException e) {
            faults.accept("Cannot spool observations in " + folder + ": " + e.getMessage());
            delete(partial);
            return false;
        }
        filling = held.equals(filling) ? null : filling;
        held.batch = null;
        onDisk.add(inMemory.removeFirst());
        memoryBytes -= held.bytes;
        diskBytes.addAndGet(held.bytes);
        return true;
    }

    private void delete(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            faults.accept("Cannot delete " + file + ": " + e.getMessage());
        }
    }

    private void recover(Path file) throws IOException {
        Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
        if (!name.matches()) {
            return;
        }
        if (Integer.parseInt(name.group(3)) != Batch.VERSION) {
            throw new BadInputException(file + " was spooled by a newer scatterloc; upgrade, or move the folder away");
        }
        Held held = new Held(Long.parseLong(name.group(1)), 0);
        held.records = Integer.parseInt(name.group(2));
        held.bytes = Files.size(file);
        onDisk.add(held);
        nextNumber = held.number + 1;
        waiting.addAndGet(held.records);
        diskBytes.addAndGet(held.bytes);
    }

    private Path file(Held held) {
        return folder.resolve(String.format(Locale.ROOT, "%016d-%d.spool%d", held.number, held.records, Batch.VERSION));
    }
}
