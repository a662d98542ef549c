package io.scatterloc.receiver.service;

/** A request from outside, such as SIGTERM, to finish what has been begun and stop. */
public final class StopSignal {
    private volatile boolean raised;

    public void raise() {
        raised = true;
    }

    public boolean raised() {
        return raised;
    }
}
