package io.scatterloc.outputs.history;

import io.scatterloc.formats.csv.CsvText;
import io.scatterloc.outputs.ApiJson;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Optional;

/**
 * How long tags spent in zones.
 *
 * @param extent empty if nothing is stored in the span
 * @param stays the zone with the most time first, and within it the tag with the most
 */
public record Dwell(Optional<Extent> extent, List<Stay> stays) {
    /**
     * One tag's visits to one zone, as far as they lie in the span.
     *
     * @param unrecordedSeconds outages during the visits, which neither of the other times includes
     * @param open whether the last visit goes on at the span's end
     */
    public record Stay(
            String zone,
            String zoneName,
            String tag,
            Optional<String> name,
            int visits,
            double seconds,
            double longestSeconds,
            double unrecordedSeconds,
            boolean open) {}

    public void writeCsv(Writer out) throws IOException {
        out.write("zone,zone_name,tag,name,visits,dwell_s,longest_s,unrecorded_s,open\n");
        for (Stay stay : stays) {
            out.write(String.join(
                            ",",
                            CsvText.quoted(stay.zone),
                            CsvText.quoted(stay.zoneName),
                            stay.tag,
                            stay.name.map(CsvText::quoted).orElse(""),
                            String.valueOf(stay.visits),
                            PositionCsv.plain(ApiJson.rounded(stay.seconds)),
                            PositionCsv.plain(ApiJson.rounded(stay.longestSeconds)),
                            PositionCsv.plain(ApiJson.rounded(stay.unrecordedSeconds)),
                            String.valueOf(stay.open))
                    + "\n");
        }
        out.flush();
    }
}
