package io.scatterloc.outputs;

import java.util.function.DoubleSupplier;

/** Where an output registers its metrics. Values are read on a scraper's thread, and must not block. */
public interface Metrics {
    /** Labels are pairs of name and value. */
    void counter(String name, String help, DoubleSupplier value, String... labels);

    void gauge(String name, String help, DoubleSupplier value, String... labels);
}
