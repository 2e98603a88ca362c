// Rings of Stokeslets above a wall.
export { wallRings } from './rings';
