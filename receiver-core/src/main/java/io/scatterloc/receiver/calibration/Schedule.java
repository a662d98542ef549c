package io.scatterloc.receiver.calibration;

/**
 * When a survey is worth another fit, or another search for the phases. Ages are the seconds since the survey's first
 * packet. Pauses grow with the age, so that a tag that never rests does not keep a core busy.
 */
final class Schedule {
    /** Most tags have been heard once by this age. */
    private static final double FIRST_FIT_SECONDS = 1;

    private static final double FIRST_SEARCH_SECONDS = 0.5;
    private static final double PAUSE_SHARE = 0.25;
    private static final double LONGEST_PAUSE_SECONDS = 60;
    private static final double LONGEST_PAUSE_WHEN_GOOD_SECONDS = 3600;
    private static final double LONGEST_SEARCH_PAUSE_SECONDS = 5;

    /** A good fit is repeated once its places have grown by this share, or by that share of a full survey. */
    private static final double GROWTH = 0.25;

    private final long fullPlaces;
    private long fittedPlaces;
    private double fittedSeconds;
    private long searchedPlaces;
    private long searchedPackets;
    private double searchedSeconds;

    /** @param knownPlaces how many places the good calibration in force was fitted to, or 0 */
    Schedule(long knownPlaces, long fullPlaces) {
        this.fullPlaces = fullPlaces;
        fittedPlaces = knownPlaces;
    }

    /** @param places all that the survey has had, including those that newer ones have pushed out */
    boolean fitDue(double ageSeconds, long places, boolean good) {
        double pauseSeconds = good
                ? Math.min(LONGEST_PAUSE_WHEN_GOOD_SECONDS, fittedSeconds)
                : Math.min(LONGEST_PAUSE_SECONDS, PAUSE_SHARE * fittedSeconds);
        return places >= Calibrator.FEWEST_PLACES
                && places - fittedPlaces >= Math.max(1, good ? GROWTH * Math.min(fittedPlaces, fullPlaces) : 0)
                && ageSeconds - fittedSeconds >= Math.max(FIRST_FIT_SECONDS, pauseSeconds);
    }

    void fitting(double ageSeconds, long places) {
        fittedSeconds = ageSeconds;
        fittedPlaces = places;
    }

    /** Phases that were found from the first few tags are found once more each time that the places have doubled. */
    boolean searchDue(double ageSeconds, long places, long packets, boolean found) {
        boolean news = found
                ? searchedPlaces > 0 && searchedPlaces < fullPlaces && places >= 2 * searchedPlaces
                : places > searchedPlaces || packets >= 2 * searchedPackets;
        double pauseSeconds = Math.min(LONGEST_SEARCH_PAUSE_SECONDS, PAUSE_SHARE * searchedSeconds);
        return news && places > 0 && ageSeconds - searchedSeconds >= Math.max(FIRST_SEARCH_SECONDS, pauseSeconds);
    }

    void searching(double ageSeconds, long places, long packets) {
        searchedSeconds = ageSeconds;
        searchedPlaces = places;
        searchedPackets = packets;
    }
}
