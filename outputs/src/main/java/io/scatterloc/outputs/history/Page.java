package io.scatterloc.outputs.history;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Part of an answer. {@code next} is the cursor that asks for the rest, and is safe in a URL. */
public record Page<T>(List<T> items, Optional<String> next) {
    public Page {
        items = List.copyOf(items);
    }

    /** Cuts a list at the limit. An item beyond it shows that there is another page. */
    public static <T> Page<T> of(List<T> found, int limit, Function<T, String> cursorAfter) {
        return found.size() <= limit
                ? new Page<>(found, Optional.empty())
                : new Page<>(found.subList(0, limit), Optional.of(cursorAfter.apply(found.get(limit - 1))));
    }
}
