package io.scatterloc.tools.evaluation.survey;

import io.scatterloc.model.site.Point;
import io.scatterloc.tools.evaluation.report.Errors;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The errors of one kind of fix. Ids are compared without their leading zeros. */
final class FixScore {
    final String kind;
    final FixFiles files;
    final Errors all = new Errors();
    final Errors height = new Errors();
    final Map<String, Errors> byTag = new HashMap<>();
    long unsurveyedFixes;
    int idDigits;

    private final Map<String, Point> survey;

    FixScore(String kind, FixFiles files, Map<String, Point> survey) {
        this.kind = kind;
        this.files = files;
        this.survey = survey;
    }

    static String key(String tag) {
        int first = 0;
        while (first < tag.length() - 1 && tag.charAt(first) == '0') {
            first++;
        }
        return tag.substring(first);
    }

    void add(FixLine fix, ErrorRows rows) {
        String key = key(fix.tag());
        idDigits = Math.max(idDigits, fix.tag().length());
        Point place = survey.get(key);
        if (place == null) {
            unsurveyedFixes++;
            return;
        }
        double errorM = fix.errorM(place);
        fix.write(rows, List.of(kind), place);
        if (Double.isFinite(place.z())) {
            height.add(Math.abs(fix.heightErrorM(place)));
        }
        all.add(errorM, fix.radius95M());
        byTag.computeIfAbsent(key, unseen -> new Errors()).add(errorM, fix.radius95M());
    }
}
