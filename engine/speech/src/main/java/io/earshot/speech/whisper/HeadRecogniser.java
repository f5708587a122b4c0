package io.earshot.speech.whisper;

import io.earshot.speech.whisper.light.BothHeard;
import io.earshot.speech.whisper.network.EncodedAudio;
import io.earshot.speech.whisper.light.Fusion;
import io.earshot.language.Language;
import io.earshot.speech.whisper.light.LightPass;
import io.earshot.speech.whisper.light.LightSearch;
import java.util.List;
import org.jspecify.annotations.Nullable;
import java.util.Optional;
import io.earshot.speech.whisper.head.PhonePosteriors;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.whisper.network.WhisperNetwork;
/**
 * Decodes English with a model that has a phone head: by the light pass alone, or with Whisper's
 * decoder on the same encoder output. The head knows no other language, so those get the decoder
 * alone.
 *
 * @param fusion null for the light pass alone
 */
public record HeadRecogniser(WhisperRecogniser whisper, LightPass light, LightSearch search, @Nullable Fusion fusion) implements Recogniser {
private static final Recognition NOTHING = new Recognition(List.of(), List.of());

@Override
public Recognition recognise(Segment segment) {
return WhisperNetwork.inTurn(() -> fusion == null ? alone(segment) : withText(segment, fusion));
}

/** What both passes make of a segment; empty if it is not in English. */
public Optional<BothHeard> hearBoth(Segment segment) {
EncodedAudio audio = whisper.encode(segment);
return withLight(segment, whisper.read(segment, audio), audio);
}

private Recognition alone(Segment segment) {
if (!whisper.expectsEnglish(segment)) {
return whisper.read(segment, whisper.encode(segment)).ownedBy(segment);
}
PhonePosteriors posteriors = light.posteriors(WhisperRecogniser.checked(segment));
Recognition words = search.words(segment, posteriors);
return new BothHeard(segment, NOTHING, words, posteriors).withUnits(words.words(), words.alternatives());
}

private Recognition withText(Segment segment, Fusion weights) {
EncodedAudio audio = whisper.encode(segment);
Recognition text = whisper.read(segment, audio);
return withLight(segment, text, audio)
.map(both -> weights.apply(both, whisper.languages().get(0)))
.orElseGet(() -> text.ownedBy(segment));
}

private Optional<BothHeard> withLight(Segment segment, Recognition text, EncodedAudio audio) {
if (!Language.ENGLISH.equals(text.language())) {
return Optional.empty();
}
PhonePosteriors posteriors = light.posteriors(audio);
return Optional.of(new BothHeard(segment, text, search.words(segment, posteriors), posteriors));
}
}
