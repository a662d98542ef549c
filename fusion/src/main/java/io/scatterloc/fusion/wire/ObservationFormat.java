package io.scatterloc.fusion.wire;

import static io.scatterloc.fusion.wire.Unusable.belongs;
import static io.scatterloc.fusion.wire.Unusable.require;

import io.scatterloc.fusion.wire.Unusable.Reason;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.LinkResponse;
import io.scatterloc.model.result.Lobe;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.result.Trust;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Direction;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
import io.scatterloc.model.site.Steering;
import io.scatterloc.model.site.Transmitter;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The value of a record on the observations topic, as docs/scaling.md lays it out. Any thread may use it. */
public final class ObservationFormat {
    /** Kafka's producer and broker refuse a record of over 1 MiB by default, and nothing may overtake a refused one. */
    public static final int MOST_BYTES = 1_000_000;

    private static final int VERSION = 3;

    /** This format says all that an evenly spaced line has to say. It is written for one, so that an older fuse can read on. */
    private static final int LINE_VERSION = 2;

    private static final int HAS_RESPONSE = 1;
    private static final int HAS_LIKELIHOOD = 2;
    private static final int HAS_TRIM = 4;
    private static final int HAS_CARRIER = 8;
    private static final int HAS_FIT = 16;
    private static final int HAS_LOBES = 32;

    /** A trust's place here is its code. Format 1 has only the first two. */
    private static final List<Trust> TRUSTS = List.of(Trust.UNCALIBRATED, Trust.CALIBRATED, Trust.UNCHECKED);

    /** The most that a link takes beside its text, its responses' values and its likelihood. */
    private static final int LINK_BYTES = 69;

    private static final int LOBE_BYTES = 4 * Double.BYTES;

    /** A link's lobes are counted in one byte. */
    private static final int MOST_LOBES = 255;

    /** A unit vector or a share that was worked out in single precision may be off by this much. */
    private static final double ROUNDING = 1e-3;

    private final Site site;
    private final List<String> receivers;
    private final List<String> transmitters;
    private final List<Steering> arrays;

    /**
     * An observation with its place among those that were sent, by which a repeat is known.
     *
     * @param origin drawn anew whenever a receiver starts
     * @param sequence rises with each record of one origin
     * @param receiver the observation's, by its place in the site's list
     */
    public record Sent(long origin, long sequence, int receiver, long nanos, Observation observation) {}

    public ObservationFormat(Site site) {
        this.site = site;
        receivers = site.receivers().stream().map(Receiver::id).toList();
        transmitters = site.transmitters().stream().map(Transmitter::id).toList();
        arrays = site.receivers().stream()
                .map(receiver -> new Steering(receiver, site.backscatterHz()))
                .toList();
    }

    /** Takes an observation of one of the site's receivers. */
    public byte[] write(Observation seen, long origin, long sequence, boolean responses) {
        Steering array = arrays.get(receivers.indexOf(seen.receiver()));
        boolean line = array.array().isEvenLine()
                && seen.links().stream().allMatch(link -> link.lobes().isEmpty());
        int room = 5 * Fields.MOST_TEXT_BYTES;
        for (Link link : seen.links()) {
            room += Fields.MOST_TEXT_BYTES
                    + LINK_BYTES
                    + LOBE_BYTES * link.lobes().size()
                    + link.response().map(response -> response.parts().length).orElse(0)
                    + link.carrier().map(carrier -> carrier.parts().length).orElse(0)
                    + link.likelihood().map(LikelihoodFormat::bytes).orElse(0);
        }
        ByteBuffer out = ByteBuffer.allocate(room)
                .put((byte) (line ? LINE_VERSION : VERSION))
                .putLong(origin)
                .putLong(sequence);
        out.putLong(ChronoUnit.NANOS.between(Instant.EPOCH, seen.time())).putDouble(seen.startSeconds());
        List.of(seen.receiver(), seen.tag(), seen.payload(), seen.packet()).forEach(text -> Fields.putText(out, text));
        out.putFloat((float) seen.snrDb()).put((byte) TRUSTS.indexOf(seen.trust()));
        if (!line) {
            out.put((byte) array.elements()).put((byte) array.baselines());
        }
        out.put((byte) seen.links().size());
        for (Link link : seen.links()) {
            Optional<LinkResponse> response = link.response().filter(any -> responses);
            Optional<LinkResponse> carrier = link.carrier().filter(any -> responses);
            boolean trimmed = !link.trim().equals(ArrayTrim.NONE);
            Fields.putText(out, link.transmitter());
            out.putDouble(link.rangeM())
                    .putDouble(link.angleRadians().orElse(Double.NaN))
                    .putFloat((float) link.snrDb());
            out.put((byte) ((response.isPresent() ? HAS_RESPONSE : 0)
                    | (link.likelihood().isPresent() ? HAS_LIKELIHOOD : 0)
                    | (trimmed ? HAS_TRIM : 0)
                    | (carrier.isPresent() ? HAS_CARRIER : 0)
                    | (link.fitHash() != 0 ? HAS_FIT : 0)
                    | (link.lobes().isEmpty() ? 0 : HAS_LOBES)));
            response.ifPresent(each -> write(each, out));
            link.likelihood().ifPresent(each -> LikelihoodFormat.write(each, out));
            if (trimmed) {
                out.putDouble(link.trim().turnRadians()).putDouble(link.trim().stretch());
            }
            carrier.ifPresent(each -> write(each, out));
            if (link.fitHash() != 0) {
                out.putInt(link.fitHash());
            }
            if (!link.lobes().isEmpty()) {
                write(link.lobes(), out);
            }
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    /** Whatever the bytes, what this returns is safe to locate from. */
    public Sent read(byte @Nullable [] value) throws Unusable {
        ByteBuffer in = ByteBuffer.wrap(value == null ? new byte[0] : value);
        try {
            int version = Byte.toUnsignedInt(in.get());
            // Text starts at 32, so a stray JSON document is not taken for a format of the future.
            if (version < 1 || version > VERSION) {
                throw version > VERSION && version < ' '
                        ? new Unusable(Reason.NEWER_FORMAT, "it has format " + version + "; upgrade fuse")
                        : new Unusable(Reason.MALFORMED, "it does not start with a format's version");
            }
            Sent sent = read(in, version);
            require(!in.hasRemaining(), "it is longer than its content");
            return sent;
        } catch (BufferUnderflowException e) {
            throw new Unusable(Reason.MALFORMED, "it is cut short");
        }
    }

    private Sent read(ByteBuffer in, int version) throws Unusable {
        long origin = in.getLong();
        long sequence = in.getLong();
        long nanos = in.getLong();
        double seconds = in.getDouble();
        int receiver = receivers.indexOf(Fields.text(in));
        String tag = Fields.text(in);
        String payload = Fields.text(in);
        String packet = Fields.text(in);
        double snrDb = in.getFloat();
        int trust = Byte.toUnsignedInt(in.get());
        require(trust < TRUSTS.size(), "its state of calibration is unknown");
        require(nanos >= 0 && Double.isFinite(seconds + snrDb), "a time or the SNR is out of range");
        require(isHex(tag) && isHex(payload), "the tag or the payload is not hexadecimal");
        require(packet.chars().allMatch(c -> c > ' ' && c <= '~'), "the packet's id is not printable");
        belongs(receiver >= 0, "its receiver is not in the site file");
        belongs(tag.length() == (site.tag().idBits() + 3) / 4, "its tag does not have the site's id_bits");
        Steering array = arrays.get(receiver);
        // The number of terms alone would not do: a line of four has as many as a triangle.
        belongs(
                version <= LINE_VERSION
                        ? array.array().isEvenLine()
                        : in.get() == array.elements() && in.get() == array.baselines(),
                "its receiver has another kind of array in the site file");
        List<Link> links = new ArrayList<>();
        for (int left = Byte.toUnsignedInt(in.get()); left > 0; left--) {
            Link link = link(in, version, array);
            for (Link other : links) {
                require(!other.transmitter().equals(link.transmitter()), "it has a link twice");
            }
            links.add(link);
        }
        Instant time = Instant.ofEpochSecond(0, nanos);
        return new Sent(
                origin,
                sequence,
                receiver,
                nanos,
                new Observation(
                        receivers.get(receiver), seconds, time, tag, payload, snrDb, links, TRUSTS.get(trust), packet));
    }

    private Link link(ByteBuffer in, int version, Steering array) throws Unusable {
        int transmitter = transmitters.indexOf(Fields.text(in));
        double rangeM = in.getDouble();
        double angle = in.getDouble();
        double snrDb = in.getFloat();
        int parts = in.get();
        require(
                Math.abs(rangeM) < 1e7 && !(Math.abs(angle) > 2) && Double.isFinite(snrDb),
                "a link's values are out of range");
        int known = HAS_RESPONSE
                | HAS_LIKELIHOOD
                | (version > 1 ? HAS_TRIM | HAS_CARRIER | HAS_FIT : 0)
                | (version > LINE_VERSION ? HAS_LOBES : 0);
        require((parts & ~known) == 0, "a link has unknown parts");
        belongs(transmitter >= 0, "one of its transmitters is not in the site file");
        Optional<LinkResponse> response =
                (parts & HAS_RESPONSE) != 0 ? Optional.of(response(in, array)) : Optional.empty();
        Optional<LinkLikelihood> likelihood = (parts & HAS_LIKELIHOOD) != 0
                ? Optional.of(LikelihoodFormat.read(in, version, array.terms()))
                : Optional.empty();
        ArrayTrim trim = (parts & HAS_TRIM) != 0 ? trim(in) : ArrayTrim.NONE;
        Optional<LinkResponse> carrier =
                (parts & HAS_CARRIER) != 0 ? Optional.of(response(in, array)) : Optional.empty();
        return new Link(
                transmitters.get(transmitter),
                rangeM,
                Double.isNaN(angle) ? OptionalDouble.empty() : OptionalDouble.of(angle),
                snrDb,
                likelihood,
                response,
                carrier,
                trim,
                (parts & HAS_FIT) != 0 ? in.getInt() : 0,
                (parts & HAS_LOBES) != 0 ? lobes(in) : List.of());
    }

    private static void write(List<Lobe> lobes, ByteBuffer out) {
        List<Lobe> best = lobes.subList(0, Math.min(lobes.size(), MOST_LOBES));
        out.put((byte) best.size());
        for (Lobe lobe : best) {
            Direction toward = lobe.direction();
            out.putDouble(toward.along())
                    .putDouble(toward.left())
                    .putDouble(toward.up())
                    .putDouble(lobe.share());
        }
    }

    private static List<Lobe> lobes(ByteBuffer in) throws Unusable {
        List<Lobe> lobes = new ArrayList<>();
        for (int left = Byte.toUnsignedInt(in.get()); left > 0; left--) {
            Direction toward = new Direction(in.getDouble(), in.getDouble(), in.getDouble());
            double share = in.getDouble();
            double length = Math.hypot(Math.hypot(toward.along(), toward.left()), toward.up());
            require(Math.abs(length - 1) < ROUNDING && share >= 0 && share < 1 + ROUNDING, "a lobe is out of range");
            lobes.add(new Lobe(toward, share));
        }
        return lobes;
    }

    private static void write(LinkResponse response, ByteBuffer out) {
        out.put((byte) response.elements()).putShort((short) response.width()).put(response.parts());
    }

    private LinkResponse response(ByteBuffer in, Steering array) throws Unusable {
        int elements = array.elements();
        belongs(in.get() == elements, "its receiver has another number of elements in the site file");
        int width = Short.toUnsignedInt(in.getShort());
        belongs(width == elements * site.waveform().subcarriers(), "it has another number of subcarriers");
        return new LinkResponse(elements, Fields.bytes(in, 2 * width));
    }

    private static ArrayTrim trim(ByteBuffer in) throws Unusable {
        ArrayTrim trim = new ArrayTrim(in.getDouble(), in.getDouble());
        require(
                Math.abs(trim.turnRadians()) <= 4 * Math.PI && Math.abs(trim.stretch()) < 1,
                "an array's trim is out of range");
        return trim;
    }

    private static boolean isHex(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if ((c < '0' || c > '9') && (c < 'a' || c > 'f')) {
                return false;
            }
        }
        return true;
    }
}
