package io.scatterloc.receiver.pipeline;

import com.lmax.disruptor.BatchEventProcessor;
import com.lmax.disruptor.BatchEventProcessorBuilder;
import com.lmax.disruptor.EventFactory;
import com.lmax.disruptor.EventHandler;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.Sequence;
import com.lmax.disruptor.util.Util;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A Disruptor ring with one producer and a chain of stages. The producer fills a slot before it takes the sequence, so
 * it may change its mind, and it never enters the Disruptor's own wait, which spins.
 */
final class Ring<T extends Slot> implements RingGauge {
    private final RingBuffer<T> buffer;
    private final StageThreads threads;
    private final Map<String, Sequence[]> progress = new LinkedHashMap<>();
    private Sequence[] stageBefore = {};
    private Sequence[] lastStage = {};
    private volatile int highWater;

    Ring(int size, EventFactory<T> slots, StageThreads threads) {
        this.threads = threads;
        buffer = RingBuffer.createSingleProducer(slots, size, Parking.STRATEGY);
    }

    /** Appends a stage. Several workers take its events in turn, and the next stage still sees them in order. */
    Ring<T> then(String name, int workers, Supplier<Stage<T>> stages) {
        Sequence[] sequences = new Sequence[workers];
        for (int worker = 0; worker < workers; worker++) {
            sequences[worker] = addWorker(name, stages.get(), worker, workers);
        }
        buffer.addGatingSequences(sequences);
        for (Sequence earlier : lastStage) {
            buffer.removeGatingSequence(earlier);
        }
        progress.put(name, sequences);
        stageBefore = lastStage;
        lastStage = sequences;
        return this;
    }

    /** The slot that {@link #publish} sends next, or null if the ring is full. */
    @Nullable
    T vacant() {
        return buffer.hasAvailableCapacity(1) ? buffer.get(buffer.getCursor() + 1) : null;
    }

    /** Waits for a slot. Null means that the pipeline was halted. */
    @Nullable
    T awaitVacant() {
        long waitedNanos = 0;
        while (!buffer.hasAvailableCapacity(1) && !threads.halted()) {
            waitedNanos = Parking.pause(waitedNanos);
        }
        return vacant();
    }

    void publish() {
        buffer.publish(buffer.next());
        int used = used();
        if (used > highWater) {
            highWater = used;
        }
    }

    void publishEnd() {
        T slot = awaitVacant();
        if (slot != null) {
            slot.end = true;
            publish();
        }
    }

    @Override
    public int size() {
        return buffer.getBufferSize();
    }

    @Override
    public int used() {
        return (int) Math.max(0, buffer.getCursor() - buffer.getMinimumGatingSequence());
    }

    /** Returns how many events the stages before the last have finished, and the last has not. */
    int backlog() {
        return (int) (Util.getMinimumSequence(stageBefore, buffer.getCursor()) - Util.getMinimumSequence(lastStage));
    }

    @Override
    public int highWater() {
        return highWater;
    }

    @Override
    public String slowestStage() {
        return progress.entrySet().stream()
                .min(Comparator.comparingLong(stage -> Util.getMinimumSequence(stage.getValue())))
                .orElseThrow()
                .getKey();
    }

    private Sequence addWorker(String name, Stage<T> stage, int worker, int workers) {
        // Batches of one: an event is a long job, and the next stage should have it at once.
        BatchEventProcessor<T> processor = new BatchEventProcessorBuilder()
                .setMaxBatchSize(1)
                .build(buffer, buffer.newBarrier(lastStage), new EventHandler<T>() {
                    @Override
                    public void onEvent(T slot, long sequence, boolean endOfBatch) {
                        if (slot.end || sequence % workers == worker) {
                            handle(name, stage, slot);
                        }
                    }

                    @Override
                    public void onTimeout(long sequence) {
                        handle(name, stage, null);
                    }
                });
        threads.add(name, processor::run, processor::halt);
        return processor.getSequence();
    }

    /** The slot is null when none has come. */
    private void handle(String name, Stage<T> stage, @Nullable T slot) {
        if (threads.halted()) {
            return; // a stage before this one may have left the slot half written
        }
        try {
            if (slot == null) {
                stage.idle();
            } else if (slot.end) {
                stage.finish();
            } else {
                stage.process(slot);
            }
        } catch (Throwable e) {
            threads.fail(name, e);
        }
    }
}
