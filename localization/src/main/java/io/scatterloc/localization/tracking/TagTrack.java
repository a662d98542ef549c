package io.scatterloc.localization.tracking;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** All that the tracker holds of one tag. It starts empty, and can be stored. */
public final class TagTrack {
    @Nullable
    Track track;

    /**
     * A second track through the fixes that the first rejected. They may be outliers, mirror images, or the truth after
     * a bad start.
     */
    @Nullable
    Track rival;

    double heardSeconds;

    /** Stored state must open in every later release, so a change here needs a new version of whatever holds it. */
    public void write(ByteBuffer out) {
        out.put((byte) (track == null ? 0 : rival == null ? 1 : 2)).putDouble(heardSeconds);
        if (track != null) {
            track.write(out);
            if (rival != null) {
                rival.write(out);
            }
        }
    }

    public static TagTrack read(ByteBuffer in) {
        TagTrack tag = new TagTrack();
        int tracks = in.get();
        tag.heardSeconds = in.getDouble();
        tag.track = tracks > 0 ? new Track(in) : null;
        tag.rival = tracks > 1 ? new Track(in) : null;
        return tag;
    }
}
