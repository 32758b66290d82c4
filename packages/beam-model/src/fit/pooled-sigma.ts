/** A usual size is known to about 40 %, which is what three measurements would give. */
const USUAL_FREEDOM = 3;

/** The sigma of something whose usual size is known, from a sum of its squares with so many degrees of freedom. */
export const pooledSigma = (usual: number, squares: number, freedom: number): number =>
  Math.sqrt((USUAL_FREEDOM * usual ** 2 + squares) / (USUAL_FREEDOM + freedom));
