package io.scatterloc.tools.evaluation.report;

import java.util.Map;

/**
 * What an evaluation found.
 *
 * @param summary for the terminal
 * @param files each file's text, by its name
 */
public record Report(String summary, Map<String, String> files) {}
