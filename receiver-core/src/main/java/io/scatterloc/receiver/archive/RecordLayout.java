package io.scatterloc.receiver.archive;

import io.scatterloc.dsp.cfr.PacketMeans;
import io.scatterloc.model.calibration.Calibration.Phases;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;

/** The bytes of one record of version 1: little-endian, packed, in the order of {@link #dtype}. */
final class RecordLayout {
    /** Two hyphens, nine digits of a run and thirteen of a packet's number. */
    private static final int ID_BYTES_BEYOND_RECEIVER = 24;

    private final String receiver;
    private final int transmitters;
    private final int tones;
    private final int elements;
    private final int packetBytes;
    private final int tagBytes;
    private final int payloadBytes;

    private record Field(String name, String type, int itemBytes, List<Integer> shape) {
        Field(String name, String kind, int itemBytes, Integer... shape) {
            this(name, kind + itemBytes, itemBytes, List.of(shape));
        }
    }

    RecordLayout(Site site, Receiver receiver) {
        this.receiver = receiver.id();
        transmitters = site.transmitters().size();
        tones = site.waveform().subcarriers();
        elements = receiver.array().elements();
        packetBytes = receiver.id().length() + ID_BYTES_BEYOND_RECEIVER;
        tagBytes = (site.tag().idBits() + 3) / 4;
        payloadBytes = Math.max(1, (site.tag().payloadBits() + 3) / 4);
    }

    int bytes() {
        return fields().stream()
                .mapToInt(field -> field.shape.stream().reduce(field.itemBytes, (a, b) -> a * b))
                .sum();
    }

    /** A name, a type and a shape for each field, as NumPy takes them. */
    List<List<Object>> dtype() {
        return fields().stream()
                .map(field -> List.<Object>of(field.name, field.type, field.shape))
                .toList();
    }

    ByteBuffer newRecord() {
        return ByteBuffer.allocate(bytes()).order(ByteOrder.LITTLE_ENDIAN);
    }

    PacketMeans newMeans() {
        return new PacketMeans(transmitters, tones, elements);
    }

    /** Writes all but the checksum, which {@link #seal} adds on a thread that has time for it. */
    void encode(ArchivedPacket packet, PacketMeans means, ByteBuffer out) {
        Observation seen = packet.seen();
        out.clear()
                .putDouble(seen.startSeconds())
                .putLong(Instant.EPOCH.until(seen.time(), ChronoUnit.NANOS))
                .putDouble(packet.startSample())
                .putLong(packet.openedAtSample())
                .putDouble(seen.snrDb());
        Phases phases = packet.phases();
        for (int i = 0; i < PacketMeans.BANDS * elements; i++) {
            out.putDouble(
                    phases == null
                            ? Double.NaN
                            : (i < elements ? phases.carrierDeg() : phases.backscatterDeg()).get(i % elements));
        }
        for (int i = 0; i < means.size(); i++) {
            out.putDouble(means.noisePower(i));
        }
        for (int i = 0; i < means.size(); i++) {
            out.putInt(means.count(i));
        }
        int width = tones * elements;
        for (int i = 0; i < means.size(); i++) {
            float[] row = means.row(i);
            for (int k = 0; k < width; k++) {
                out.putFloat(row[k]).putFloat(row[width + k]);
            }
        }
        out.putInt(packet.overlaps()).put((byte) (seen.calibrated() ? 1 : 0));
        putText(out, seen.packet(), packetBytes);
        putText(out, seen.tag(), tagBytes);
        putText(out, seen.payload(), payloadBytes);
    }

    /** @param offsetSeconds added to the time since the run began */
    ArchivedPacket decode(ByteBuffer in, double offsetSeconds, PacketMeans means) {
        double seconds = in.clear().getDouble() + offsetSeconds;
        Instant time = Instant.ofEpochSecond(0, in.getLong());
        double startSample = in.getDouble();
        long openedAtSample = in.getLong();
        double snrDb = in.getDouble();
        Phases phases = new Phases(getDoubles(in, elements), getDoubles(in, elements));
        List<Double> noisePowers = getDoubles(in, means.size());
        for (int i = 0; i < means.size(); i++) {
            means.set(i, in.getInt(), noisePowers.get(i));
        }
        int width = tones * elements;
        for (int i = 0; i < means.size(); i++) {
            float[] row = means.row(i);
            for (int k = 0; k < width; k++) {
                row[k] = in.getFloat();
                row[width + k] = in.getFloat();
            }
        }
        int overlaps = in.getInt();
        boolean calibrated = in.get() != 0;
        String id = getText(in, packetBytes);
        Observation seen = new Observation(
                receiver,
                seconds,
                time,
                getText(in, tagBytes),
                getText(in, payloadBytes),
                snrDb,
                List.of(),
                calibrated,
                id);
        return new ArchivedPacket(
                seen,
                startSample,
                openedAtSample,
                overlaps,
                phases.carrierDeg().get(0).isNaN() ? null : phases);
    }

    /** Ends the bytes in the CRC-32 of all before it. */
    static void seal(ByteBuffer bytes) {
        bytes.putInt(bytes.capacity() - Integer.BYTES, checksum(bytes));
    }

    static boolean intact(ByteBuffer bytes) {
        return bytes.getInt(bytes.capacity() - Integer.BYTES) == checksum(bytes);
    }

    private static int checksum(ByteBuffer bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes.array(), bytes.arrayOffset(), bytes.capacity() - Integer.BYTES);
        return (int) crc.getValue();
    }

    private List<Field> fields() {
        int bands = PacketMeans.BANDS;
        return List.of(
                new Field("t", "<f", 8),
                new Field("time_ns", "<i", 8),
                new Field("start_sample", "<f", 8),
                new Field("opened_at_sample", "<i", 8),
                new Field("snr_db", "<f", 8),
                new Field("phases_deg", "<f", 8, bands, elements),
                new Field("noise_power", "<f", 8, bands, transmitters),
                new Field("count", "<i", 4, bands, transmitters),
                new Field("cfr", "<c", 8, bands, transmitters, tones, elements),
                new Field("overlaps", "<i", 4),
                new Field("calibrated", "u", 1),
                new Field("packet", "S", packetBytes),
                new Field("tag", "S", tagBytes),
                new Field("payload", "S", payloadBytes),
                new Field("crc32", "<u", 4));
    }

    private static List<Double> getDoubles(ByteBuffer in, int count) {
        List<Double> values = new ArrayList<>(count);
        while (values.size() < count) {
            values.add(in.getDouble());
        }
        return values;
    }

    private static void putText(ByteBuffer out, String text, int bytes) {
        for (int i = 0; i < bytes; i++) {
            out.put(i < text.length() ? (byte) text.charAt(i) : 0);
        }
    }

    private static String getText(ByteBuffer in, int bytes) {
        byte[] text = new byte[bytes];
        in.get(text);
        return new String(text, StandardCharsets.US_ASCII).trim();
    }
}
