package io.scatterloc.inspection.format;

import io.scatterloc.inspection.capture.Numbers;
import io.scatterloc.model.air.Crc;
import io.scatterloc.model.air.Framing;
import io.scatterloc.model.air.Framing.BitOrder;
import io.scatterloc.model.air.Framing.ByteOrder;
import io.scatterloc.model.air.Framing.Field;
import io.scatterloc.model.air.LineCode;
import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.site.TagFormat;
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
    /** A bit length that is off by less slips a tenth of a bit in a packet of 100. */
    private static final double SAME_LENGTH = 1e-3;

    private static final double LENGTH_ACCURACY = 3e-4;
    /** A format that nothing confirms is worse than any that a CRC does. */
    private static final double UNCONFIRMED_COST = 20;

    /** A format, and how many different packets it rests on. */
    public record Answer(TagFormat format, Reading reading, int packets) {}

    private final TagFormat given;
    private final double chipSeconds;
    private double leastCost = Double.POSITIVE_INFINITY;
    private @Nullable Answer best;

    private FormatSolver(TagFormat given, double chipSeconds) {
        this.given = given;
        this.chipSeconds = chipSeconds;
    }

    /**
     * Empty if the bursts share no prefix as long as a preamble.
     *
     * @param given with an empty preamble if it is only the default
     * @param chips of bursts that are equally long
     */
    public static Optional<Answer> solve(TagFormat given, List<String> chips, double chipSeconds) {
        FormatSolver solver = new FormatSolver(given, chipSeconds);
        List<String> distinct = chips.stream().distinct().toList();
        Reading.possible(distinct).forEach(reading -> solver.tryReading(reading, distinct));
        return Optional.ofNullable(solver.best);
    }

    private void tryReading(Reading reading, List<String> chips) {
        List<byte[]> packets = chips.stream().map(reading::bits).toList();
        String prefix = Reading.sharedPrefix(chips.stream().map(reading::text).toList());
        Optional<BigInteger> generator = CrcSolver.generator(packets);
        Framing usual = given.framing();
        for (int bits = Math.min(MOST_PREAMBLE_BITS, prefix.length()); bits >= LEAST_PREAMBLE_BITS; bits--) {
            String preamble = prefix.substring(0, bits);
            // With few tags the prefix runs on into the id, so its length is only a weak hint.
            Candidates candidates = new Candidates(reading, packets, preamble, 0.001 * (prefix.length() - bits));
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

    private double bitSeconds(LineCode code) {
        double measured = chipSeconds * code.chipsPerBit();
        return Math.abs(measured / given.bitSeconds() - 1) < SAME_LENGTH
                ? given.bitSeconds()
                : Numbers.roundest(measured * 1e6, LENGTH_ACCURACY) / 1e6;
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
        private final List<byte[]> packets;
        private final String preamble;
        private final double sharedCost;

        Candidates(Reading reading, List<byte[]> packets, String preamble, double sharedCost) {
            this.reading = reading;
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
            Framing framing = new Framing(reading.code(), fields, bitOrder, byteOrder, crc);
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
                    given.shiftHz(),
                    bitSeconds(reading.code()),
                    preamble,
                    idBits,
                    payloadBits,
                    framing,
                    given.delays());
            double cost = sharedCost + crcCost + distance(format);
            if (cost < leastCost && passes(new PacketLayout(format))) {
                leastCost = cost;
                best = new Answer(format, reading, packets.size());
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
