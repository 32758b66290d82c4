/** A Gaussian of unit width at half height is exp(-FOUR_LN2 x²). */
export const FOUR_LN2 = 4 * Math.LN2;
