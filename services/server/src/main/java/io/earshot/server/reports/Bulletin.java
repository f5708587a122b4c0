package io.earshot.server.reports;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A message for people, whatever carries it.
 *
 * @param closing a last line; it may be empty
 * @param link to the console; null for readers who have no use for it
 */
record Bulletin(String title, List<Mention> mentions, String closing, @Nullable String link) {}
