package io.earshot.pipeline.decode;

import io.earshot.speech.Frames;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import java.util.Arrays;
import java.util.List;

/** Decodes with the graph a segment of samples that was cut for the neural recogniser. */
record StandIn(FrontEnd frontEnd, Recogniser recogniser) implements Recogniser {
  @Override
  public Recognition recognise(Segment segment) {
    float[] values = segment.frames().values();
    short[] samples = new short[values.length + frontEnd.window()];
    for (int i = 0; i < values.length; i++) {
      samples[i] = (short) values[i];
    }
    int count = values.length / Frames.SHIFT;
    FrontEnd.Channel channel = frontEnd.newChannel();
    float[] raw = new float[count * frontEnd.rawDimension()];
    for (int frame = 0; frame < count; frame++) {
      channel.analyse(samples, frame * Frames.SHIFT, raw, frame * frontEnd.rawDimension());
    }
    boolean[] speech = new boolean[count];
    Arrays.fill(speech, true);
    return channel
        .normalise(raw, speech, count)
        .map(
            frames ->
                new Segment(
                    segment.firstSample(), segment.ownedStart(), segment.ownedEnd(), frames))
        .map(recogniser::recognise)
        .orElse(new Recognition(List.of(), List.of()));
  }
}
