package io.scatterloc.outputs.api;

import io.scatterloc.model.air.PacketLayout;
import io.scatterloc.model.result.TagEvent.Kind;
import io.scatterloc.outputs.http.Refusal;
import io.scatterloc.outputs.http.Request;
import io.scatterloc.outputs.inventory.TagCondition;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A request's parameters. One that is unknown or wrong is refused, by name. */
final class Query {
    static final int MOST_ITEMS = 20_000;

    private final Request request;
    private final Map<String, String> values;
    private final int idBits;

    Query(Request request, int idBits, List<String> known) {
        this.request = request;
        this.idBits = idBits;
        values = request.query();
        for (String name : values.keySet()) {
            if (!known.contains(name)) {
                throw new Refusal(400, "unknown parameter " + name + "; this route takes " + known);
            }
        }
        if (from().isAfter(to())) {
            throw new Refusal(400, "from is after to");
        }
    }

    /** Returns a tag's id as the outputs spell it: in lower-case hexadecimal, with its leading zeros. */
    String spell(String tag) {
        return PacketLayout.spellTag(tag, idBits)
                .orElseThrow(() -> new Refusal(404, "no such tag; an id is " + idBits + " bits, in hexadecimal"));
    }

    Optional<String> tag() {
        return text("tag").map(this::spell);
    }

    /** Events of motion must be asked for, since programs that predate them know only the other kinds. */
    Set<Kind> kinds() {
        List<String> labels =
                text("kinds").map(text -> List.of(text.split(",", -1))).orElse(List.of());
        List<String> known = Stream.concat(
                        Stream.of("all"), Stream.of(Kind.values()).map(Kind::label))
                .toList();
        if (!known.containsAll(labels)) {
            throw new Refusal(400, "kinds must be some of " + known + ", with commas between them");
        }
        return Stream.of(Kind.values())
                .filter(kind ->
                        labels.isEmpty() ? !kind.isMotion() : labels.contains("all") || labels.contains(kind.label()))
                .collect(Collectors.toSet());
    }

    /** Returns the parameter, which must be one of some words, or the first of them if it is not given. */
    String choice(String name, String... words) {
        String word = text(name).orElse(words[0]);
        if (!List.of(words).contains(word)) {
            throw new Refusal(400, name + " must be one of " + List.of(words));
        }
        return word;
    }

    Optional<TagCondition> condition() {
        String[] labels =
                Stream.of(TagCondition.values()).map(TagCondition::label).toArray(String[]::new);
        return text("filter")
                .map(given -> TagCondition.valueOf(choice("filter", labels).toUpperCase(Locale.ROOT)));
    }

    double metres(String name, double usual) {
        Optional<String> text = text(name);
        if (text.isPresent() && !text.get().matches("\\d{1,9}(\\.\\d{1,20})?")) {
            throw new Refusal(400, name + " must be a number of metres, such as " + usual);
        }
        return text.map(Double::parseDouble).orElse(usual);
    }

    Optional<String> cursor() {
        return text("cursor");
    }

    Instant from() {
        return time("from").orElse(Instant.MIN);
    }

    Instant to() {
        return time("to").orElse(Instant.MAX);
    }

    Optional<Instant> time(String name) {
        try {
            return text(name).map(text -> OffsetDateTime.parse(text).toInstant());
        } catch (DateTimeParseException e) {
            throw new Refusal(400, name + " must be a time with its zone, such as 2026-01-31T12:00:00Z");
        }
    }

    int limit() {
        String text = text("limit").orElse(Integer.toString(MOST_ITEMS));
        int limit = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
        if (limit < 1 || limit > MOST_ITEMS) {
            throw new Refusal(400, "limit must be a whole number from 1 to " + MOST_ITEMS);
        }
        return limit;
    }

    /** Names the next page in a Link header. The link has no path, so it also works behind a proxy that adds one. */
    void linkNext(String cursor) {
        Map<String, String> next = new LinkedHashMap<>(values);
        next.put("cursor", cursor);
        request.header(
                "Link",
                next.entrySet().stream()
                        .map(pair -> pair.getKey() + "=" + URLEncoder.encode(pair.getValue(), StandardCharsets.UTF_8))
                        .collect(Collectors.joining("&", "<?", ">; rel=\"next\"")));
    }

    Optional<String> text(String name) {
        return Optional.ofNullable(values.get(name));
    }
}
