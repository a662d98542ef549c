package io.scatterloc.inspection.diagnosis;

import io.scatterloc.inspection.burst.Burst;
import io.scatterloc.inspection.capture.Numbers;
import io.scatterloc.inspection.diagnosis.Finding.Cause;
import io.scatterloc.inspection.format.CrcCatalogue;
import io.scatterloc.inspection.format.FormatSolver;
import io.scatterloc.model.air.Crc;
import io.scatterloc.model.air.Framing;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.TagFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Puts into words how the format that the bursts have differs from the site's. */
public final class FormatCheck {
    private FormatCheck() {}

    public static Proposal check(Site site, FormatSolver.Answer answer, List<Burst> bursts) {
        TagFormat given = site.tag();
        TagFormat found = answer.format();
        Framing from = given.framing();
        Framing to = found.framing();
        List<Finding> findings = new ArrayList<>();
        if (found.bitSeconds() != given.bitSeconds()) {
            findings.add(new Finding(
                    Cause.BIT_LENGTH,
                    "The bit length is wrong: a bit lasts " + Numbers.plain(found.bitSeconds() * 1e6) + " us, not "
                            + Numbers.plain(given.bitSeconds() * 1e6) + " us."));
        }
        if (to.lineCode() != from.lineCode()) {
            findings.add(new Finding(
                    Cause.LINE_CODE,
                    "The line code is " + word(to.lineCode()) + ", not " + word(from.lineCode()) + "."));
        }
        if (!found.preamble().equals(given.preamble())) {
            findings.add(new Finding(
                    Cause.PREAMBLE,
                    "The preamble is wrong: packets begin with " + found.preamble()
                            + difference(given.preamble(), found.preamble())));
        }
        if (found.idBits() != given.idBits() || found.payloadBits() != given.payloadBits()) {
            findings.add(new Finding(
                    Cause.PACKET_LAYOUT,
                    "The packet's length is wrong: id and payload have "
                            + (found.idBits() + found.payloadBits()) + " bits together, not "
                            + (given.idBits() + given.payloadBits())
                            + ". The signal does not show where the id ends, so check id_bits."));
        }
        if (!to.fields().equals(from.fields())
                || to.bitOrder() != from.bitOrder()
                || to.byteOrder() != from.byteOrder()) {
            findings.add(new Finding(
                    Cause.PACKET_LAYOUT,
                    "The order of fields or bits is wrong: the CRC holds with the fields "
                            + to.fields().stream().map(FormatCheck::word).toList() + ", bit order "
                            + word(to.bitOrder())
                            + " and byte order " + word(to.byteOrder()) + "."));
        }
        if (!to.crc().equals(from.crc())) {
            findings.add(new Finding(Cause.CRC, describe(to.crc(), answer.packets())));
        }
        Site fixed = Sites.with(site, found);
        // A frequency is read to a few tens of hertz, and one stray burst must not widen the search.
        double ppm = 1e6
                * Numbers.quantile(bursts.stream().mapToDouble(each -> Math.abs(each.offsetHz())), 0.9)
                / Math.abs(given.shiftHz());
        if (ppm > 1.2 * site.clocks().tagPpm() + 2) {
            findings.add(new Finding(
                    Cause.CLOCKS,
                    "Tags' shifts are up to " + Numbers.fixed(ppm, 0)
                            + " ppm from tag.shift_hz, more than clocks.tag_ppm allows."));
            fixed = Sites.with(fixed, site.clocks().withTagPpm(Math.ceil(1.3 * ppm)));
        }
        return new Proposal(fixed, findings);
    }

    /** As the site file spells it. */
    public static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static String difference(String given, String found) {
        if (given.length() != found.length()) {
            return ", which has " + found.length() + " bits where the file's has " + given.length() + ".";
        }
        int[] wrong = IntStream.range(0, given.length())
                .filter(i -> given.charAt(i) != found.charAt(i))
                .toArray();
        return ", which differs from the file's in "
                + (wrong.length == 1 ? "bit " + (wrong[0] + 1) : wrong.length + " bits") + " of " + given.length()
                + ".";
    }

    private static String describe(Crc crc, int packets) {
        String evidence = Numbers.count(packets, "different packet");
        if (crc.width() == 0) {
            return "The CRC is wrong, and no other was found that holds on " + evidence
                    + ". Without one the packets are" + " read unchecked, and any check bits count as payload.";
        }
        return "The CRC is wrong: "
                + CrcCatalogue.name(crc)
                        .map(name -> "the packets carry " + name + ", going by " + evidence + ".")
                        .orElse("a " + crc.width() + "-bit one with the polynomial 0x"
                                + Long.toHexString(crc.polynomial()) + " was solved from " + evidence + ".");
    }
}
