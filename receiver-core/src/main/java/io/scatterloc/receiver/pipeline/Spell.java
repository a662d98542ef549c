package io.scatterloc.receiver.pipeline;

import io.scatterloc.model.capture.SampleBlock;
import io.scatterloc.model.result.Interval;
import java.time.Instant;
import java.util.function.Consumer;

/** Joins the moments in which one kind of loss happens into intervals. One stage uses it, in order of time. */
final class Spell {
    /** A longer spell is written in parts, so that a crash loses little of it. */
    private static final double LONGEST_SECONDS = 60;

    private final Interval.Kind kind;
    private final String receiver;
    private final double joinSeconds;
    private final Consumer<Interval> intervals;
    private boolean open;
    private double startSeconds;
    private double endSeconds;
    private Instant start = Instant.EPOCH;
    private Instant end = Instant.EPOCH;

    /** @param joinSeconds losses that are closer than this make one interval */
    Spell(Interval.Kind kind, PipelinePlan plan, double joinSeconds) {
        this.kind = kind;
        this.joinSeconds = joinSeconds;
        receiver = plan.receiver().id();
        intervals = plan.journal().intervals();
    }

    /** Notes whether the loss happened in this stretch, which starts at {@code time}. */
    void note(boolean lost, double seconds, Instant time, double lengthSeconds) {
        if (open && (seconds - endSeconds > joinSeconds || endSeconds - startSeconds >= LONGEST_SECONDS)) {
            end();
        }
        if (lost) {
            if (!open) {
                open = true;
                startSeconds = seconds;
                start = time;
            }
            endSeconds = seconds + lengthSeconds;
            end = time.plusNanos(Math.round(lengthSeconds * 1e9));
        }
    }

    void note(boolean lost, SampleBlock block, double sampleRateHz) {
        if (lost || open) {
            note(
                    lost,
                    block.firstSample() / sampleRateHz,
                    Instant.ofEpochSecond(0, block.epochNanos()),
                    block.samples() / sampleRateHz);
        }
    }

    void end() {
        if (open) {
            open = false;
            intervals.accept(new Interval(kind, receiver, startSeconds, start, endSeconds, end));
        }
    }
}
