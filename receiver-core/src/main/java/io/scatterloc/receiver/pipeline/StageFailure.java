package io.scatterloc.receiver.pipeline;

import java.io.IOException;
import java.util.concurrent.TimeoutException;

/** A stage or an output has died, and the pipeline with it. */
public final class StageFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    StageFailure(String stage, Throwable cause) {
        super(
                "stage '" + stage + "' failed: "
                        + (cause instanceof IOException || cause instanceof TimeoutException
                                ? cause.getMessage()
                                : cause),
                cause);
    }
}
