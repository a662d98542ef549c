package io.scatterloc.tools.inspection.format;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.framing.Crc;
import io.scatterloc.model.framing.Framing;
import io.scatterloc.model.framing.Framing.BitOrder;
import io.scatterloc.model.framing.Framing.ByteOrder;
import io.scatterloc.model.framing.Framing.Field;
import io.scatterloc.model.framing.Keying;
import io.scatterloc.model.site.TagFormat;
import io.scatterloc.tools.inspection.burst.Burst;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the format that explains a set of bursts and differs least from the one given. Many explain them equally: a CRC
 * confirms the line code, the sign and the preamble's length, but nothing shows where the id ends.
 */
public final class FormatSolver {
    private static final int LEAST_PREAMBLE_BITS = 12;
    private static final int MOST_PREAMBLE_BITS = 128;
    private static final int MOST_PAYLOAD_BITS = 256;
    private static final double PASSING_SHARE = 0.8;
    /** Up to 2^17 formats are tried, so a CRC from the catalogue must hold on well more check bits than 17. */
    private static final int LEAST_CHECKED_BITS = 30;
    /** That so many last chips are all 0 by chance happens once in a thousand times. */
    private static final int MOST_CHANCE_ZEROS = 10;
    /** A silent chip is assumed only where it saves a change of the site file, or where a line code needs it. */
    private static final double SILENT_CHIP_COST = 0.002;
    /** A format that nothing confirms is worse than any that a CRC does. */
    private static final double UNCONFIRMED_COST = 20;

    /**
     * A format, with the given bit length, and what it rests on.
     *
     * @param bursts each with the silent chips that the format has at its ends
     * @param packets how many of them differ
     * @param tags how many ids they have
     */
    public record Answer(TagFormat format, Reading reading, List<Burst> bursts, int packets, int tags) {}

    private record Attempt(Reading reading, List<Burst> bursts, double cost) {}

    private final TagFormat given;
    private final Keying keying;
    private double leastCost = Double.POSITIVE_INFINITY;
    private @Nullable Answer best;

    private FormatSolver(TagFormat given, Keying keying) {
        this.given = given;
        this.keying = keying;
    }

    /**
     * Empty if the bursts share no prefix as long as a preamble.
     *
     * @param given with an empty preamble if it is only the default
     * @param bursts at least one, all alike
     */
    public static Optional<Answer> solve(TagFormat given, List<Burst> bursts) {
        FormatSolver solver = new FormatSolver(given, bursts.get(0).keying());
        List<Attempt> attempts =
                solver.keying == Keying.OOK ? solver.withSilentEnds(bursts) : solver.attempts(bursts, 0);
        // A code with two chips a bit shows in the chips, but only once they are padded to whole bits.
        int chipsPerBit = attempts.stream()
                .mapToInt(each -> each.reading().code().chipsPerBit())
                .max()
                .orElseThrow();
        attempts.stream()
                .filter(each -> each.reading().code().chipsPerBit() == chipsPerBit)
                .forEach(each -> solver.tryReading(each.reading(), each.bursts(), each.cost()));
        return Optional.ofNullable(solver.best);
    }

    /**
     * On-off keying hides the zeros at a packet's ends. Before it there may be those of the given preamble, or half a bit.
     * After it there may be as many as chance allows, or any number if the packet does not end with a CRC.
     */
    private List<Attempt> withSilentEnds(List<Burst> bursts) {
        int seen = bursts.get(0).chips().length();
        PacketLayout layout = new PacketLayout(given);
        int givenLeading = (int) IntStream.range(0, layout.preambleChips())
                .takeWhile(i -> layout.preambleChip(i) == 0)
                .count();
        boolean endsAtRandom =
                given.framing().crc().width() > 0 && given.framing().fields().get(2) == Field.CRC;
        int byChance = Math.max(1, MOST_CHANCE_ZEROS / distinctChips(bursts).size());
        List<Attempt> attempts = new ArrayList<>();
        for (int leading : IntStream.of(givenLeading, 0, 1).distinct().toArray()) {
            int givenTrailing = layout.chips() - leading - seen;
            IntStream.concat(
                            IntStream.of(endsAtRandom ? 0 : Math.max(0, givenTrailing)),
                            IntStream.rangeClosed(0, byChance))
                    .distinct()
                    .forEach(trailing -> attempts.addAll(attempts(
                            bursts.stream()
                                    .map(each -> each.padded(leading, leading + seen + trailing))
                                    .toList(),
                            SILENT_CHIP_COST * (leading + trailing))));
        }
        return attempts;
    }

    private List<Attempt> attempts(List<Burst> bursts, double cost) {
        return Reading.possible(distinctChips(bursts)).stream()
                .filter(reading -> keying == Keying.BPSK || !reading.negated())
                .map(reading -> new Attempt(reading, bursts, cost))
                .toList();
    }

    private static List<String> distinctChips(List<Burst> bursts) {
        return bursts.stream().map(Burst::chips).distinct().toList();
    }

    private void tryReading(Reading reading, List<Burst> bursts, double cost) {
        List<String> chips = distinctChips(bursts);
        List<byte[]> packets = chips.stream().map(reading::bits).toList();
        String prefix = Reading.sharedPrefix(chips.stream().map(reading::text).toList());
        Optional<BigInteger> generator = CrcSolver.generator(packets);
        Framing usual = given.framing();
        for (int bits = Math.min(MOST_PREAMBLE_BITS, prefix.length()); bits >= LEAST_PREAMBLE_BITS; bits--) {
            String preamble = prefix.substring(0, bits);
            // With few tags the prefix runs on into the id, so its length is only a weak hint.
            Candidates candidates =
                    new Candidates(reading, bursts, packets, preamble, cost + 0.001 * (prefix.length() - bits));
            if (usual.crc().width() > 0) {
                candidates.offer(usual.fields(), usual.bitOrder(), usual.byteOrder(), usual.crc(), 0);
                candidates.offerInEveryOrder(usual.crc(), 0);
            }
            CrcCatalogue.all().forEach(crc -> candidates.offerInEveryOrder(crc, 2));
            if (generator.isPresent()) {
                boolean lsb = usual.bitOrder() == BitOrder.LSB;
                for (byte[] packet : packets.subList(0, 2)) {
                    for (Crc crc : CrcSolver.complete(generator.get(), packet, bits, lsb)) {
                        boolean round = crc.finalXor() == 0 || crc.finalXor() == CrcSolver.ones(crc.width());
                        ByteOrder byteOrder = lsb ? ByteOrder.LITTLE : ByteOrder.BIG;
                        candidates.offer(crcAt(2), usual.bitOrder(), byteOrder, crc, round ? 5 : 9);
                    }
                }
            }
            boolean expected = usual.crc().width() == 0 && packets.get(0).length == new PacketLayout(given).bits();
            candidates.offer(
                    usual.fields(), usual.bitOrder(), usual.byteOrder(), Crc.NONE, expected ? 0 : UNCONFIRMED_COST);
        }
    }

    private List<Field> crcAt(int place) {
        List<Field> fields = new ArrayList<>(given.framing().fields());
        fields.remove(Field.CRC);
        fields.add(place, Field.CRC);
        return fields;
    }

    /** About one for each setting that changes. */
    private double distance(TagFormat format) {
        Framing from = given.framing();
        Framing to = format.framing();
        String preamble = given.preamble();
        double wrongShare = IntStream.range(0, preamble.length())
                .map(i -> format.preamble().startsWith(preamble.substring(i, i + 1), i) ? 0 : 1)
                .average()
                .orElse(0);
        double sizes = (format.idBits() == given.idBits() ? 0 : 1)
                + (format.payloadBits() == given.payloadBits() ? 0 : 1)
                + (format.preamble().length() == preamble.length() ? 0 : 0.5);
        return (preamble.isEmpty() ? 0 : sizes + 3 * wrongShare)
                + (from.lineCode() == to.lineCode() ? 0 : 1)
                + (from.fields().equals(to.fields()) ? 0 : 1)
                + (from.bitOrder() == to.bitOrder() ? 0 : 1)
                + (from.mixesOrders() == to.mixesOrders() ? 0 : 1);
    }

    /** The formats that share a reading and a preamble. */
    private final class Candidates {
        private final Reading reading;
        private final List<Burst> bursts;
        private final List<byte[]> packets;
        private final String preamble;
        private final double sharedCost;

        Candidates(Reading reading, List<Burst> bursts, List<byte[]> packets, String preamble, double sharedCost) {
            this.reading = reading;
            this.bursts = bursts;
            this.packets = packets;
            this.preamble = preamble;
            this.sharedCost = sharedCost;
        }

        void offerInEveryOrder(Crc crc, double cost) {
            if (sharedCost + cost >= leastCost || crc.width() * packets.size() < LEAST_CHECKED_BITS) {
                return;
            }
            for (int place = 2; place >= 0; place--) {
                for (BitOrder bitOrder : BitOrder.values()) {
                    for (ByteOrder byteOrder : ByteOrder.values()) {
                        offer(crcAt(place), bitOrder, byteOrder, crc, cost);
                    }
                }
            }
        }

        void offer(List<Field> fields, BitOrder bitOrder, ByteOrder byteOrder, Crc crc, double crcCost) {
            Framing framing = new Framing(keying, reading.code(), fields, bitOrder, byteOrder, crc);
            int dataBits = packets.get(0).length - preamble.length() - crc.width();
            int idBits = Math.min(given.idBits(), dataBits);
            int payloadBits = dataBits - idBits;
            if (idBits < 1
                    || payloadBits > MOST_PAYLOAD_BITS
                    || (framing.mixesOrders() && (idBits | payloadBits | crc.width()) % Byte.SIZE != 0)
                    || (framing.crcReversesBytes() && dataBits % Byte.SIZE != 0)) {
                return;
            }
            TagFormat format = new TagFormat(
                    given.shiftHz(), given.bitSeconds(), preamble, idBits, payloadBits, framing, given.delays());
            double cost = sharedCost + crcCost + distance(format);
            if (cost < leastCost && passes(new PacketLayout(format))) {
                leastCost = cost;
                int tags = (int) packets.stream()
                        .map(new PacketLayout(format)::tagHex)
                        .distinct()
                        .count();
                best = new Answer(format, reading, bursts, packets.size(), tags);
            }
        }

        private boolean passes(PacketLayout layout) {
            int allowed = packets.size() - (int) Math.ceil(PASSING_SHARE * packets.size());
            return packets.stream()
                    .filter(packet -> !layout.passesCrc(packet))
                    .skip(allowed)
                    .findAny()
                    .isEmpty();
        }
    }
}
