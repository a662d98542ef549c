package io.scatterloc.outputs.history;

import io.scatterloc.model.BadInputException;
import io.scatterloc.model.result.Position;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A cursor is a letter for its kind of query and the key of the last item, so it outlasts writes and retention. */
final class Cursors {
    private static final Pattern POSITION = Pattern.compile("p(-?\\d{1,18})");
    private static final Pattern TAG = Pattern.compile("t([0-9a-f]{1,128})");
    private static final Pattern EVENT = Pattern.compile("e(-?\\d{1,18})_(\\d{1,18})");

    /** Events of one time keep the order in which they were stored. */
    record EventKey(long micros, long id) {}

    private Cursors() {}

    static String afterPosition(Position last) {
        return "p" + Times.micros(last.time());
    }

    static long positionMicros(String cursor) {
        return Long.parseLong(parts(POSITION, cursor).group(1));
    }

    static String afterTag(Position last) {
        return "t" + last.tag();
    }

    static String tag(String cursor) {
        return parts(TAG, cursor).group(1);
    }

    static String afterEvent(EventKey last) {
        return "e" + last.micros() + "_" + last.id();
    }

    static EventKey eventKey(String cursor) {
        Matcher parts = parts(EVENT, cursor);
        return new EventKey(Long.parseLong(parts.group(1)), Long.parseLong(parts.group(2)));
    }

    private static Matcher parts(Pattern form, String cursor) {
        Matcher parts = form.matcher(cursor);
        if (!parts.matches()) {
            throw new BadInputException(
                    "the cursor is not one of this query's; pass the previous page's 'next' unchanged");
        }
        return parts;
    }
}
