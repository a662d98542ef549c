package io.scatterloc.receiver.monitor;

import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.scatterloc.dsp.kernel.Kernels;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The metrics of the build, the JVM and the process. Micrometer's own for the CPU break Prometheus's naming rules. */
final class ProcessMeters {
    private static final Path STATUS = Path.of("/proc/self/status");

    private ProcessMeters() {}

    static void bind(Meters meters) {
        new JvmMemoryMetrics().bindTo(meters.registry());
        new JvmThreadMetrics().bindTo(meters.registry());
        new FileDescriptorMetrics().bindTo(meters.registry());
        new UptimeMetrics().bindTo(meters.registry());
        String[] build = {"version", StartupLog.release(), "java", System.getProperty("java.version")};
        meters.gauge("build.info", "Always 1", () -> 1, build);
        meters.gauge(
                "vectorised",
                "1 if the SIMD kernels are in use",
                () -> Kernels.best().vectorised() ? 1 : 0);
        meters.gauge("process.cpu.cores", "Cores available", Runtime.getRuntime()::availableProcessors);
        if (ManagementFactory.getOperatingSystemMXBean() instanceof com.sun.management.OperatingSystemMXBean system) {
            meters.counter("process.cpu.seconds", "CPU time used", () -> system.getProcessCpuTime() * 1e-9);
        }
        if (Files.isReadable(STATUS)) {
            meters.gauge("process.resident.memory.bytes", "Heap and native memory", ProcessMeters::residentBytes);
        }
        for (GarbageCollectorMXBean gc : ManagementFactory.getGarbageCollectorMXBeans()) {
            String[] label = {"gc", gc.getName()};
            meters.counter("jvm.gc.collections", "Garbage collections", gc::getCollectionCount, label);
            meters.counter(
                    "jvm.gc.collection.seconds",
                    "Time in garbage collection",
                    () -> gc.getCollectionTime() * 1e-3,
                    label);
        }
    }

    private static double residentBytes() {
        try {
            return Files.readAllLines(STATUS, StandardCharsets.ISO_8859_1).stream()
                    .filter(line -> line.startsWith("VmRSS:"))
                    .mapToDouble(line -> 1024.0 * Long.parseLong(line.replaceAll("\\D", "")))
                    .findFirst()
                    .orElse(Double.NaN);
        } catch (IOException e) {
            return Double.NaN;
        }
    }
}
