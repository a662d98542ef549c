package io.scatterloc.formats.site;

import io.scatterloc.model.service.FusionSettings;
import io.scatterloc.model.service.KafkaSettings;
import io.scatterloc.model.site.FileSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;

/** The sections "fusion" and "kafka". */
final class FusionSections {
    private static final String SERVER = "(\\[[0-9a-fA-F:]{2,39}]|[A-Za-z0-9][A-Za-z0-9._-]{0,252}):[1-9]\\d{0,4}";
    private static final Pattern SERVERS = Pattern.compile(SERVER + "( ?, ?" + SERVER + "){0,31}");
    private static final Pattern PREFIX = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,99}");

    private FusionSections() {}

    static FusionSettings read(Section root, Path folder) {
        Section in = root.optionalSection("fusion");
        FusionSettings usual = FusionSettings.DEFAULT;
        return new FusionSettings(
                Duration.ofMillis(in.get("max_skew_ms")
                        .integer(0, 1000, (int) usual.maxSkew().toMillis())),
                Duration.ofMillis(in.get("max_wait_ms")
                        .integer(0, 60_000, (int) usual.maxWait().toMillis())),
                root.get("kafka").isPresent() ? Optional.of(kafka(root.section("kafka"), folder)) : Optional.empty());
    }

    static void write(FusionSettings fusion, YamlWriter out) {
        YamlWriter section = out.section("fusion");
        section.put("max_skew_ms", (double) fusion.maxSkew().toMillis());
        section.put("max_wait_ms", (double) fusion.maxWait().toMillis());
        fusion.kafka().ifPresent(kafka -> {
            YamlWriter keys = out.section("kafka");
            keys.put("bootstrap_servers", kafka.bootstrapServers());
            keys.put("prefix", kafka.prefix());
            keys.putIfPresent("properties_file", kafka.propertiesFile());
            keys.put("partitions", kafka.partitions());
            keys.putMegabytes("spool_mb", kafka.spoolBytes());
            keys.put("responses", kafka.responses());
        });
    }

    private static KafkaSettings kafka(Section in, Path folder) {
        return new KafkaSettings(
                in.get("bootstrap_servers").text(SERVERS, "write HOST:PORT, or several with commas between them"),
                in.get("prefix").text(PREFIX, "write up to 100 ASCII letters, digits, '.', '_' and '-'", "scatterloc"),
                in.get("properties_file").file(folder),
                in.get("partitions").integer(1, 10_000, 12),
                in.get("spool_mb").megabytes(0, 1e5, 2000 * FileSettings.BYTES_PER_MB),
                in.get("responses").flag(true));
    }
}
