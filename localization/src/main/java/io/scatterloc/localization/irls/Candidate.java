package io.scatterloc.localization.irls;

import io.scatterloc.model.site.Point;

/**
 * A position that fits the measurements better than its surroundings do.
 *
 * @param cost the negative log-likelihood, up to a constant that all of a packet's candidates share
 * @param scaleM the size of a range's error, as the residuals show it
 * @param rmsErrorM the error that independent errors of that size would give, if this is the right candidate
 * @param rmsHeightM the same for a height within a site's span, which {@code rmsErrorM} then leaves out; otherwise 0
 */
record Candidate(Point position, double cost, double scaleM, double rmsErrorM, double rmsHeightM) {}
