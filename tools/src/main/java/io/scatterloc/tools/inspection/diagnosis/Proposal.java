package io.scatterloc.tools.inspection.diagnosis;

import io.scatterloc.model.site.Site;
import java.util.List;

/** A site with one receiver, and the findings that led to it from the site before. */
public record Proposal(Site site, List<Finding> findings) {}
