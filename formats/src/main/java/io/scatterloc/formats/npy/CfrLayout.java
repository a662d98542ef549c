package io.scatterloc.formats.npy;

import io.scatterloc.model.BadInputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a file arranges its channel responses.
 *
 * @param axes the file's axes in order, as indices into {@link #AXES}. One that is left out has the length 1
 * @param fftOrder the centre subcarrier comes first, then those above it, then those below
 * @param swapIq the real and imaginary parts are exchanged
 * @param unused the subcarriers to read as zero, counted from 0 in the file's order
 */
public record CfrLayout(List<Integer> axes, boolean fftOrder, boolean swapIq, List<Integer> unused) {
    public static final List<String> AXES = List.of("observations", "snapshots", "subcarriers", "antennas");

    private static final Pattern SPAN = Pattern.compile("(\\d{1,4})(?:-(\\d{1,4}))?");

    /** Reads the axes by name, where none means the usual four, and subcarriers such as {@code 32} or {@code 0-3}. */
    public static CfrLayout of(List<String> axisNames, boolean fftOrder, boolean swapIq, List<String> unusedSpans) {
        List<Integer> axes = new ArrayList<>();
        for (String name : axisNames.isEmpty() ? AXES : axisNames) {
            int axis = AXES.indexOf(name.strip().toLowerCase(Locale.ROOT));
            if (axis < 0 || axes.contains(axis)) {
                throw new BadInputException(
                        "--axes has '" + name + "'; name each axis once, from " + String.join(",", AXES));
            }
            axes.add(axis);
        }
        BitSet unused = new BitSet();
        for (String text : unusedSpans) {
            Matcher span = SPAN.matcher(text.strip());
            int first = span.matches() ? Integer.parseInt(span.group(1)) : -1;
            int last = first < 0 || span.group(2) == null ? first : Integer.parseInt(span.group(2));
            if (first < 0 || last < first) {
                throw new BadInputException(
                        "--unused has '" + text + "'; list subcarriers from 0, such as 0-3,32,61-63");
            }
            unused.set(first, last + 1);
        }
        return new CfrLayout(axes, fftOrder, swapIq, unused.stream().boxed().toList());
    }

    /** Where the file holds a subcarrier that is counted in ascending order. */
    public int inFile(int tone, int tones) {
        return fftOrder ? (tone + (tones + 1) / 2) % tones : tone;
    }

    String describeAxes() {
        return "(" + String.join(", ", axes.stream().map(AXES::get).toList()) + ")";
    }
}
