package io.scatterloc.localization.tracking;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.result.Observation;
import io.scatterloc.model.site.Point;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that the tracker holds of one tag. It starts empty, and can be stored. */
public final class TagTrack {
    /** The first byte counts the tracks. With this bit set, which the first release never did, more follows them. */
    private static final int WITH_SHOWN = 4;

    /** This bit of the first byte stores {@link #uncalibrated}. */
    private static final int UNCALIBRATED = 8;

    /** With this bit of the first byte set, the height comes last, and after it the shown one's interval. */
    private static final int WITH_HEIGHT = 16;

    @Nullable
    Track track;

    /** It is null unless the fixes' heights are solved. */
    @Nullable
    Height height;

    /**
     * A second track through the fixes that the first rejected. They may be outliers, mirror images, or the truth after
     * a bad start.
     */
    @Nullable
    Track rival;

    double heardSeconds;

    /** The position and radius that stand for as long as the tag rests. */
    @Nullable
    Fix shown;

    /** The running share of the tag's packets that could not tell it from its mirror image. */
    double mirrorShare;

    /** Whether the track rests on packets that no calibrated receiver heard. */
    private boolean uncalibrated;

    /**
     * Notes the views that are about to be tracked. A track of uncalibrated packets is in the wrong place, and sure of
     * it, so it is forgotten at the first packet whose views are all calibrated. Returns whether that happened.
     */
    public boolean forgetIfNowCalibrated(List<Observation> views) {
        boolean forget = uncalibrated && views.stream().allMatch(Observation::calibrated);
        uncalibrated = !forget && (uncalibrated || views.stream().noneMatch(Observation::calibrated));
        if (forget) {
            track = null;
            rival = null;
            height = null;
            shown = null;
            mirrorShare = 0;
        }
        return forget;
    }

    /** Stored state must open in every later release, so a change here needs a new version of whatever holds it. */
    public void write(ByteBuffer out) {
        int tracks = track == null ? 0 : rival == null ? 1 : 2;
        out.put((byte) (tracks
                        | (shown == null ? 0 : WITH_SHOWN)
                        | (uncalibrated ? UNCALIBRATED : 0)
                        | (height == null ? 0 : WITH_HEIGHT)))
                .putDouble(heardSeconds);
        if (track != null) {
            track.write(out);
            if (rival != null) {
                rival.write(out);
            }
        }
        if (shown != null) {
            Point at = shown.position();
            out.putDouble(at.x()).putDouble(at.y()).putDouble(at.z());
            out.putDouble(shown.radius95M()).putDouble(mirrorShare);
        }
        if (height != null) {
            height.write(out);
            out.putDouble(shown == null ? Double.NaN : shown.height95M().orElse(Double.NaN));
        }
    }

    public static TagTrack read(ByteBuffer in) {
        TagTrack tag = new TagTrack();
        int first = in.get();
        int tracks = first & ~(WITH_SHOWN | UNCALIBRATED | WITH_HEIGHT);
        tag.uncalibrated = (first & UNCALIBRATED) != 0;
        tag.heardSeconds = in.getDouble();
        tag.track = tracks > 0 ? new Track(in) : null;
        tag.rival = tracks > 1 ? new Track(in) : null;
        if ((first & WITH_SHOWN) != 0) {
            tag.shown = new Fix(new Point(in.getDouble(), in.getDouble(), in.getDouble()), in.getDouble());
            tag.mirrorShare = in.getDouble();
        }
        if ((first & WITH_HEIGHT) != 0) {
            tag.height = new Height(in);
            double shown95M = in.getDouble();
            tag.shown = tag.shown == null || Double.isNaN(shown95M) ? tag.shown : tag.shown.withHeight95(shown95M);
        }
        return tag;
    }
}
