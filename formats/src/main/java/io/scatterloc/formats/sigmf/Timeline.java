package io.scatterloc.formats.sigmf;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** Where a recording's samples lie in its file, in the radio's stream and in time. */
final class Timeline {
    /** Time stamps from a host's clock jitter, and some have whole seconds only. More than this is a pause. */
    private static final long PAUSE_NANOS = 1_000_000_000;

    private final List<Segment> segments = new ArrayList<>();
    private final double rateHz;
    private final Consumer<String> warn;
    private boolean dated;
    private long streamOrigin;
    private OptionalLong firstIndex = OptionalLong.empty();

    /**
     * A run of samples that is continuous in the file.
     *
     * @param start the number of samples in the file before this segment
     * @param position the number of samples in the stream before it, including those lost in gaps
     */
    record Segment(long start, long byteOffset, long position, boolean gapBefore, long epochNanos) {}

    /** @param rowBytes the size of one sample on every channel */
    Timeline(Fields metadata, long dataBytes, int rowBytes, double rateHz, long modifiedNanos, Consumer<String> warn) {
        this.rateHz = rateHz;
        this.warn = warn;
        List<Fields> captures = metadata.list("captures");
        // In a part of a split recording, indices may count from the start of the whole.
        long offset = metadata.object("global").count("core:offset", 0);
        if (captures.isEmpty() || captures.get(0).count("core:sample_start", 0) < offset) {
            offset = 0;
        }
        segments.add(new Segment(0, 0, 0, false, modifiedNanos));
        long headerBytes = 0;
        for (int i = 0; i < captures.size(); i++) {
            Fields capture = captures.get(i);
            long start = capture.count("core:sample_start", offset) - offset;
            if (start < last().start) {
                throw capture.wrong("core:sample_start", "each entry of captures must start after the one before");
            }
            if (start > 0 && start >= (dataBytes - headerBytes) / rowBytes) {
                warn.accept("is truncated: it ends before sample " + start + ", where its metadata starts a segment");
                break;
            }
            headerBytes += capture.count("core:header_bytes", 0);
            add(capture, start, start * rowBytes + headerBytes, i == 0);
        }
        if (!dated) {
            warn.accept("has no core:datetime, so times count from when the file was last changed");
        }
    }

    List<Segment> segments() {
        return List.copyOf(segments);
    }

    boolean isDated() {
        return dated;
    }

    /** The radio's index of the file's first sample, if the metadata gives it. */
    OptionalLong firstIndex() {
        return firstIndex;
    }

    static long nanos(long samples, double rateHz) {
        return Math.round(samples * (1e9 / rateHz));
    }

    private void add(Fields capture, long start, long byteOffset, boolean first) {
        Segment before = last();
        long position = before.position + start - before.start;
        OptionalLong stamp = capture.time("core:datetime");
        long lost = 0;
        if (first) {
            streamOrigin = capture.count("core:global_index", start) - start;
            firstIndex = capture.has("core:global_index") ? OptionalLong.of(streamOrigin) : firstIndex;
        } else if (capture.has("core:global_index")) {
            lost = capture.count("core:global_index", 0) - streamOrigin - position;
        } else if (dated && stamp.isPresent()) {
            long late = stamp.getAsLong() - before.epochNanos - nanos(start - before.start, rateHz);
            if (Math.abs(late) > PAUSE_NANOS) {
                warn.accept("has jumps in core:datetime with no core:global_index, which are taken as gaps");
                lost = Math.max(1, Math.round(late * 1e-9 * rateHz));
                streamOrigin -= lost;
            }
        }
        if (lost < 0) {
            warn.accept("has a core:global_index that runs back, which is taken as a gap of one sample");
            streamOrigin += lost - 1;
            lost = 1;
        }
        position += lost;
        long expectedNanos = before.epochNanos + nanos(position - before.position, rateHz);
        if (stamp.isPresent() && !dated) {
            dated = true;
            long shift = stamp.getAsLong() - expectedNanos;
            segments.replaceAll(s -> new Segment(s.start, s.byteOffset, s.position, s.gapBefore, s.epochNanos + shift));
        }
        boolean gap = lost > 0;
        if (before.start == start) {
            gap |= before.gapBefore;
            segments.remove(segments.size() - 1);
        }
        segments.add(new Segment(start, byteOffset, position, gap, stamp.orElse(expectedNanos)));
    }

    private Segment last() {
        return segments.get(segments.size() - 1);
    }
}
