package io.scatterloc.receiver.service;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A request to read the site file again, which SIGHUP makes. Requests that come before one is taken count as one. */
public final class Hangup {
    private static final Logger LOG = LoggerFactory.getLogger(Hangup.class);

    private final AtomicBoolean raised = new AtomicBoolean();
    private boolean listening;

    public void raise() {
        raised.set(true);
    }

    /** Returns whether a request has come since the last call. */
    boolean take() {
        return raised.getAndSet(false);
    }

    /**
     * Makes SIGHUP raise this request, where it would have ended the process. Java has no public way to catch a signal.
     * The one that it keeps in jdk.unsupported is called by reflection, since javac's warning of it cannot be turned off.
     */
    public void listen() {
        if (listening || !ExitGuard.ownsProcess()) {
            return;
        }
        listening = true;
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            MethodHandle raise = MethodHandles.lookup().bind(this, "raise", MethodType.methodType(void.class));
            Object before = signal.getMethod("handle", signal, handler)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance("HUP"),
                            MethodHandleProxies.asInterfaceInstance(
                                    handler, MethodHandles.dropArguments(raise, 0, signal)));
            if (handler.getField("SIG_IGN").get(null).equals(before)) {
                LOG.warn(
                        "SIGHUP was ignored when this process began, as under nohup, so it cannot reload the site file;"
                                + " start it with setsid instead");
            }
        } catch (ReflectiveOperationException e) {
            LOG.warn(
                    "SIGHUP cannot be caught, so it will not reload the site file: {}",
                    String.valueOf(e.getCause() == null ? e : e.getCause()));
        }
    }
}
