package io.earshot.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.javalin.http.Context;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs what the holders of keys search, read, play and change, and what they are refused. A day's
 * entries are the lines of {@code DATE.jsonl}, in format 1:
 *
 * <pre>{"format", "time", "key", "address", "method", "path", "parameters", "status"}</pre>
 *
 * <p>A deletion of many recordings also writes lines that have a {@code receipt}, with or without a
 * key.
 */
public record AuditLog(Path folder) {

  private static final Logger LOG = LoggerFactory.getLogger(AuditLog.class);
  private static final int FORMAT = 1;
  private static final int MAX_CHARACTERS = 2000;
  private static final int MAX_VALUES = 20;
  private static final Pattern DISCLOSING =
      Pattern.compile(
          "/v1/(search|alerts(/(?!choices)[^/]+)?|watchlists/[^/]+/(report|undelivered)|rules/[^/]+/(results|export)|recordings/[^/]+/(audio|transcript))/*");

  /** Only these, so that a secret which a client puts in a URL is not kept. */
  private static final List<String> PARAMETERS =
      List.of(
          "q query id recording feed label watchlist channel start end from to format prefix state language without_label undated all dry_run"
              .split(" "));

  private record Entry(
      int format,
      String time,
      @Nullable String key,
      String address,
      String method,
      String path,
      Map<String, List<String>> parameters,
      int status,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Record receipt) {}

  void note(Context context) {
    String method = context.req().getMethod();
    if (Set.of("GET", "HEAD").contains(method)
        && context.statusCode() != 403
        && !DISCLOSING.matcher(context.path()).matches()) {
      return;
    }
    write(context, null);
  }

  /** Logs what a request has deleted. */
  public void noteReceipt(Context context, Record receipt) {
    write(context, receipt);
  }

  private void write(Context context, @Nullable Record receipt) {
    var entry =
        new Entry(
            FORMAT,
            Json.time(Instant.now()),
            Caller.of(context).name(),
            context.ip(),
            context.req().getMethod(),
            StringUtils.truncate(context.path(), 2 * MAX_CHARACTERS),
            parameters(context),
            context.statusCode(),
            receipt);
    append(
        entry.time.substring(0, entry.time.indexOf('T')),
        Json.MAPPER.valueToTree(entry).toString());
  }

  private static Map<String, List<String>> parameters(Context context) {
    Map<String, List<String>> kept = new LinkedHashMap<>();
    try {
      Parameters form = context.attribute(Parameters.FORM);
      Parameters all = form == null ? new Parameters(context.queryString()) : form;
      for (String name : PARAMETERS) {
        all.all(name).stream()
            .limit(MAX_VALUES)
            .map(value -> StringUtils.truncate(value, MAX_CHARACTERS))
            .forEach(value -> kept.computeIfAbsent(name, first -> new ArrayList<>()).add(value));
      }
    } catch (Problem malformed) {
      // The request was refused for the same reason.
    }
    return kept;
  }

  /** A full disk must not stop searches, so the entry then goes to the process's log. */
  private synchronized void append(String day, String line) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Files.write(
          folder.resolve(day + ".jsonl"),
          (line + "\n").getBytes(UTF_8),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    } catch (IOException e) {
      LOG.error("The audit log cannot be written ({}), and lacks {}", e.toString(), line);
    }
  }
}
