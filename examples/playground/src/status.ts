import type { Report } from 'nabla4';
import { formatNumber, html } from './dom';

export function describeSolve({ errorEstimate, unknowns }: Report, milliseconds: number): string {
  const estimate =
    errorEstimate === undefined ? 'No error estimate' : `Error estimate ${formatNumber(errorEstimate, 2)}`;
  return `${estimate}, with ${unknowns} unknowns, in ${Math.ceil(milliseconds)} ms.`;
}

export const warningList = ({ warnings }: Report): HTMLElement =>
  html('ul', { class: 'warnings' }, ...warnings.map((warning) => html('li', {}, warning)));
