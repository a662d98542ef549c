package io.scatterloc.outputs.history;

import java.util.List;
import java.util.Optional;

/** Part of an answer. {@code next} is the cursor that asks for the rest, and is safe in a URL. */
public record Page<T>(List<T> items, Optional<String> next) {
    public Page {
        items = List.copyOf(items);
    }
}
