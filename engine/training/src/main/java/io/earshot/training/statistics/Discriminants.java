package io.earshot.training.statistics;

import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** Linear transforms that suit vectors to classes of diagonal Gaussians. */
public final class Discriminants {
  private static final double RIDGE = 1e-4;
  private static final int ROUNDS = 12;

  private Discriminants() {}

  /**
   * Linear discriminant analysis: the directions along which the classes' means lie furthest apart
   * for the spread within them, which becomes 1.
   */
  public static double[][] linear(Scatter all, List<Moments> classes, int outputs) {
    RealMatrix total = all.covariance(RIDGE);
    int dimension = total.getRowDimension();
    RealMatrix between = new Array2DRowRealMatrix(dimension, dimension);
    for (Moments each : classes) {
      double weight = Math.sqrt(each.count() / Math.max(1, all.count()));
      RealVector gap =
          MatrixUtils.createRealVector(
              IntStream.range(0, dimension)
                  .mapToDouble(d -> weight * (each.mean(d) - all.mean(d)))
                  .toArray());
      between = between.add(gap.outerProduct(gap));
    }
    RealMatrix whitening = MatrixUtils.inverse(new CholeskyDecomposition(total).getL());
    RealMatrix spread = whitening.multiply(between).multiply(whitening.transpose());
    var eigen = new SingularValueDecomposition(spread);
    double[][] rows = new double[Math.min(outputs, dimension)][];
    for (int i = 0; i < rows.length; i++) {
      double within = Math.max(0.01, 1 - eigen.getSingularValues()[i]);
      rows[i] =
          whitening
              .preMultiply(eigen.getU().getColumnVector(i))
              .mapDivide(Math.sqrt(within))
              .toArray();
    }
    return rows;
  }

  /**
   * The maximum likelihood linear transform A, under which the classes' covariances W are nearest
   * to diagonal. One row at a time, with c its cofactors and n the counts:
   *
   * <pre>G = sum of n W / (a W a')      a = c G^-1 sqrt(sum of n / (c G^-1 c'))</pre>
   */
  public static double[][] diagonalising(Collection<Scatter> classes, int dimension) {
    List<Scatter> known = classes.stream().filter(each -> each.count() > 2L * dimension).toList();
    List<double[][]> covariances =
        known.stream().map(each -> each.covariance(RIDGE).getData()).toList();
    double count = known.stream().mapToLong(Scatter::count).sum();
    RealMatrix transform = MatrixUtils.createRealIdentityMatrix(dimension);
    for (int step = 0; step < ROUNDS * dimension && count > 0; step++) {
      int row = step % dimension;
      double[] weights = transform.getRow(row);
      double[][] sum = new double[dimension][dimension];
      for (int i = 0; i < known.size(); i++) {
        addScaled(
            sum, covariances.get(i), known.get(i).count() / variance(weights, covariances.get(i)));
      }
      RealVector cofactors = MatrixUtils.inverse(transform).getColumnVector(row);
      RealVector along =
          new LUDecomposition(new Array2DRowRealMatrix(sum, false)).getSolver().solve(cofactors);
      transform.setRowVector(
          row, along.mapMultiply(Math.sqrt(count / along.dotProduct(cofactors))));
    }
    return transform.getData();
  }

  private static double variance(double[] weights, double[][] covariance) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      for (int j = 0; j < weights.length; j++) {
        sum += weights[i] * covariance[i][j] * weights[j];
      }
    }
    return sum;
  }

  private static void addScaled(double[][] sum, double[][] matrix, double factor) {
    for (int i = 0; i < sum.length; i++) {
      for (int j = 0; j < sum.length; j++) {
        sum[i][j] += factor * matrix[i][j];
      }
    }
  }
}
