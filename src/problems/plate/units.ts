/**
 * What one of the method's units is in the user's. The method measures lengths by the plate's extent L and rigidity by
 * a typical D, and leaves deflections as they are.
 */
export interface Units {
  length: number;
  rigidity: number;
  /** D/L²: of a point force, a moment per length, a point spring, a shear stiffness and a membrane force. */
  force: number;
  /** D/L³: of a force per length and an edge spring. */
  lineForce: number;
  /** D/L⁴: of a pressure and a foundation modulus. */
  pressure: number;
}

export function unitsOf(length: number, rigidity: number): Units {
  return {
    length,
    rigidity,
    force: rigidity / length ** 2,
    lineForce: rigidity / length ** 3,
    pressure: rigidity / length ** 4,
  };
}
