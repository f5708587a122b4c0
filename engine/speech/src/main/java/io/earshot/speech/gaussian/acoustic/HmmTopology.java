package io.earshot.speech.gaussian.acoustic;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The hidden Markov models of the phones: left-to-right chains of tied states, chosen by the
 * neighbouring phones and the place in the word.
 *
 * <p>State {@code i} of phone {@code p}, whatever its context, is <em>phone state</em> {@code p *
 * statesPerPhone + i}. The tied states of a phone state have consecutive numbers. The first is the
 * one for no context, which is all that a filler has.
 */
public final class HmmTopology {
  /** Where a phone stands in its word. */
  public enum Place {
    INSIDE,
    FIRST,
    LAST,
    ALONE
  }

  /** The phone of a pause. */
  public static final String SILENCE = "SIL";

  private final List<String> phones;
  private final int statesPerPhone;
  private final int[] firstTiedState;
  private final int[] phoneStateOf;
  private final float[] stayProbability;
  private final Function<PhoneContext, int[]> tying;
  private final int stayOffset;

  /**
   * Takes the values of {@link #firstTiedState} and {@link #chain}, and each phone state's
   * self-loop probability.
   */
  public HmmTopology(
      List<String> phones,
      int[] firstTiedState,
      float[] stayProbability,
      Function<PhoneContext, int[]> tying) {
    this(phones, firstTiedState, stayProbability, tying, 0);
  }

  private HmmTopology(
      List<String> phones,
      int[] firstTiedState,
      float[] stayProbability,
      Function<PhoneContext, int[]> tying,
      int stayOffset) {
    this.stayOffset = stayOffset;
    this.phones = List.copyOf(phones);
    this.statesPerPhone = stayProbability.length / phones.size();
    this.firstTiedState = firstTiedState;
    this.stayProbability = stayProbability;
    this.tying = tying;
    phoneStateOf = new int[firstTiedState[stayProbability.length]];
    for (int state = 0; state < stayProbability.length; state++) {
      Arrays.fill(phoneStateOf, firstTiedState[state], firstTiedState[state + 1], state);
    }
  }

  /** The same, where a state's first step has one score and its later steps another, as in CTC. */
  public HmmTopology withScoresForStaying() {
    return new HmmTopology(phones, firstTiedState, stayProbability, tying, tiedStates());
  }

  /** Added to a tied state's number, it gives the place of the score for staying in it. */
  public int stayOffset() {
    return stayOffset;
  }

  /** The scores of a step. */
  public int scores() {
    return tiedStates() + stayOffset;
  }

  /** The phones, silence and noises among them, in order of number. */
  public List<String> phones() {
    return phones;
  }

  /** Whether a phone is silence or, its name beginning with {@code +}, a noise. */
  public boolean isFiller(int phone) {
    return phones.get(phone).equals(SILENCE) || phones.get(phone).startsWith("+");
  }

  /** The length of each phone's chain. */
  public int statesPerPhone() {
    return statesPerPhone;
  }

  /** The number of phone states. */
  public int phoneStates() {
    return stayProbability.length;
  }

  /** The number of tied states. */
  public int tiedStates() {
    return phoneStateOf.length;
  }

  /** A phone state's first tied state; past the last phone state, the number of tied states. */
  public int firstTiedState(int phoneState) {
    return firstTiedState[phoneState];
  }

  /** The phone state that a tied state belongs to. */
  public int phoneStateOf(int tiedState) {
    return phoneStateOf[tiedState];
  }

  /** The log probability of staying in a phone state for another frame. */
  public float stayWeight(int phoneState) {
    return (float) Math.log(stayProbability[phoneState]);
  }

  /** The log probability of leaving it. */
  public float leaveWeight(int phoneState) {
    return (float) Math.log1p(-stayProbability[phoneState]);
  }

  /** A phone's tied states. */
  public int[] chain(PhoneContext context) {
    return tying.apply(context);
  }

  /** Writes, for each phone state, the best of its tied states' scores. */
  public void bestOfTied(float[] tied, float[] best) {
    for (int state = 0; state < phoneStates(); state++) {
      float top = tied[firstTiedState[state]];
      for (int other = firstTiedState[state] + 1; other < firstTiedState[state + 1]; other++) {
        top = tied[other] > top ? tied[other] : top;
      }
      best[state] = top;
    }
  }

  /** A phone's tied states when its neighbours do not matter. */
  public int[] contextFreeChain(int phone) {
    return Arrays.copyOfRange(firstTiedState, phone * statesPerPhone, (phone + 1) * statesPerPhone);
  }
}
