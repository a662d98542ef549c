package io.scatterloc.receiver.calibration;

import io.scatterloc.dsp.calibration.Survey;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A computation on a copy of a growing survey, of which one runs at a time, on another thread. The thread that owns the
 * survey starts it and collects its result, and never waits for it.
 */
final class SurveyJob<T> {
    private final Executor background;
    private @Nullable CompletableFuture<T> running;
    private boolean wanted;

    SurveyJob(Executor background) {
        this.background = background;
    }

    boolean idle() {
        return running == null;
    }

    void start(Survey survey, Function<Survey, T> work) {
        Survey copy = survey.copy();
        wanted = true;
        running = CompletableFuture.supplyAsync(() -> work.apply(copy), background);
    }

    /** The result of the computation under way will be thrown away. */
    void abandon() {
        wanted = false;
    }

    /** Passes on the result or the failure, if there is one by now. */
    void collect(Consumer<T> onResult, Consumer<Throwable> onFailure) {
        CompletableFuture<T> job = running;
        if (job == null || !job.isDone()) {
            return;
        }
        running = null;
        if (wanted && job.isCompletedExceptionally()) {
            Throwable wrapper = job.handle((result, failure) -> failure).join();
            onFailure.accept(wrapper.getCause() == null ? wrapper : wrapper.getCause());
        } else if (wanted) {
            onResult.accept(job.join());
        }
    }
}
