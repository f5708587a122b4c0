package io.earshot.pipeline.index;

import io.earshot.alerts.match.Rules;
import io.earshot.archive.Track;
import io.earshot.query.verify.SecondPass;
import io.earshot.query.verify.TemplatePass;
import io.earshot.search.lattice.Stretch;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/**
 * What watchlists need.
 *
 * @param flagged is called with the place of each alert
 */
public record AlertSources(
    Supplier<Rules> rules,
    SecondPass secondPass,
    TemplatePass templates,
    BiConsumer<Track, Stretch> flagged) {}
