package io.earshot.training.linear;

import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;
/** Logistic regression, by Newton's method with a weak prior. */
public final class LogisticRegression {
private static final int STEPS = 50;

/** The inputs of one case, its outcome, and how much it counts. */
public record Example(double[] terms, boolean right, double weight) {}

private LogisticRegression() {}

/** The weights of the first {@code count} terms. */
public static float[] fit(List<Example> examples, int count) {
double meanWeight = examples.stream().mapToDouble(Example::weight).average().orElseThrow();
RealVector weights = new ArrayRealVector(count);
for (int step = 0; step < STEPS; step++) {
double[] slope = weights.toArray();
double[][] curvature = MatrixUtils.createRealIdentityMatrix(count).getData();
for (Example example : examples) {
double[] x = example.terms;
double probability = 1 / (1 + Math.exp(-weights.dotProduct(new ArrayRealVector(x, 0, count))));
double share = example.weight / meanWeight;
for (int i = 0; i < count; i++) {
slope[i] += x[i] * share * (probability - (example.right ? 1 : 0));
double factor = x[i] * share * probability * (1 - probability);
for (int j = 0; j < count; j++) {
curvature[i][j] += factor * x[j];
}
}
}
RealVector change = new LUDecomposition(MatrixUtils.createRealMatrix(curvature)).getSolver().solve(new ArrayRealVector(slope));
weights = weights.subtract(change.mapMultiply(0.5));
}
float[] fitted = new float[count];
for (int i = 0; i < count; i++) {
fitted[i] = (float) weights.getEntry(i);
}
return fitted;
}
}
