package io.earshot.pipeline.refine;

import io.earshot.archive.Track;
import io.earshot.catalog.Catalog;
import io.earshot.kafka.Topics;
import io.earshot.kafka.store.CommittedStore;
import io.earshot.kafka.store.OpenStores;
import io.earshot.pipeline.stage.StageContext;
import io.earshot.schemas.RecordingState;
import java.util.Optional;
import java.util.function.Function;

/** What this process's partitions of the index have committed. */
public record StoredTranscripts(OpenStores stores, StageContext shared) {
  int partitions() {
    return shared.topics().partitionsOf(Topics.RECORDINGS);
  }

  int partitionOf(String recording) {
    return shared.topics().partitionOf(Topics.RECORDINGS, recording);
  }

  /** The {@link CommittedStore#opening} of a partition; empty if it is not here. */
  Optional<String> opening(int partition) {
    return stores.get(partition).map(CommittedStore::opening);
  }

  /** Runs the reader on one snapshot; empty if the partition is not here. */
  <T> Optional<T> read(int partition, Function<Catalog, T> reader) {
    return stores
        .get(partition)
        .flatMap(
            store -> store.read(snapshot -> reader.apply(new Catalog(snapshot, shared.records()))));
  }

  /** The state of a track's recording; empty if that is gone, or not here. */
  Optional<RecordingState> recording(Track track) {
    String id = track.recording();
    return read(partitionOf(id), catalog -> Optional.ofNullable(catalog.recording(id)))
        .flatMap(Function.identity())
        .filter(state -> !state.getDeleted() && state.getGeneration() == track.generation());
  }

  Optional<StretchPlanner> planner(Track track, long sample) {
    return read(
        partitionOf(track.recording()), catalog -> StretchPlanner.at(sample, track, catalog));
  }
}
