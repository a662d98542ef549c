package io.scatterloc.receiver.monitor;

import io.scatterloc.receiver.pipeline.Counts.Count;
import java.util.Optional;
import java.util.function.ToLongFunction;

/** Notices bursts that keep arriving while nothing decodes, and says how far they get. */
final class DecodeWatch {
    /** Fewer could be interference. */
    private static final int LEAST_BURSTS = 20;

    private final ToLongFunction<Count> counts;
    private long packets;
    private long bursts;
    private long preambles;
    private boolean warned;

    DecodeWatch(ToLongFunction<Count> counts) {
        this.counts = counts;
    }

    /** A warning about the bursts since the last packet or warning, if there have been enough. */
    Optional<String> look() {
        long newBursts = counts.applyAsLong(Count.BURSTS) - bursts;
        long newPreambles = counts.applyAsLong(Count.PREAMBLE_MATCHES) - preambles;
        // The decoder's own tally: packets that are still on their way through the pipeline count too.
        long decoded = counts.applyAsLong(Count.DECODED);
        if (decoded == packets && newBursts < LEAST_BURSTS) {
            return Optional.empty();
        }
        bursts += newBursts;
        preambles += newPreambles;
        boolean stuck = decoded == packets;
        packets = decoded;
        warned |= stuck;
        return stuck
                ? Optional.of("Bursts arrive, but none decodes. " + hint(newBursts, newPreambles))
                : Optional.empty();
    }

    /** A warning about a whole stream that gave no packet, however few its bursts, unless it has had one. */
    Optional<String> end() {
        if (warned || counts.applyAsLong(Count.DECODED) > 0) {
            return Optional.empty();
        }
        long allBursts = counts.applyAsLong(Count.BURSTS);
        return Optional.of(
                "Transmitters were found, but no packet was decoded. "
                        + (allBursts > 0
                                ? "Bursts seen: " + allBursts + ". "
                                        + hint(allBursts, counts.applyAsLong(Count.PREAMBLE_MATCHES))
                                : "No burst rose above the noise: check that a tag sent in this time, and check shift_hz and"
                                        + " backscatter_channels in the site file, or run 'scatterloc inspect' on a recording"));
    }

    private static String hint(long bursts, long preambles) {
        String keys = 2 * preambles >= bursts
                ? "Their preambles match, but the rest fails the CRC: check crc, fields, id_bits, payload_bits and bit_order"
                : "Few of them start with the preamble: check preamble, bit_us, keying, line_code and shift_hz";
        return keys + " in the site file's tag section, or run 'scatterloc inspect' on a recording";
    }
}
