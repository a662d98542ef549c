package io.scatterloc.receiver.monitor;

/** Something beside a service's pipeline that has metrics and log lines. The supervising thread calls it. */
public interface Watch {
    default void bind(Meters meters, Monitor monitor) {}

    /** Called about ten times a second, and must not block. */
    default void look() {}

    /** Logs what has been held back. */
    default void end() {}
}
