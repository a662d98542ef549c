package io.scatterloc.receiver.service;

import java.util.function.BooleanSupplier;

/** A request from outside, such as SIGTERM, to finish what has been begun and stop. */
public final class StopSignal implements BooleanSupplier {
    private final Hangup hangup = new Hangup();
    private volatile boolean raised;

    /** Returns the other request that comes from outside. */
    public Hangup hangup() {
        return hangup;
    }

    public void raise() {
        raised = true;
    }

    public boolean raised() {
        return raised;
    }

    @Override
    public boolean getAsBoolean() {
        return raised;
    }
}
