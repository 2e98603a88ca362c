export const drop = (reynolds: number, weber: number, viscosityRatio = 0, densityRatio = 0) => ({
  reynolds,
  weber,
  viscosityRatio,
  densityRatio,
});
