package io.scatterloc.outputs.api;

import io.scatterloc.outputs.http.Refusal;
import io.scatterloc.outputs.http.Request;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Limits one kind of work on history, so that it leaves the cores to the signal and the threads to other routes. */
final class Turns {
    private static final int MOST_WORKING = 3;
    private static final int MOST_WAITING = 8;
    private static final long WAIT_MILLIS = 1500;

    private final String kind;
    private final Semaphore vacant = new Semaphore(MOST_WORKING, true);

    interface Work {
        void run() throws IOException;
    }

    Turns(String kind) {
        this.kind = kind;
    }

    /** Does the work in its turn, or refuses the request if that turn does not come soon. */
    void take(Request request, Work work) throws IOException {
        try {
            if (vacant.getQueueLength() >= MOST_WAITING || !vacant.tryAcquire(WAIT_MILLIS, TimeUnit.MILLISECONDS)) {
                request.header("Retry-After", "2");
                throw new Refusal(503, "busy with " + MOST_WORKING + " other " + kind + "; try again");
            }
        } catch (InterruptedException stopping) {
            throw new InterruptedIOException("the server is stopping");
        }
        try {
            work.run();
        } finally {
            vacant.release();
        }
    }
}
