package io.scatterloc.fusion.wire;

import io.scatterloc.fusion.wire.Unusable.Reason;
import io.scatterloc.model.result.Link;
import io.scatterloc.model.result.LinkLikelihood;
import io.scatterloc.model.result.LinkResponse;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.ArrayTrim;
import io.scatterloc.model.site.Receiver;
import io.scatterloc.model.site.Site;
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
    private static final int VERSION = 1;
    private static final int HAS_RESPONSE = 1;
    private static final int HAS_LIKELIHOOD = 2;
    private static final int LEAST_KNOTS = 4;

    private final Site site;
    private final List<String> receivers;
    private final List<String> transmitters;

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
    }

    public static byte[] write(Observation seen, long origin, long sequence, boolean responses) {
        int room = 5 * Fields.MOST_TEXT_BYTES;
        for (Link link : seen.links()) {
            room += Fields.MOST_TEXT_BYTES
                    + link.response().map(response -> response.parts().length).orElse(0)
                    + link.likelihood().map(LinkLikelihood::bytes).orElse(0);
        }
        ByteBuffer out =
                ByteBuffer.allocate(room).put((byte) VERSION).putLong(origin).putLong(sequence);
        out.putLong(ChronoUnit.NANOS.between(Instant.EPOCH, seen.time())).putDouble(seen.startSeconds());
        List.of(seen.receiver(), seen.tag(), seen.payload(), seen.packet()).forEach(text -> Fields.putText(out, text));
        out.putFloat((float) seen.snrDb())
                .put((byte) (seen.calibrated() ? 1 : 0))
                .put((byte) seen.links().size());
        for (Link link : seen.links()) {
            Optional<LinkResponse> response = link.response().filter(any -> responses);
            Fields.putText(out, link.transmitter());
            out.putDouble(link.rangeM())
                    .putDouble(link.angleRadians().orElse(Double.NaN))
                    .putFloat((float) link.snrDb());
            out.put((byte) ((response.isPresent() ? HAS_RESPONSE : 0)
                    | (link.likelihood().isPresent() ? HAS_LIKELIHOOD : 0)));
            response.ifPresent(each -> out.put((byte) each.elements())
                    .putShort((short) each.width())
                    .put(each.parts()));
            link.likelihood().ifPresent(each -> write(each, out));
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    /** Whatever the bytes, what this returns is safe to locate from. */
    public Sent read(byte @Nullable [] value) throws Unusable {
        ByteBuffer in = ByteBuffer.wrap(value == null ? new byte[0] : value);
        try {
            int version = Byte.toUnsignedInt(in.get());
            // Text starts at 32, so a stray JSON document is not taken for a format of the future.
            if (version != VERSION) {
                throw version > VERSION && version < ' '
                        ? new Unusable(Reason.NEWER_FORMAT, "it has format " + version + "; upgrade fuse")
                        : new Unusable(Reason.MALFORMED, "it does not start with a format's version");
            }
            Sent sent = read(in);
            require(!in.hasRemaining(), "it is longer than its content");
            return sent;
        } catch (BufferUnderflowException e) {
            throw new Unusable(Reason.MALFORMED, "it is cut short");
        }
    }

    private Sent read(ByteBuffer in) throws Unusable {
        long origin = in.getLong();
        long sequence = in.getLong();
        long nanos = in.getLong();
        double seconds = in.getDouble();
        int receiver = receivers.indexOf(Fields.text(in));
        String tag = Fields.text(in);
        String payload = Fields.text(in);
        String packet = Fields.text(in);
        double snrDb = in.getFloat();
        boolean calibrated = in.get() != 0;
        require(nanos >= 0 && Double.isFinite(seconds + snrDb), "a time or the SNR is out of range");
        require(isHex(tag) && isHex(payload), "the tag or the payload is not hexadecimal");
        require(packet.chars().allMatch(c -> c > ' ' && c <= '~'), "the packet's id is not printable");
        belongs(receiver >= 0, "its receiver is not in the site file");
        belongs(tag.length() == (site.tag().idBits() + 3) / 4, "its tag does not have the site's id_bits");
        List<Link> links = new ArrayList<>();
        for (int left = Byte.toUnsignedInt(in.get()); left > 0; left--) {
            Link link = link(in, site.receivers().get(receiver).array().elements());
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
                        receivers.get(receiver), seconds, time, tag, payload, snrDb, links, calibrated, packet));
    }

    private Link link(ByteBuffer in, int elements) throws Unusable {
        int transmitter = transmitters.indexOf(Fields.text(in));
        double rangeM = in.getDouble();
        double angle = in.getDouble();
        double snrDb = in.getFloat();
        int parts = in.get();
        require(
                Math.abs(rangeM) < 1e7 && !(Math.abs(angle) > 2) && Double.isFinite(snrDb),
                "a link's values are out of range");
        require((parts & ~(HAS_RESPONSE | HAS_LIKELIHOOD)) == 0, "a link has unknown parts");
        belongs(transmitter >= 0, "one of its transmitters is not in the site file");
        Optional<LinkResponse> response = Optional.empty();
        if ((parts & HAS_RESPONSE) != 0) {
            belongs(in.get() == elements, "its receiver has another number of elements in the site file");
            int width = Short.toUnsignedInt(in.getShort());
            belongs(width == elements * site.waveform().subcarriers(), "it has another number of subcarriers");
            response = Optional.of(new LinkResponse(elements, Fields.bytes(in, 2 * width)));
        }
        return new Link(
                transmitters.get(transmitter),
                rangeM,
                Double.isNaN(angle) ? OptionalDouble.empty() : OptionalDouble.of(angle),
                snrDb,
                (parts & HAS_LIKELIHOOD) != 0 ? Optional.of(likelihood(in, elements)) : Optional.empty(),
                response,
                ArrayTrim.NONE);
    }

    private static void write(LinkLikelihood likelihood, ByteBuffer out) {
        out.put((byte) ((likelihood.terms() + 1) / 2)).putShort((short) likelihood.knots());
        out.putDouble(likelihood.firstRangeM()).putDouble(likelihood.stepM());
        out.putDouble(likelihood.peak()).putDouble(0.5);
        for (float coefficient : likelihood.coefficients()) {
            out.putFloat(coefficient);
        }
    }

    private static LinkLikelihood likelihood(ByteBuffer in, int elements) throws Unusable {
        belongs(in.get() == elements, "its receiver has another number of elements in the site file");
        int knots = Short.toUnsignedInt(in.getShort());
        double firstM = in.getDouble();
        double stepM = in.getDouble();
        double peak = in.getDouble();
        double echoShare = in.getDouble();
        int count = knots * (2 * elements - 1);
        require(count * Float.BYTES <= in.remaining(), "it is cut short");
        float[] coefficients = new float[count];
        double sum = firstM + stepM + peak;
        for (int i = 0; i < count; i++) {
            coefficients[i] = in.getFloat();
            sum += coefficients[i];
        }
        require(
                knots >= LEAST_KNOTS && Double.isFinite(sum) && stepM > 1e-6 && echoShare > 0 && echoShare < 1,
                "a likelihood's values are out of range");
        return new LinkLikelihood(firstM, stepM, 2 * elements - 1, coefficients, peak);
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

    private static void require(boolean holds, String otherwise) throws Unusable {
        if (!holds) {
            throw new Unusable(Reason.MALFORMED, otherwise);
        }
    }

    private static void belongs(boolean holds, String otherwise) throws Unusable {
        if (!holds) {
            throw new Unusable(Reason.OTHER_SITE, otherwise);
        }
    }
}
