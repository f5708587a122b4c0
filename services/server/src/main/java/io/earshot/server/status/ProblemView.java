package io.earshot.server.status;

import org.jspecify.annotations.Nullable;

/**
 * Something that is wrong now, as the HTTP API shows it.
 *
 * @param subject the id of the feed or the recording, or those of the watchlist and its destination
 * @param since null if that is not known
 * @param link the console's page on which it is mended
 */
record ProblemView(
    String id,
    String kind,
    String subject,
    String cause,
    @Nullable String since,
    String link,
    boolean dismissible) {}
