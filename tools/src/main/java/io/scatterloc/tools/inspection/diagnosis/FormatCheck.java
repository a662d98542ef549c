package io.scatterloc.tools.inspection.diagnosis;

import io.scatterloc.model.Words;
import io.scatterloc.model.framing.Crc;
import io.scatterloc.model.framing.Framing;
import io.scatterloc.model.framing.Keying;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.TagFormat;
import io.scatterloc.tools.inspection.capture.Numbers;
import io.scatterloc.tools.inspection.diagnosis.Finding.Cause;
import io.scatterloc.tools.inspection.format.CrcCatalogue;
import io.scatterloc.tools.inspection.format.FormatSolver;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Puts into words how the format that the bursts have differs from the site's. */
public final class FormatCheck {
    private FormatCheck() {}

    public static Proposal check(Site site, FormatSolver.Answer answer) {
        TagFormat given = site.tag();
        TagFormat found = answer.format();
        Framing from = given.framing();
        Framing to = found.framing();
        List<Finding> findings = new ArrayList<>();
        if (to.keying() != from.keying()) {
            findings.add(
                    new Finding(
                            Cause.KEYING,
                            to.keying() == Keying.OOK
                                    ? "The keying is ook, not bpsk: tags reflect during a 1 and are silent during a 0."
                                    : "The keying is bpsk, not ook: tags reflect all through a packet, with two opposite phases."));
        }
        Site fixed = TagClocks.withBitClock(site.withTag(found), answer.bursts(), answer.tags(), findings);
        if (to.lineCode() != from.lineCode()) {
            findings.add(new Finding(
                    Cause.LINE_CODE,
                    "The line code is " + Words.of(to.lineCode()) + ", not " + Words.of(from.lineCode()) + "."));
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
                            + to.fields().stream().map(Words::of).toList() + ", bit order "
                            + Words.of(to.bitOrder())
                            + " and byte order " + Words.of(to.byteOrder()) + "."));
        }
        if (!to.crc().equals(from.crc())) {
            findings.add(new Finding(Cause.CRC, describe(to.crc(), answer.packets())));
        }
        fixed = TagClocks.withShiftTolerance(fixed, answer.bursts(), answer.tags(), findings);
        return new Proposal(fixed, findings);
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
