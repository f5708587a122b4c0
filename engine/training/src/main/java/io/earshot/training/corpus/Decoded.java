package io.earshot.training.corpus;

import io.earshot.language.Language;
import io.earshot.search.index.IndexWriter;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.search.store.MemoryStore;
import io.earshot.speech.Preset;
import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import io.earshot.speech.gaussian.trained.StoredFields;
import io.earshot.speech.model.SpeechModel;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A recording and what the recogniser heard in it, in order of time. */
public record Decoded(Recording recording, List<DecodedSegment> segments) {
  /** One segment's words. */
  public record DecodedSegment(Place place, Recognition recognition) {}

  /** An in-memory index of recordings that were all decoded with this model and preset. */
  public static MemoryStore index(List<Decoded> corpus, SpeechModel model, Preset preset) {
    var store = new MemoryStore();
    var writer = new IndexWriter(store);
    for (Decoded decoded : corpus) {
      for (DecodedSegment each : decoded.segments) {
        Language language =
            Optional.ofNullable(each.recognition.language())
                .flatMap(model::language)
                .orElseGet(model::language);
        var profile = new ProfileKey(model.id(), Preset.nameOf(preset), language.key());
        writer.add(each.place, profile, language, each.recognition);
      }
    }
    return store;
  }

  /**
   * This as a transcript from elsewhere would be: without alternatives, and perhaps confidences.
   */
  public Decoded asImported(boolean hasConfidences) {
    List<DecodedSegment> plain = new ArrayList<>();
    for (DecodedSegment each : segments) {
      List<Word> words =
          each.recognition.words().stream()
              .map(word -> hasConfidences ? word : word.withConfidence(1))
              .toList();
      plain.add(
          new DecodedSegment(
              each.place, new Recognition(words, List.of(), each.recognition.language())));
    }
    return new Decoded(recording, plain);
  }

  /** Writes the segments, for {@link StepCache}. */
  public void write(DataOutputStream out) throws IOException {
    out.writeInt(segments.size());
    for (DecodedSegment each : segments) {
      out.writeInt(each.place.channel());
      out.writeLong(each.place.ownedStart());
      out.writeLong(each.place.ownedEnd());
      StoredFields.writeList(out, each.recognition.words(), Decoded::writeWord);
      StoredFields.writeList(out, each.recognition.alternatives(), Decoded::writeWord);
      out.writeUTF(Objects.requireNonNullElse(each.recognition.language(), ""));
    }
  }

  private static void writeWord(Word word, DataOutputStream out) throws IOException {
    out.writeUTF(word.text());
    out.writeUTF(word.phones());
    out.writeLong(word.start());
    out.writeLong(word.end());
    out.writeFloat(word.confidence());
  }

  /** Reads them. */
  public static Decoded read(Recording recording, DataInputStream source) throws IOException {
    StoredFields.Reader<Word> word =
        in -> new Word(in.readUTF(), in.readUTF(), in.readLong(), in.readLong(), in.readFloat());
    return new Decoded(
        recording,
        StoredFields.readList(
            source,
            in ->
                new DecodedSegment(
                    new Place(recording.id(), 0, in.readInt(), in.readLong(), in.readLong()),
                    new Recognition(
                        StoredFields.readList(in, word),
                        StoredFields.readList(in, word),
                        languageOf(in.readUTF())))));
  }

  private static @Nullable String languageOf(String stored) {
    return stored.isEmpty() ? null : stored;
  }
}
