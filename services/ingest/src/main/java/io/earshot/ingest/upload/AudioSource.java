package io.earshot.ingest.upload;

import io.earshot.audio.ChannelMode;
import io.earshot.catalog.RecordingFacts;
import io.earshot.catalog.RecordingStatus;
import io.earshot.ingest.RefusedException;
import io.earshot.ingest.RefusedException.Reason;
import io.earshot.ingest.facts.WrittenDates;
import io.earshot.ingest.reader.AudioFile;
import io.earshot.kafka.RecordKeys;
import io.earshot.models.Models;
import io.earshot.models.RecogniserRequest;
import io.earshot.schemas.ChannelOpened;
import io.earshot.search.redaction.Redaction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An uploaded audio file, with the upload's parameters. */
record AudioSource(
    UploadRequest request,
    Redaction ofServer,
    Models models,
    Spool.Body body,
    Duration maxDuration,
    Runnable checkBacklog)
    implements Content.Source {

  @Override
  public String sha256() {
    return body.sha256();
  }

  @Override
  public RecordingFacts facts() {
    return request.facts();
  }

  @Override
  public List<String> differences(RecordingStatus same) {
    List<String> names =
        new ArrayList<>(new RecogniserComparison(request.recogniser(), models, same).differences());
    if (request.channels() != null && channelsOf(request.channels()) != same.channels()) {
      names.add("channels");
    }

    if (!same.redaction().includes(request.redaction())) {
      names.add("redact");
    }
    return names;
  }

  @Override
  public Content open(@Nullable RecordingStatus old) {
    var audio = new AudioFile(body.file(), request.headerless(), channelMode(old));
    try {
      if (audio.channels() > RecordKeys.MAX_CHANNELS) {
        throw new RefusedException(
            Reason.TOO_LARGE,
            "at most " + RecordKeys.MAX_CHANNELS + " channels can be split; use channels=mix");
      }
      var limit = new LengthLimit(maxDuration, body.file().toFile().length());
      limit.check(audio.statedSeconds() * audio.channels());
      checkBacklog.run();
      var own =
          ChannelOpened.newBuilder()
              .setChannels(audio.channels())
              .setChannelChoice(audio.channelMode().toString())
              .setFeed(request.feed())
              .setRedact(request.redaction().atLeast(ofServer).nameOrNull())
              .build();
      RecogniserRequest asked =
          old == null
              ? request.recogniser()
              : new RecogniserComparison(request.recogniser(), models, old).inherited(isIn(old));
      return new AudioContent(
          audio, Descriptions.of(own, dated(audio), old), asked, asked.resolved(models), limit);
    } catch (RuntimeException e) {
      audio.close();
      throw e;
    }
  }

  private RecordingFacts dated(AudioFile audio) {
    return facts().recordedAt() != null || request.zoneOfTags() == null
        ? facts()
        : facts()
            .withDate(WrittenDates.ofTags(audio.dateTags(), request.zoneOfTags()).orElse(null));
  }

  private int channelsOf(ChannelMode mode) {
    try (var audio = new AudioFile(body.file(), request.headerless(), mode)) {
      return audio.channels();
    }
  }

  private ChannelMode channelMode(@Nullable RecordingStatus old) {
    if (request.channels() != null) {
      return request.channels();
    }
    return old != null && isIn(old) && old.channelChoice() != null
        ? ChannelMode.parse(old.channelChoice())
        : ChannelMode.AUTO;
  }
}
