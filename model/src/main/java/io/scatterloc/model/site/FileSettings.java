package io.scatterloc.model.site;

/**
 * How the daemon keeps one kind of result.
 *
 * @param every one packet in this many is kept
 * @param maxBytes on disk, for the current file and the rotated ones together
 */
public record FileSettings(boolean enabled, int every, boolean compress, long maxBytes) {
    public static final long BYTES_PER_MB = 1_000_000;
    public static final FileSettings DEFAULT = new FileSettings(true, 1, false, 2000 * BYTES_PER_MB);
}
