package io.scatterloc.receiver.control;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.receiver.monitor.StartupLog;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The daemon's part of a support bundle. Secrets are taken out here, so they never cross the socket. */
final class Dossier {
    /** Of any other variable only the name is given, since nothing says what its value may be. */
    private static final Pattern PLAIN_VARIABLE = Pattern.compile("JAVA_HOME|LANG|LC_\\w+|TZ|UHD_\\w+|WATCHDOG_USEC");

    /** The JVM's switches and sizes. Any other option loses its value. */
    private static final Pattern PLAIN_OPTION = Pattern.compile("-X[\\w:+-]+(=\\d+[kKmMgG]?)?|--add-modules=[\\w.,]+");

    private final PrometheusMeterRegistry registry;
    private final Map<String, String> environment;
    private final Redactor redactor = new Redactor();
    private final RecentLog log = new RecentLog();
    private volatile String site = "";

    Dossier(PrometheusMeterRegistry registry, Map<String, String> environment) {
        this.registry = registry;
        this.environment = environment;
        redactor.learn(environment);
        redactor.learn(new HashMap<>(System.getProperties()));
        log.attach();
    }

    void configure(Configuration configuration) {
        redactor.learn(configuration);
        site = SiteFile.toYaml(configuration);
    }

    String clean(String text) {
        return redactor.clean(text);
    }

    /** The files' texts, by name. */
    ObjectNode files() {
        return Wire.JSON
                .createObjectNode()
                .put("site.yaml", clean(site))
                .put("log.txt", clean(log.text()))
                .put("metrics.txt", clean(registry.scrape()))
                .put("process.txt", clean(process()))
                .put("threads.txt", clean(threads()));
    }

    void close() {
        log.detach();
    }

    private String process() {
        List<String> lines = new ArrayList<>();
        lines.add(StartupLog.version() + " on " + System.getProperty("java.vm.name") + " " + Runtime.version());
        lines.add("command " + System.getProperty("sun.java.command", "unknown"));
        for (String option : ManagementFactory.getRuntimeMXBean().getInputArguments()) {
            lines.add("option "
                    + (PLAIN_OPTION.matcher(option).matches() ? option : option.replaceFirst("(?s)=.*", "=***")));
        }
        new TreeMap<>(environment)
                .forEach((name, value) -> lines.add(
                        "variable " + name + "=" + (PLAIN_VARIABLE.matcher(name).matches() ? value : "***")));
        return String.join("\n", lines) + "\n";
    }

    private static String threads() {
        StringBuilder text = new StringBuilder();
        Thread.getAllStackTraces().forEach((thread, stack) -> {
            text.append(thread.getName()).append(' ').append(thread.getState()).append('\n');
            Arrays.stream(stack)
                    .forEach(frame -> text.append("    at ").append(frame).append('\n'));
        });
        return text.toString();
    }
}
