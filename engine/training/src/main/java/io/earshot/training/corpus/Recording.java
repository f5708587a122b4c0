package io.earshot.training.corpus;

import java.nio.file.Path;
import java.util.List;

/** An audio file and what was said in it, in order of time. */
public record Recording(String id, Path audio, List<Utterance> utterances) {}
