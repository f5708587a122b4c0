package io.earshot.speech.whisper.decoding;

import io.earshot.speech.transcript.Passage;
import java.util.List;

/**
 * What Whisper wrote for one stretch of audio. Times are samples from its start.
 *
 * @param words in order, each with its punctuation
 * @param alternatives other text, each with the times of the words that it would replace
 * @param noSpeech Whisper's probability that the audio holds no speech
 * @param languageProbability Whisper's probability of that language; 0 if it knows only one
 * @param meanLogProbability of the text's tokens
 */
public record WindowText(
    String language,
    List<Passage> words,
    List<Passage> alternatives,
    double noSpeech,
    double languageProbability,
    double meanLogProbability) {}
