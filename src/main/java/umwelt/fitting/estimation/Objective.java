package umwelt.fitting.estimation;

/** A function to maximise, which may be −∞. Many points at once may cost little more than one. */
interface Objective {
  double[] at(double[][] points);

  default double at(double[] point) {
    return at(new double[][] {point})[0];
  }
}
