package io.scatterloc.receiver.control;

import io.scatterloc.formats.Secrets;
import io.scatterloc.formats.TextFiles;
import io.scatterloc.formats.site.SiteFile;
import io.scatterloc.model.BadInputException;
import io.scatterloc.model.service.Configuration;
import io.scatterloc.model.service.KafkaSettings;
import io.scatterloc.model.service.MqttSettings;
import io.scatterloc.model.service.Services;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;

/** Takes secrets out of text: those that the process was given, wherever they stand, and whatever looks like one. */
final class Redactor {
    private static final String MASK = "***";
    private static final String SECRET_WORD =
            "(?:pass(?:word|wd|phrase)?|pwd|token|secret|credentials?|api[_.-]?key|[_.-]key|jaas[_.]config|authorization)";
    private static final Pattern SECRET_NAME = Pattern.compile("(?i)(?!(?:OLD)?PWD$).*" + SECRET_WORD + "(?:[_.-].*)?");
    private static final Pattern ASSIGNMENT = Pattern.compile("(?i)(" + SECRET_WORD
            + "[\"']?[ \\t]*[=:][ \\t]*(?:(?:Bearer|Basic) )?)(\"[^\"\\n]*\"|'[^'\\n]*'|[^\\s,&\"']+)");
    private static final Pattern USER_INFO = Pattern.compile("(//)(\\S+)(?=@)");
    private static final int MOST_PROPERTIES_BYTES = 1 << 20;

    /** Masking a shorter text everywhere would spoil the bundle, and give the text away by where it had stood. */
    private static final int LEAST_SECRET_CHARS = 4;

    private final Set<String> known = new HashSet<>();

    /** Learns the values of variables or properties whose names suggest a secret, and any secret within the others. */
    synchronized void learn(Map<?, ?> settings) {
        settings.forEach((name, value) -> {
            if (SECRET_NAME.matcher(name.toString()).matches()) {
                add(value.toString());
            }
            learn(value.toString());
        });
    }

    /** Learns what the files that the site file names hold. Those of earlier settings stay known, as the log may quote them. */
    synchronized void learn(Configuration configuration) {
        Services services = configuration.services();
        learn(SiteFile.toYaml(configuration));
        for (Optional<Path> file :
                List.of(services.http().tokenFile(), services.mqtt().flatMap(MqttSettings::passwordFile))) {
            try {
                Secrets.read(file, "", Map.of()).ifPresent(this::add);
            } catch (BadInputException unreadable) {
                // What the daemon cannot read, it cannot give away.
            }
        }
        services.fusion().kafka().flatMap(KafkaSettings::propertiesFile).ifPresent(this::learnProperties);
    }

    synchronized String clean(String text) {
        String clean = text;
        // The longest goes first, since one secret may hold another.
        for (String secret : known.stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList()) {
            clean = clean.replace(secret, MASK);
        }
        clean = USER_INFO.matcher(clean).replaceAll("$1" + MASK);
        return ASSIGNMENT.matcher(clean).replaceAll("$1" + MASK);
    }

    private void learn(String text) {
        ASSIGNMENT.matcher(text).results().forEach(found -> add(found.group(2).replaceAll("^[\"']|[\"']$", "")));
        USER_INFO.matcher(text).results().forEach(found -> add(found.group(2).replaceFirst("^[^:]*:", "")));
    }

    private void learnProperties(Path file) {
        try {
            Properties properties = new Properties();
            properties.load(new StringReader(TextFiles.read(file, "Kafka's properties", MOST_PROPERTIES_BYTES)));
            learn(properties);
        } catch (IOException | BadInputException | IllegalArgumentException unreadable) {
            // What the daemon cannot read, it cannot give away.
        }
    }

    private void add(String secret) {
        if (secret.strip().length() >= LEAST_SECRET_CHARS) {
            known.add(secret.strip());
        }
    }
}
