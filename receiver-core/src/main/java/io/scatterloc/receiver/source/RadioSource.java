package io.scatterloc.receiver.source;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.capture.SampleBuffer;
import io.scatterloc.model.capture.SampleSource;
import io.scatterloc.usrp.Chunk;
import io.scatterloc.usrp.Fault;
import io.scatterloc.usrp.RadioConfig;
import io.scatterloc.usrp.RadioInfo;
import io.scatterloc.usrp.RadioStream;
import io.scatterloc.usrp.Recovery;
import io.scatterloc.usrp.UhdException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A USRP's samples, which UHD writes straight into the block. The stream never ends: while the radio is away, reads
 * come back empty. What goes wrong is only noted here, for another thread to log.
 */
public final class RadioSource implements SampleSource {
    private final RadioConfig config;
    private final RadioStream stream;
    private final int channels;
    private final SampleClock clock;
    private final Chunk chunk = new Chunk();
    private final Map<Fault, String> texts = new ConcurrentHashMap<>();
    /** Taken for each read, and for good on closing. */
    private final AtomicBoolean taken = new AtomicBoolean();

    private volatile @Nullable RadioInfo info;
    private volatile long openedAtSample = -1;
    private boolean justOpened;
    private CompletableFuture<Queue<SampleBuffer>> reserved = CompletableFuture.completedFuture(new ArrayDeque<>());

    public RadioSource(RadioPlan radio, HostClock host) {
        config = radio.config();
        channels = config.channels().size();
        clock = new SampleClock(config.sampleRateHz(), host);
        stream = new RadioStream(config, Recovery.DEFAULT, new RadioStream.Listener() {
            @Override
            public void opened(RadioInfo opened) {
                info = opened;
                justOpened = true;
                clock.reset();
            }

            @Override
            public void fault(Fault fault, String text) {
                texts.put(fault, text);
            }
        });
    }

    RadioConfig config() {
        return config;
    }

    /** For its counters alone, which any thread may read. */
    public RadioStream stream() {
        return stream;
    }

    /** What the radio said of itself when it was last opened. Each open gives a new object. */
    public Optional<RadioInfo> info() {
        return Optional.ofNullable(info);
    }

    /** The first sample since the radio was last opened, or −1 before any. It is set before that sample is handed on. */
    public long openedAtSample() {
        return openedAtSample;
    }

    /** The words that came with the latest fault of this kind. */
    public Optional<String> text(Fault fault) {
        return Optional.ofNullable(texts.get(fault));
    }

    /** Waits for the first attempt to open the radio, and says whether it worked. The stream is not yet started. */
    public boolean open(BooleanSupplier giveUp) throws IOException {
        SampleBlock unused = new SampleBlock(new SampleBuffer(channels, 1, layout()));
        while (info == null && stream.faults(Fault.OPEN_FAILED) == 0 && !giveUp.getAsBoolean()) {
            read(unused);
        }
        return info != null;
    }

    @Override
    public int channels() {
        return channels;
    }

    @Override
    public SampleBuffer.Layout layout() {
        return SampleBuffer.Layout.PLANAR;
    }

    /** Begins to allocate buffers for {@link #newBuffer}, since clearing a ring's memory can take as long as opening the radio. */
    public void reserve(int count, int capacity) {
        reserved = CompletableFuture.supplyAsync(
                () -> Stream.generate(() -> SampleSource.super.newBuffer(capacity))
                        .limit(count)
                        .collect(Collectors.toCollection(ArrayDeque::new)),
                task -> {
                    Thread thread = new Thread(task, "reserve");
                    thread.setDaemon(true);
                    thread.start();
                });
    }

    /** A reservation that ran out of memory is given up, so that the caller meets that error itself. */
    @Override
    public SampleBuffer newBuffer(int capacity) {
        SampleBuffer ready =
                reserved.exceptionally(failure -> new ArrayDeque<>()).join().poll();
        return ready != null && ready.capacity() == capacity ? ready : SampleSource.super.newBuffer(capacity);
    }

    @Override
    public boolean read(SampleBlock block) throws IOException {
        if (!taken.compareAndSet(false, true)) {
            return false;
        }
        try {
            stream.read(block.buffer().bytes(), block.buffer().capacity(), chunk);
        } catch (UhdException e) {
            // Only what retrying cannot cure comes this far. Before the first open, that is the set-up's fault.
            if (info == null) {
                throw new BadInputException("cannot use the radio: " + e.getMessage(), e);
            }
            throw new IOException("cannot use the radio any more: " + e.getMessage(), e);
        } finally {
            taken.set(false);
        }
        int samples = chunk.samples();
        if (justOpened && samples > 0) {
            justOpened = false;
            openedAtSample = chunk.firstSample();
        }
        long epochNanos = samples == 0 ? 0 : clock.epochNanos(chunk.firstSample(), samples);
        block.describe(chunk.firstSample(), samples, chunk.gapBefore(), epochNanos);
        return true;
    }

    /** Freeing a radio that a stuck thread is still reading would crash the process, so that one is left open. */
    @Override
    public void close() {
        if (taken.compareAndSet(false, true)) {
            stream.close();
        }
    }
}
