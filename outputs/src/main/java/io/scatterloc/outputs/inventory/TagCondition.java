package io.scatterloc.outputs.inventory;

import java.util.Locale;

/** How well a tag is heard now. */
public enum TagCondition {
    HEARD,
    /** It is heard, but its recent packets' SNR is under the site's limit. */
    WEAK,
    /** No packet has come for as long as the site's silence. */
    SILENT,
    /** The site file names it, and no packet has ever come. */
    NEVER_HEARD;

    /** The name in the API and in MQTT. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
