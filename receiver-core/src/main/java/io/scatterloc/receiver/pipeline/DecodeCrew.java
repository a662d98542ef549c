package io.scatterloc.receiver.pipeline;

import io.scatterloc.dsp.decode.Crew;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The decoder's thread, and further ones that take tasks from it while it is behind. The decoder takes tasks too, so it
 * never waits for another thread to wake, and only waits for a task that one has begun.
 */
final class DecodeCrew implements Crew {
    /** Within a hop the steps follow each other sooner than a thread can sleep and be woken. */
    private static final long SPIN_NANOS = 100_000;

    private static final long SHORT_SLEEP_NANOS = 20_000;

    private final StageThreads threads;
    private final BooleanSupplier behind;

    /** For each member but the first, its thread while that sleeps. */
    private final AtomicReferenceArray<@Nullable Thread> sleepers;

    /** The number of the step's tasks in the high half, and of those that are taken in the low half. */
    private final AtomicLong claims = new AtomicLong();

    private final AtomicInteger done = new AtomicInteger();
    private volatile @Nullable Work work;

    DecodeCrew(int members, StageThreads threads, BooleanSupplier behind) {
        this.threads = threads;
        this.behind = behind;
        sleepers = new AtomicReferenceArray<>(members);
    }

    /** Adds the further threads to a stage. */
    void join(String stage) {
        for (int i = 1; i < members(); i++) {
            int member = i;
            threads.add(stage, () -> serve(member), () -> wake(member));
        }
    }

    @Override
    public int members() {
        return sleepers.length();
    }

    @Override
    public void share(int tasks, Work step) {
        if (tasks < 2 || members() == 1 || !behind.getAsBoolean()) {
            ALONE.share(tasks, step);
            return;
        }
        work = step;
        done.set(0);
        claims.set((long) tasks << Integer.SIZE);
        for (int member = 1; member < Math.min(tasks, members()); member++) {
            wake(member);
        }
        runTasks(0);
        for (long startNanos = System.nanoTime(); done.get() < tasks; ) {
            if (threads.failure().isPresent()) {
                throw new IllegalStateException("the decoder's step was left unfinished");
            } else if (System.nanoTime() - startNanos < SPIN_NANOS) {
                Thread.onSpinWait();
            } else {
                LockSupport.parkNanos(SHORT_SLEEP_NANOS);
            }
        }
    }

    private void serve(int member) {
        long workedNanos = System.nanoTime();
        while (!threads.halted()) {
            if (runTasks(member)) {
                workedNanos = System.nanoTime();
            } else if (System.nanoTime() - workedNanos < SPIN_NANOS) {
                Thread.onSpinWait();
            } else {
                sleepers.set(member, Thread.currentThread());
                if (!threads.halted() && !open(claims.get())) {
                    LockSupport.park();
                }
                sleepers.set(member, null);
                workedNanos = System.nanoTime();
            }
        }
    }

    /** Runs tasks until all are taken, and returns whether it got any. A step cannot end while one of its tasks is held. */
    private boolean runTasks(int member) {
        boolean any = false;
        for (long seen = claims.get(); open(seen); seen = claims.get()) {
            if (claims.compareAndSet(seen, seen + 1)) {
                Objects.requireNonNull(work).run((int) seen, member);
                done.incrementAndGet();
                any = true;
            }
        }
        return any;
    }

    private static boolean open(long claims) {
        return (int) claims < claims >>> Integer.SIZE;
    }

    private void wake(int member) {
        LockSupport.unpark(sleepers.getAndSet(member, null));
    }
}
