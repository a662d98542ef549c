package io.scatterloc.localization.motion;

import io.scatterloc.model.result.TagEvent;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;

/** One tag's signature, and whether it is between a move and a rest. It starts empty, and can be stored. */
public final class TagMotion {
    private final TagSignature signature;

    /** Stands for the time of a move that was taken up, until the next packet gives it one. */
    private static final double RESUMED = Double.POSITIVE_INFINITY;

    /** When the tag last moved, or NaN if it has come to rest since. */
    private double movedSeconds = Double.NaN;

    public TagMotion() {
        this(new TagSignature());
    }

    private TagMotion(TagSignature signature) {
        this.signature = signature;
    }

    public TagSignature signature() {
        return signature;
    }

    /** Returns the event that a packet causes. A rest must last for {@code dwell}, so that one walk gives one pair. */
    public Optional<TagEvent.Kind> after(double seconds, boolean moving, Duration dwell) {
        boolean rested = Double.isNaN(movedSeconds);
        if (moving || movedSeconds == RESUMED) {
            movedSeconds = seconds;
            return rested ? Optional.of(TagEvent.Kind.MOVE) : Optional.empty();
        }
        if (rested || seconds - movedSeconds < 1e-9 * dwell.toNanos()) {
            return Optional.empty();
        }
        movedSeconds = Double.NaN;
        return Optional.of(TagEvent.Kind.REST);
    }

    /** Whether the tag is between a move and a rest. */
    public boolean moving() {
        return !Double.isNaN(movedSeconds);
    }

    /** Takes up a move that was announced earlier. The next packet has none to be compared with, so it shows no rest. */
    public void resumeMove() {
        movedSeconds = RESUMED;
    }

    /** A silence ends a move without a rest, since nobody saw the tag stop. */
    public void silence() {
        movedSeconds = Double.NaN;
    }

    /** The size of what {@link #write} writes. */
    public int bytes() {
        return Double.BYTES + signature.bytes();
    }

    /** Stored state must open in every later release, so a change here needs a new version of whatever holds it. */
    public void write(ByteBuffer out) {
        signature.write(out);
        out.putDouble(movedSeconds);
    }

    public static TagMotion read(ByteBuffer in) {
        TagMotion motion = new TagMotion(TagSignature.read(in));
        motion.movedSeconds = in.getDouble();
        return motion;
    }
}
