package io.scatterloc.tools.report;

import java.util.List;

/** A picture on a {@link Page}. */
public interface Plot {
    /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
    List<String> COLOURS = List.of("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#777777");

    /** One svg element, with its text passed through {@link Page#escape}. */
    String svg();
}
