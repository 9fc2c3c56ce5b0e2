package umwelt.model.kernels;

/** The constants of the logarithm and the exponential, which both versions of the kernels use. */
final class SeriesConstants {
  static final double LN_2 = 0x1.62e42fefa39efp-1;
  static final double LN_2_HIGH = 0x1.62e42fee00000p-1;
  static final double LN_2_LOW = 0x1.a39ef35793c76p-33;

  /** Adding this to a number's bits makes its exponent that of the nearest power of two. */
  static final long TO_NEAREST_POWER = 0x3FF0000000000000L - 0x3FE6A09E667F3BCDL;

  static final long ROOT_OF_HALF = 0x3FE6A09E667F3BCDL;
  static final long FRACTION = 0xFFFFFFFFFFFFFL;

  /**
   * A whole number in the low bits of 2⁵² is read by a subtraction, which all processors vectorise.
   */
  static final long TWO_TO_52 = 0x4330000000000000L;

  static final double BIAS = 0x1p52 + 1023;

  /** 2 artanh z = z (2 + L1 z² + L2 z⁴ + ...): a Chebyshev fit, right to 1e-16 up to z = 0.1716. */
  static final double L1 = 0.666666666666667;

  static final double L2 = 0.39999999999899505;
  static final double L3 = 0.28571428625975764;
  static final double L4 = 0.2222221113474973;
  static final double L5 = 0.18182889128565669;
  static final double L6 = 0.15331721490734293;
  static final double L7 = 0.14616451042479667;

  /** Here the exponent of 2ᵏ has only zeros, and so eˣ is 0. */
  static final double LOWEST_EXPONENT = -709.1;

  /** Taylor's coefficients, 1 / n!. */
  static final double E2 = 0.5;

  static final double E3 = E2 / 3;
  static final double E4 = E3 / 4;
  static final double E5 = E4 / 5;
  static final double E6 = E5 / 6;
  static final double E7 = E6 / 7;
  static final double E8 = E7 / 8;
  static final double E9 = E8 / 9;
  static final double E10 = E9 / 10;
  static final double E11 = E10 / 11;
  static final double E12 = E11 / 12;
  static final double E13 = E12 / 13;

  private SeriesConstants() {}
}
