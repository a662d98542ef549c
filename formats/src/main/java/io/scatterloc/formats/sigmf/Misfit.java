package io.scatterloc.formats.sigmf;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** Holds a capture's samples against the type and the layout that are stated for them, and words the difference. */
final class Misfit {
    private static final String INTERLEAVE = "interleave them sample by sample, or save one file for each channel";

    private Misfit() {}

    /** Returns what is certain, and adds to the warnings what a real signal could also explain. */
    static Optional<String> of(List<Recording> recordings, Contents.Form form, Collection<String> warnings)
            throws IOException {
        for (Recording recording : recordings) {
            Datatype type = TypeFit.best(recording);
            LayoutFit.Layout layout = LayoutFit.of(recording, type);
            String inTurn = "its " + recording.channels() + " channels one after another";
            boolean whole = layout == LayoutFit.Layout.WHOLE_CHANNELS;
            if (!type.equals(recording.type())) {
                return Optional.of("the samples of " + recording.data() + " look like " + type + ", not "
                        + recording.type() + "; correct "
                        + (form == Contents.Form.RAW ? "--sample-type" : "core:datatype")
                        + (whole ? ". It also seems to hold " + inTurn + "; " + INTERLEAVE : ""));
            }
            if (whole) {
                return Optional.of(recording.data() + " seems to hold " + inTurn + ", not interleaved; " + INTERLEAVE);
            }
            if (layout == LayoutFit.Layout.BLOCKS) {
                warnings.add(recording.data() + " may hold " + inTurn + " in blocks, since all have one level, which"
                        + " jumps; if so, " + INTERLEAVE);
            }
        }
        return Optional.empty();
    }
}
