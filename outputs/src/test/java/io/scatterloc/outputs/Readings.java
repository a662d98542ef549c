package io.scatterloc.outputs;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;

/** An output's metrics, each under its name and the value of its first label. */
public final class Readings implements Metrics {
    private final Map<String, DoubleSupplier> values = new ConcurrentHashMap<>();

    @Override
    public void counter(String name, String help, DoubleSupplier value, String... labels) {
        values.put(labels.length == 0 ? name : name + "." + labels[1], value);
    }

    @Override
    public void gauge(String name, String help, DoubleSupplier value, String... labels) {
        counter(name, help, value, labels);
    }

    public long get(String name) {
        return (long) values.get(name).getAsDouble();
    }
}
