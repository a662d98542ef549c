package io.scatterloc.outputs;

import io.scatterloc.model.result.Fix;
import io.scatterloc.model.site.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * One field of a fix or a track. The line files, the API, MQTT, history, CSV and Kafka all work from {@link #ALL}.
 *
 * <p>To add a field, give it to {@link Fix}, append it to {@link #ALL}, take it in {@link #read} and describe it in
 * openapi.yaml. A length also needs two columns in history, which a new step in {@code Schema} adds; a flag does not.
 *
 * @param key the name in JSON and CSV
 * @param value gives a length in metres, or 1 or 0 for a flag
 * @param optional whether a fix may lack the field, as those of earlier releases do
 * @param known whether a fix has the field. JSON leaves it out otherwise, but history and CSV keep an assumed length
 */
public record FixField(
        String key, boolean isFlag, ToDoubleFunction<Fix> value, boolean optional, Predicate<Fix> known) {
    public static final FixField X = length("x", fix -> fix.position().x());
    public static final FixField Y = length("y", fix -> fix.position().y());

    /** The height is known where it was solved. Otherwise it is the one that the site's area assumes. */
    public static final FixField Z =
            length("z", fix -> fix.position().z()).when(fix -> fix.height95M().isPresent());

    public static final FixField RADIUS = length("radius95_m", Fix::radius95M);
    public static final FixField AMBIGUOUS = flag("ambiguous", Fix::ambiguous);
    public static final FixField MOVING = flag("moving", fix -> fix.moving().orElse(false))
            .when(fix -> fix.moving().isPresent());
    public static final FixField HEIGHT_RADIUS =
            length("height95_m", fix -> fix.height95M().orElse(Double.NaN)).when(Z.known);

    /** History's bits and the CSV's columns follow this order, so a new field goes last and none is ever removed. */
    public static final List<FixField> ALL = List.of(X, Y, Z, RADIUS, AMBIGUOUS, MOVING, HEIGHT_RADIUS);

    /** Rebuilds a fix from its fields' values. The value of a field that was not stored is NaN. */
    public static Fix read(ToDoubleFunction<FixField> stored) {
        double moving = stored.applyAsDouble(MOVING);
        double height95M = stored.applyAsDouble(HEIGHT_RADIUS);
        return new Fix(
                new Point(stored.applyAsDouble(X), stored.applyAsDouble(Y), stored.applyAsDouble(Z)),
                stored.applyAsDouble(RADIUS),
                stored.applyAsDouble(AMBIGUOUS) == 1,
                Double.isNaN(moving) ? Optional.empty() : Optional.of(moving == 1),
                Double.isNaN(height95M) ? OptionalDouble.empty() : OptionalDouble.of(height95M));
    }

    /** The fields that this fix has, in order. */
    public static List<FixField> knownOf(Fix fix) {
        List<FixField> fields = new ArrayList<>(ALL.size());
        for (FixField field : ALL) {
            if (field.known.test(fix)) {
                fields.add(field);
            }
        }
        return fields;
    }

    public double metres(Fix fix) {
        return value.applyAsDouble(fix);
    }

    public boolean isSet(Fix fix) {
        return value.applyAsDouble(fix) == 1;
    }

    private static FixField length(String key, ToDoubleFunction<Fix> metres) {
        return new FixField(key, false, metres, false, fix -> true);
    }

    private static FixField flag(String key, Predicate<Fix> set) {
        return new FixField(key, true, fix -> set.test(fix) ? 1 : 0, false, fix -> true);
    }

    /** Makes the field optional. */
    private FixField when(Predicate<Fix> has) {
        return new FixField(key, isFlag, value, true, has);
    }
}
