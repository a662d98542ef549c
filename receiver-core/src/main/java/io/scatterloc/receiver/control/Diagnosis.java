package io.scatterloc.receiver.control;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scatterloc.model.Words;
import io.scatterloc.receiver.monitor.Checklist;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The verdict on a data folder's daemon.
 *
 * @param summary one line on the daemon, or on the folder if none answers
 */
public record Diagnosis(State state, String summary, List<Finding> findings) {
    /** Only {@link #WELL} gives exit status 0. */
    public enum State {
        WELL,
        UNWELL,
        STARTING,
        STOPPING,
        HUNG,
        STOPPED,
        KILLED,
        /** The daemon could not be asked. */
        UNKNOWN
    }

    /** A fault loses or spoils results. Any other finding is a warning, and leaves the daemon well. */
    public record Finding(String id, boolean fault, String problem, String remedy) {}

    static Diagnosis of(State state, String summary, String problem, String remedy) {
        return new Diagnosis(state, summary, List.of(new Finding(Words.of(state), true, problem, remedy)));
    }

    static Diagnosis fromJson(JsonNode json) {
        List<Finding> findings = new ArrayList<>();
        for (JsonNode each : json.path("findings")) {
            findings.add(new Finding(
                    each.path("id").asText(),
                    each.path("fault").asBoolean(),
                    each.path("problem").asText(),
                    each.path("remedy").asText()));
        }
        State state = Arrays.stream(State.values())
                .filter(each -> Words.of(each).equals(json.path("verdict").asText()))
                .findFirst()
                .orElse(State.UNKNOWN);
        return new Diagnosis(state, json.path("summary").asText(), findings);
    }

    /** What {@code status --json} prints. */
    public String json() {
        return toJson().toString();
    }

    /** What {@code status} prints: the verdict, then each finding with its remedy. */
    public String text() {
        StringWriter text = new StringWriter();
        PrintWriter out = new PrintWriter(text);
        out.println(state + ": " + summary);
        Checklist list = new Checklist(out);
        findings.stream().filter(Finding::fault).forEach(each -> list.fail(each.problem(), each.remedy()));
        findings.stream().filter(each -> !each.fault()).forEach(each -> list.warn(each.problem(), each.remedy()));
        return text.toString();
    }

    /** A finding may quote a library's message, and that a secret. */
    Diagnosis cleaned(UnaryOperator<String> clean) {
        return new Diagnosis(
                state,
                summary,
                findings.stream()
                        .map(each -> new Finding(each.id(), each.fault(), clean.apply(each.problem()), each.remedy()))
                        .toList());
    }

    ObjectNode toJson() {
        ObjectNode json = Wire.message().put("verdict", Words.of(state)).put("summary", summary);
        ArrayNode list = json.putArray("findings");
        findings.forEach(each -> list.addObject()
                .put("id", each.id())
                .put("fault", each.fault())
                .put("problem", each.problem())
                .put("remedy", each.remedy()));
        return json;
    }
}
