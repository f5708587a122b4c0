package io.earshot.server;

/**
 * The budgets for verifying and refining.
 *
 * @param cacheBytes for Whisper's cached output
 * @param refineShare the share of a core for refining, in each index process; 0 for none
 * @param refineBelow segments with a mean confidence up to this are refined in the background
 */
public record SecondPassSettings(long cacheBytes, double refineShare, double refineBelow) {
  /** Verification when it is asked for, and nothing else. */
  public static final SecondPassSettings DEFAULT = new SecondPassSettings(128_000_000, 0, 0.85);
}
