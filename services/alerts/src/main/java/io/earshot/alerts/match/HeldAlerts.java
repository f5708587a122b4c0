package io.earshot.alerts.match;

import io.earshot.catalog.Catalog;
import io.earshot.catalog.IndexingProgress;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.Records;
import io.earshot.kafka.SpeechRecords;
import io.earshot.kafka.store.StoreKey;
import io.earshot.query.PhraseKey;
import io.earshot.query.Rescoring;
import io.earshot.query.verify.SecondPass;
import io.earshot.query.verify.TemplatePass;
import io.earshot.query.verify.Verdict;
import io.earshot.schemas.Alert;
import io.earshot.schemas.HeldAlert;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.Watchlist;
import io.earshot.search.Explanation;
import io.earshot.search.Hit;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.store.IndexStore;
import io.earshot.speech.Word;
import io.earshot.speech.WrittenToken;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The alerts of one partition that wait to be verified, or rescored with templates. They wait in
 * the {@link Catalog}'s store, so a crash loses none, and the model runs on other threads, so
 * indexing does not wait.
 *
 * <pre>
 * v recording generation rule channel start   HeldAlert
 * </pre>
 */
public final class HeldAlerts {
  private static final String SUBJECT = "earshot-held-alert";
  private static final char HELD = 'v';
  private static final int MAX_AT_ONCE = 8;

  /** After this long, an alert is judged by its first-pass score. */
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  private static final Duration RETRY_PAUSE = Duration.ofSeconds(3);

  private final IndexStore store;
  private final Catalog catalog;
  private final Records records;
  private final SecondPass secondPass;
  private final TemplatePass templates;
  private final Instant opened = Instant.now();
  private final Map<String, CompletableFuture<Optional<Verdict>>> pending = new HashMap<>();
  private boolean hasNew;

  public HeldAlerts(
      IndexStore store, Records records, SecondPass secondPass, TemplatePass templates) {
    this.templates = templates;
    this.store = store;
    this.records = records;
    this.secondPass = secondPass;
    catalog = new Catalog(store, records);
  }

  /** Whether an alert has been held since the last call. */
  public boolean takeHasNew() {
    boolean had = hasNew;
    hasNew = false;
    return had;
  }

  void hold(long rule, Alert alert, Explanation why) {
    hasNew = true;
    store.put(
        StoreKey.of(
            HELD,
            alert.getRecording(),
            alert.getGeneration(),
            rule,
            alert.getChannel(),
            alert.getStart()),
        records.write(SUBJECT, new HeldAlert(alert, why.phrase(), why.score())));
  }

  /** Starts verifying the next few alerts and emits those that passed. False if none is held. */
  public boolean step(Rules rules, Consumer<Alert> passed) {
    List<IndexStore.Entry> next = StoreKey.first(store, StoreKey.of(HELD), MAX_AT_ONCE);
    for (IndexStore.Entry entry : next) {
      HeldAlert held = records.read(SUBJECT, entry.value(), HeldAlert.class);
      Alert alert = held.getAlert();
      Rule rule = rules.rule(StoreKey.number(entry.key(), 1)).orElse(null);
      RecordingStatus recording = recordingOf(alert);
      if (rule != null
          && recording != null
          && !isMarkedWrong(held, rules.verdicts(rule, recording))) {
        Verdict verdict = verdictOn(held, recording, rule.list());
        if (verdict == null) {
          continue;
        } else if (verdict.score() >= rule.list().getMinScore()) {
          alert.setScore(verdict.score());
          alert.setVerified(rule.list().getVerify() && verdict.obstacle() == null);
          alert.setUnverifiedBecause(verdict.obstacle());
          alert.setRaisedAt(Instant.now());
          passed.accept(alert);
        }
      }
      pending.remove(alert.getId());
      store.delete(entry.key());
    }
    return !next.isEmpty();
  }

  private static boolean isMarkedWrong(HeldAlert held, List<Rescoring> verdicts) {
    Alert alert = held.getAlert();
    return verdicts.stream()
        .anyMatch(
            each ->
                each.hit().score() == 0
                    && each.phrase().equals(PhraseKey.of(held.getPhrase()))
                    && each.hit().channel() == alert.getChannel()
                    && each.covers(alert.getStart(), alert.getEnd()));
  }

  /** The alert's recording; null if the audio that the alert quotes has since been deleted. */
  private @Nullable RecordingStatus recordingOf(Alert alert) {
    RecordingState state = catalog.recording(alert.getRecording());
    if (state == null || state.getDeleted() || state.getGeneration() != alert.getGeneration()) {
      return null;
    }
    RecordingStatus status = IndexingProgress.status(alert.getRecording(), state);
    boolean isErased = status.isNearErasure(alert.getStart()) && !stillQuotes(alert);
    return isErased ? null : status;
  }

  /** Whether the alert's text is still in the transcript, as for one raised after the erasure. */
  private boolean stillQuotes(Alert alert) {
    List<Word> words =
        catalog
            .transcripts(
                alert.getRecording(),
                alert.getGeneration(),
                alert.getChannel(),
                new Stretch(alert.getStart(), alert.getEnd()))
            .flatMap(event -> SpeechRecords.bestWords((Transcript) event.getBody()).stream())
            .toList();
    // Whether a space is put beside a script without spaces depends on the text around it.
    return WrittenToken.join(WrittenToken.of(words))
        .replace(" ", "")
        .contains(alert.getText().replace(" ", ""));
  }

  /** The verdict, or null while it is pending. */
  private @Nullable Verdict verdictOn(HeldAlert held, RecordingStatus recording, Watchlist list) {
    String id = held.getAlert().getId();
    CompletableFuture<Optional<Verdict>> work =
        pending.computeIfAbsent(id, unused -> begin(held, recording, list));
    if (!work.isDone()) {
      return null;
    }
    pending.remove(id);
    return work.join().orElse(null);
  }

  /**
   * Completes empty after a pause, asking for a retry, if the audio may still reach the archive.
   */
  private CompletableFuture<Optional<Verdict>> begin(
      HeldAlert held, RecordingStatus recording, Watchlist list) {
    Alert alert = held.getAlert();
    Instant since = Collections.max(List.of(opened, alert.getRaisedAt()));
    Duration left = Duration.between(Instant.now(), since.plus(TIMEOUT));
    var hit =
        new Hit(
            alert.getRecording(),
            alert.getGeneration(),
            alert.getChannel(),
            alert.getStart(),
            alert.getEnd(),
            held.getPhraseScore(),
            alert.getText());
    boolean hasTime = left.compareTo(RETRY_PAUSE.multipliedBy(3)) > 0;
    long deadline = System.nanoTime() + left.toNanos();
    return byTemplates(
            new SecondPass.Candidate(held.getPhrase(), hit, alert.getScore()),
            list.getOwnerLabels(),
            recording,
            deadline)
        .thenCompose(
            toVerify ->
                list.getVerify()
                    ? secondPass.verify(toVerify, recording, deadline)
                    : CompletableFuture.completedFuture(new Verdict(toVerify.score(), null)))
        .thenCompose(
            verdict ->
                hasTime && Verdict.NO_AUDIO.equals(verdict.obstacle())
                    ? new CompletableFuture<Optional<Verdict>>()
                        .completeOnTimeout(
                            Optional.empty(), RETRY_PAUSE.toMillis(), TimeUnit.MILLISECONDS)
                    : CompletableFuture.completedFuture(Optional.of(verdict)));
  }

  private CompletableFuture<SecondPass.Candidate> byTemplates(
      SecondPass.Candidate toVerify,
      Map<String, String> team,
      RecordingStatus recording,
      long deadline) {
    return templates.hasTemplatesFor(toVerify.phrase(), team)
        ? templates
            .rescore(toVerify.phrase(), team, toVerify.hit(), recording, deadline)
            .thenApply(score -> score.map(toVerify::withPhraseScore).orElse(toVerify))
        : CompletableFuture.completedFuture(toVerify);
  }
}
