export type { PlotOptions } from './plot/plot-svg';
export { plotSvg } from './plot/plot-svg';
