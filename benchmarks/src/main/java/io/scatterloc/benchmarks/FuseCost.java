package io.scatterloc.benchmarks;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.KafkaSettings;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.slf4j.LoggerFactory;

/**
 * Fixes a second of one {@code fuse} process, which works off a topic filled beforehand on a broker of its own. A fix
 * counts once it is committed, read back and handed to history. The first half of the packets is the warm-up.
 */
public final class FuseCost {
    private static final long PATIENCE_NANOS = 120_000_000_000L;

    private final Path root;
    private final Path work = Files.createTempDirectory("scatterloc-fuse");
    private final int brokerPort = freePort();
    private final String servers = "127.0.0.1:" + brokerPort;
    private final List<Process> children = new ArrayList<>();

    private record Scrape(long nanos, String text) {
        double sum(String lead) {
            return text.lines()
                    .filter(line -> line.startsWith("scatterloc_" + lead))
                    .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                    .sum();
        }

        double fixes() {
            return sum("site_positions_total");
        }
    }

    private FuseCost(Path root) throws IOException {
        this.root = root;
    }

    /** The checkout; then, all optional: the locator, the packets, whether links carry responses, and numbers of tags. */
    public static void main(String[] args) throws Exception {
        // Kafka's clients would bury the table under their settings.
        ((Logger) LoggerFactory.getLogger("org.apache.kafka")).setLevel(Level.ERROR);
        FuseCost benchmark = new FuseCost(Path.of(args[0]));
        Runtime.getRuntime().addShutdownHook(new Thread(benchmark::clean));
        benchmark.start(
                "broker",
                benchmark.root.resolve("deploy/kafka/start-broker"),
                benchmark.work.resolve("broker"),
                benchmark.brokerPort,
                freePort());
        List<String> counts = args.length > 4 ? List.of(args).subList(4, args.length) : List.of("1000", "100000");
        System.out.println("locator     tags  bytes/view  fixes/s  CPU us/fix     heap MB   resident MB  history lost");
        for (String tags : counts) {
            benchmark.measure(
                    args.length > 1 ? args[1] : "irls",
                    args.length > 2 ? Integer.parseInt(args[2]) : 200_000,
                    args.length <= 3 || Boolean.parseBoolean(args[3]),
                    Integer.parseInt(tags));
        }
    }

    private void measure(String locator, int packets, boolean responses, int tags)
            throws IOException, InterruptedException, ExecutionException {
        String name = "tags" + tags;
        Path config = Files.writeString(
                work.resolve(name + ".yaml"),
                Files.readString(root.resolve("config/two-receivers.yaml")) + "locator: {method: " + locator
                        + "}\nzones: [{id: dock, polygon: [[-5, 0], [0, 0], [0, 6], [-5, 6]]}]\nevents: {silent_s: 600}"
                        + "\nkafka: {bootstrap_servers: \"" + servers + "\", prefix: " + name + "}\n");
        Configuration site = SiteFile.readConfiguration(config);
        KafkaSettings kafka = site.services().fusion().kafka().orElseThrow();
        FuseLoad load = new FuseLoad(site.site());
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", servers))) {
            admin.createTopics(List.of(new NewTopic(name + ".observations", kafka.partitions(), (short) 1)))
                    .all()
                    .get();
        }
        double bytes = load.publish(servers, name + ".observations", tags, packets, responses);
        int port = freePort();
        Process fuse = start(
                name,
                root.resolve("bin/scatterloc"),
                "fuse",
                "--config",
                config,
                "--data-dir",
                work.resolve(name),
                "--listen",
                "127.0.0.1:" + port);
        Scrape from = await(port, packets / 2, name);
        Scrape to = await(port, packets, name);
        double fixes = to.fixes() - from.fixes();
        System.out.printf(
                Locale.ROOT,
                "%-8s %7d  %10.0f  %7.0f  %10.0f  %11.0f  %11.0f  %12.0f%n",
                locator,
                tags,
                bytes,
                1e9 * fixes / (to.nanos - from.nanos),
                1e6 * (to.sum("process_cpu_seconds_total") - from.sum("process_cpu_seconds_total")) / fixes,
                liveHeapMb(fuse, port, name),
                to.sum("process_resident_memory_bytes") / 1e6,
                to.sum("history_rows_lost_total") + to.sum("output_dropped_total"));
        fuse.destroy();
        fuse.waitFor();
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", servers))) {
            admin.deleteTopics(List.of(name + ".observations")).all().get();
        }
    }

    private double liveHeapMb(Process fuse, int port, String name) throws IOException, InterruptedException {
        start("jcmd", Path.of(System.getProperty("java.home"), "bin", "jcmd"), fuse.pid(), "GC.run")
                .waitFor();
        return await(port, 0, name).sum("jvm_memory_used_bytes{area=\"heap\",") / 1e6;
    }

    private Scrape await(int port, int fixes, String name) throws IOException, InterruptedException {
        for (Scrape last = new Scrape(System.nanoTime(), "");
                System.nanoTime() - last.nanos < PATIENCE_NANOS;
                Thread.sleep(250)) {
            Scrape now = scrape(port);
            if (!now.text.isEmpty() && now.fixes() >= fixes) {
                return now;
            }
            last = now.fixes() > last.fixes() ? now : last;
        }
        throw new IllegalStateException("fuse stopped making fixes:\n" + Files.readString(work.resolve(name + ".log")));
    }

    private static Scrape scrape(int port) {
        try (InputStream in = URI.create("http://127.0.0.1:" + port + "/metrics")
                .toURL()
                .openConnection(Proxy.NO_PROXY)
                .getInputStream()) {
            return new Scrape(System.nanoTime(), new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException notYet) {
            return new Scrape(System.nanoTime(), "");
        }
    }

    private Process start(String name, Object... words) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.of(words).map(String::valueOf).toList())
                .redirectErrorStream(true)
                .redirectOutput(work.resolve(name + ".log").toFile());
        if (name.equals("broker")) {
            // It shares the cores, and its optimising compiler would take more of them than its work does.
            builder.environment().put("JDK_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1");
        }
        Process child = builder.start();
        children.add(child);
        return child;
    }

    private void clean() {
        children.forEach(child -> child.destroyForcibly().onExit().join());
        try (Stream<Path> files = Files.walk(work)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException e) {
            System.err.println("Cannot delete " + work + ": " + e.getMessage());
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
