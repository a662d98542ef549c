package io.scatterloc.formats;

import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** Tokens and passwords. They never stand in the site file, and no message quotes them. */
public final class Secrets {
    private static final int MOST_BYTES = 4096;

    private Secrets() {}

    /** Reads the file if there is one, or else the variable, and strips white space and a byte-order mark. */
    public static Optional<String> read(Optional<Path> file, String variable, Map<String, String> environment) {
        return file.map(Secrets::read)
                .or(() -> Optional.ofNullable(environment.get(variable)).map(String::strip))
                .filter(secret -> !secret.isEmpty());
    }

    private static String read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MOST_BYTES + 1);
            String secret = new String(bytes, StandardCharsets.UTF_8)
                    .replace("\uFEFF", "")
                    .strip();
            if (secret.isEmpty() || bytes.length > MOST_BYTES || secret.chars().anyMatch(Character::isISOControl)) {
                throw new BadInputException(file + " must hold the secret alone, as one line of UTF-8 text");
            }
            return secret;
        } catch (IOException e) {
            throw new BadInputException("cannot read the secret in " + file + "; check its path and permissions", e);
        }
    }
}
