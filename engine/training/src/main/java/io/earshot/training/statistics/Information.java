package io.earshot.training.statistics;

import java.util.Arrays;

/** Entropy and mutual information, from counts. */
public final class Information {
  private Information() {}

  /** The entropy of a distribution with these counts, in nats, times their sum. */
  public static double cost(double[] counts) {
    double total = 0;
    double sum = 0;
    for (double count : counts) {
      if (count > 0) {
        total += count;
        sum += count * Math.log(count);
      }
    }
    return total > 0 ? total * Math.log(total) - sum : 0;
  }

  /** The mutual information between the rows and the columns of a table of counts, in bits. */
  public static double mutual(double[][] table) {
    double[] columns = new double[table[0].length];
    double within = 0;
    for (double[] row : table) {
      within += cost(row);
      Arrays.setAll(columns, i -> columns[i] + row[i]);
    }
    return (cost(columns) - within) / Math.max(1, Arrays.stream(columns).sum()) / Math.log(2);
  }
}
