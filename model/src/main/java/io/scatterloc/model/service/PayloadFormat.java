package io.scatterloc.model.service;

import java.math.BigInteger;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The named fields of a payload that is {@code bits} wide. */
public record PayloadFormat(int bits, List<PayloadField> fields) {
    public static final PayloadFormat NONE = new PayloadFormat(0, List.of());

    public PayloadFormat {
        fields = List.copyOf(fields);
    }

    /** Returns the values by name, in the fields' order. A payload of another width, from another format, has none. */
    public Map<String, Double> decode(String hex) {
        if (fields.isEmpty() || hex.length() != (bits + 3) / 4 || !hex.chars().allMatch(HexFormat::isHexDigit)) {
            return Map.of();
        }
        BigInteger payload = new BigInteger(hex, 16);
        Map<String, Double> values = new LinkedHashMap<>();
        fields.forEach(field -> values.put(field.name(), field.read(payload, bits)));
        return Collections.unmodifiableMap(values);
    }
}
