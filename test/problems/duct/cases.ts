// The example of Jeppson (1972), in feet and seconds: the total head is 10.5.
export const channel = { width: 10, depth: 10, speed: Math.sqrt(32.2), top: { gravity: 32.2 } };
export const strut = (halfThickness) => ({ length: 6.4, halfThickness: `${halfThickness}*(1 - (x/3.2)^2)` });
