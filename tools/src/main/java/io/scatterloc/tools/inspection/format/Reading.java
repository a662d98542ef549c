package io.scatterloc.tools.inspection.format;

import io.scatterloc.model.framing.LineCode;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One way to turn chips into bits: a line code, and which sign is which. */
public record Reading(LineCode code, boolean negated) {
    /** A position belongs to the shared prefix if this share of the packets agree on it. */
    private static final double AGREEMENT = 0.9;

    /** A code with two chips a bit shows in the chips themselves. The others cannot be told apart by them. */
    static List<Reading> possible(List<String> chips) {
        List<LineCode> paired = Stream.of(LineCode.values())
                .filter(code -> code.chipsPerBit() == 2
                        && chips.stream().filter(each -> obeys(code, each)).count() > chips.size() / 2)
                .toList();
        return Stream.of(LineCode.values())
                .filter(code -> paired.isEmpty() ? code.chipsPerBit() == 1 : paired.contains(code))
                .flatMap(code -> Stream.of(new Reading(code, false), new Reading(code, true)))
                .toList();
    }

    /** What nearly all of these strings of 0 and 1 begin with. */
    public static String sharedPrefix(List<String> packets) {
        StringBuilder prefix = new StringBuilder();
        for (int i = 0; !packets.isEmpty(); i++) {
            int at = i;
            long ones =
                    packets.stream().filter(each -> each.startsWith("1", at)).count();
            long zeros =
                    packets.stream().filter(each -> each.startsWith("0", at)).count();
            if (Math.max(ones, zeros) < AGREEMENT * packets.size()) {
                break;
            }
            prefix.append(ones > zeros ? '1' : '0');
        }
        return prefix.toString();
    }

    public String text(String chips) {
        StringBuilder text = new StringBuilder();
        for (byte bit : bits(chips)) {
            text.append(bit);
        }
        return text.toString();
    }

    byte[] bits(String chips) {
        byte[] signs = new byte[chips.length()];
        for (int i = 0; i < signs.length; i++) {
            signs[i] = (byte) ((chips.charAt(i) == '1') != negated ? 1 : 0);
        }
        byte[] bits = new byte[signs.length / code.chipsPerBit()];
        code.decode(signs, bits);
        return bits;
    }

    private static boolean obeys(LineCode code, String chips) {
        return chips.length() % 2 == 0
                && IntStream.range(0, chips.length() - 1)
                        .allMatch(i -> !code.opposesNext(i) || chips.charAt(i) != chips.charAt(i + 1));
    }
}
