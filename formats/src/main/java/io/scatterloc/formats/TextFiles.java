package io.scatterloc.formats;

import io.scatterloc.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads text as people's editors save it, and writes text whole or not at all. */
public final class TextFiles {
    private TextFiles() {}

    /**
     * Decodes UTF-8 or UTF-16, with or without a byte order mark, or else Windows-1252. Lines end in LF afterwards.
     *
     * @param what names the kind of file in messages, such as "site file"
     */
    public static String read(Path path, String what, int maxBytes) {
        if (Files.isDirectory(path)) {
            throw new BadInputException(path + " is a folder; name the " + what + " itself");
        }
        byte[] bytes;
        try (InputStream in = Files.newInputStream(path)) {
            bytes = in.readNBytes(maxBytes + 1);
        } catch (IOException e) {
            throw unreadable(path, what, e);
        }
        if (bytes.length > maxBytes) {
            throw new BadInputException(
                    path + " is larger than " + (maxBytes >> 20) + " MB, so it is no " + what + "; check the path");
        }
        String text = decode(bytes).replace("\r\n", "\n").replace('\r', '\n');
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** Writes a draft beside the file and moves it into place, so that a crash or a full disk leaves no partial file. */
    public static void writeWhole(Path path, String text, CopyOption... move) throws IOException {
        Path draft = path.resolveSibling(
                "." + path.getFileName() + "." + ProcessHandle.current().pid());
        try {
            Files.move(Files.writeString(draft, text), path, move);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Says why a file could not be opened. */
    public static BadInputException unreadable(Path path, String what, IOException cause) {
        String reason;
        if (cause instanceof NoSuchFileException) {
            reason = "it does not exist; check the path";
        } else if (cause instanceof AccessDeniedException) {
            reason = "permission is denied; let this user read it";
        } else {
            reason = String.valueOf(cause.getMessage());
        }
        return new BadInputException("cannot read the " + what + " " + path + ": " + reason, cause);
    }

    private static String decode(byte[] bytes) {
        if (bytes.length >= 2) {
            // Without a mark, UTF-16 shows in the zero half of the first character, which is ASCII in these files.
            if ((bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE) || (bytes[0] != 0 && bytes[1] == 0)) {
                return new String(bytes, StandardCharsets.UTF_16LE);
            }
            if ((bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF) || (bytes[0] == 0 && bytes[1] != 0)) {
                return new String(bytes, StandardCharsets.UTF_16BE);
            }
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }
}
