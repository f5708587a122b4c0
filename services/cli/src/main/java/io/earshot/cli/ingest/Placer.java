package io.earshot.cli.ingest;

import io.earshot.client.RecordingSummary;
import io.earshot.client.StoredRecordings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Decides which recording each file is. A file that has moved keeps its recording, while a copy
 * gets one of its own. All files are looked at together, since one may have taken another's place.
 */
final class Placer {
  private static final int HASH_DIGITS = 8;

  private final StoredRecordings.Known known;
  private final LocalFiles local;
  private final Map<String, List<RecordingSummary>> byLocation;
  private final Map<String, List<RecordingSummary>> lostByHash = new HashMap<>();
  private final Set<String> taken = new HashSet<>();

  /** Takes each file under its own location as its id. */
  static List<Placement> place(
      List<Placement> files, StoredRecordings.Known known, LocalFiles local) {
    files.forEach(file -> local.note(file.location(), file.sha256()));
    var placer = new Placer(known, local);
    Map<Placement, Placement> placed = new HashMap<>();
    List<Function<Placement, Optional<Placement>>> rules =
        List.of(
            placer::unchanged,
            placer::movedWithItsName,
            placer::moved,
            placer::deleted,
            placer::changed);
    for (Function<Placement, Optional<Placement>> rule : rules) {
      for (Placement file : files) {
        if (!placed.containsKey(file) && file.upload().input().isFile()) {
          rule.apply(file).ifPresent(found -> placed.put(file, found));
        }
      }
    }
    return files.stream().map(file -> placed.computeIfAbsent(file, placer::fresh)).toList();
  }

  private Placer(StoredRecordings.Known known, LocalFiles local) {
    this.known = known;
    this.local = local;
    byLocation =
        known.recordings().values().stream()
            .collect(Collectors.groupingBy(RecordingSummary::location));
    for (RecordingSummary one : known.recordings().values()) {
      if (!one.sha256().isEmpty() && local.hasLost(one.location(), one.sha256())) {
        lostByHash.computeIfAbsent(one.sha256(), unseen -> new ArrayList<>()).add(one);
      }
    }
  }

  private Optional<Placement> unchanged(Placement file) {
    return take(file, at(file).filter(one -> one.sha256().equals(file.sha256())));
  }

  private Optional<Placement> movedWithItsName(Placement file) {
    String name = file.location().substring(file.location().lastIndexOf('/') + 1);
    return take(file, lost(file).filter(one -> one.location().endsWith("/" + name)));
  }

  private Optional<Placement> moved(Placement file) {
    return take(file, lost(file));
  }

  private Optional<Placement> deleted(Placement file) {
    return known.deletedUnder().getOrDefault(file.sha256(), Set.of()).stream()
        .filter(id -> local.hasLost(id, file.sha256()))
        .findAny()
        .map(id -> changed(file).orElseGet(() -> fresh(file)).deleted());
  }

  private Optional<Placement> changed(Placement file) {
    return take(file, at(file));
  }

  /** Its path may be the id of a file that has moved away. */
  private Placement fresh(Placement file) {
    return file.upload().input().isFile() && known.recordings().containsKey(file.id())
        ? file.under(file.id() + "~" + file.sha256().substring(0, HASH_DIGITS))
        : file;
  }

  private Stream<RecordingSummary> at(Placement file) {
    return byLocation.getOrDefault(file.location(), List.of()).stream();
  }

  private Stream<RecordingSummary> lost(Placement file) {
    return lostByHash.getOrDefault(file.sha256(), List.of()).stream();
  }

  private Optional<Placement> take(Placement file, Stream<RecordingSummary> candidates) {
    Optional<String> id =
        candidates.map(RecordingSummary::id).filter(one -> !taken.contains(one)).findFirst();
    id.ifPresent(taken::add);
    return id.map(file::under);
  }
}
