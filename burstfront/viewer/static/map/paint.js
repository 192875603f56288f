// Painting a plan over a raster of units.

import { NO_UNIT } from "./raster.js";

const INK = [24, 38, 52];
/** @type {[number, number, number]} */
export const REGION_INK = [74, 28, 112];
const OUTLINE_INK = [196, 40, 28];
export const WHITE = [255, 255, 255];
const FADING = 0.72;
const STRIPE_PIXELS = 9;
const DOT_PIXELS = 14;
const DASH = 5;

/**
 * `districts` gives each unit's district and `colours` each district's colour. The rest is optional:
 * `shading` {classes, colours} fills the units instead; `marked` units are striped and the others
 * fade; `locked` districts are dotted; `regions` {of_unit} get borders; the `outlined` units stand out as one area.
 */
export function paintPlan(image, raster, picture) {
  const { districts, shading, marked, regions, outlined } = picture;
  const pixels = new Uint32Array(image.data.buffer);
  const { classes, colours } = shading ?? { classes: districts, colours: picture.colours };
  const plain = colours.map((colour) => (marked ? mix(colour, WHITE, FADING) : colour));
  const shades = (darkening) => {
    const darken = (colour) => pack(mix(colour, INK, darkening));
    const [usual, special] = [plain.map(darken), colours.map(darken)];
    const byUnit = new Uint32Array(classes.length + 1);
    for (let unit = 0; unit < classes.length; unit++) {
      byUnit[unit + 1] = (marked?.[unit] ? special : usual)[classes[unit]];
    }
    return byUnit;
  };
  paintFills(pixels, raster, shades(0));
  if (marked) paintStripes(pixels, raster, marked, shades(0.4));
  if (picture.locked?.length) paintDots(pixels, raster, picture, shades(0.6));
  // Unit lines fade away as they crowd, and come back when the reader zooms in.
  const darkening = 0.24 * (1 - raster.seamShare / 0.3);
  if (darkening > 0) paintSeams(pixels, raster, shades(darkening));
  if (regions) paintBorders(pixels, raster, regions.of_unit, REGION_INK, 2, DASH);
  paintBorders(pixels, raster, districts, INK, regions || shading ? 3 : 2);
  if (outlined) {
    const alone = new Int16Array(districts.length).fill(NO_UNIT);
    for (const unit of outlined) alone[unit] = 0;
    paintBorders(pixels, raster, alone, OUTLINE_INK, 5);
  }
}

// In the shade tables, entry 0 is transparent and serves NO_UNIT.
function paintFills(pixels, { units }, shades) {
  for (let pixel = 0; pixel < units.length; pixel++) pixels[pixel] = shades[units[pixel] + 1];
}

function paintSeams(pixels, { units, seams }, shades) {
  for (const pixel of seams) pixels[pixel] = shades[units[pixel] + 1];
}

function paintStripes(pixels, { units, width, height }, marked, shades) {
  for (let row = 0; row < height; row++) {
    const first = row * width + STRIPE_PIXELS - (row % STRIPE_PIXELS);
    for (let pixel = first; pixel < (row + 1) * width - 1; pixel += STRIPE_PIXELS) {
      for (let at = pixel; at <= pixel + 1; at++) {
        if (units[at] !== NO_UNIT && marked[units[at]]) pixels[at] = shades[units[at] + 1];
      }
    }
  }
}

function paintDots(pixels, { units, width, height }, { districts, locked }, shades) {
  const dotted = new Set(locked);
  const dot = [0, 1, 2].flatMap((row) => [0, 1, 2].map((column) => row * width + column));
  for (let row = 0; row < height - 2; row += DOT_PIXELS) {
    const shift = (row / 2) % DOT_PIXELS;
    for (let column = shift; column < width - 2; column += DOT_PIXELS) {
      for (const offset of dot) {
        const at = row * width + column + offset;
        if (dotted.has(districts[units[at]])) pixels[at] = shades[units[at] + 1];
      }
    }
  }
}

/** Draw where the units' `groups` change. A dashed line leaves out every third band of the picture. */
function paintBorders(pixels, { units, seams, width }, groups, colour, thickness, dash = 0) {
  const ink = pack(colour);
  const byUnit = new Int32Array(groups.length + 1).fill(NO_UNIT, 0, 1);
  byUnit.set(groups, 1);
  const corner = Math.floor((thickness - 1) / 2) * (width + 1);
  for (let seam = 0; seam < seams.length; seam++) {
    const pixel = seams[seam];
    const own = byUnit[units[pixel] + 1];
    if (own === byUnit[units[pixel + 1] + 1] && own === byUnit[units[pixel + width] + 1]) continue;
    if (dash && Math.floor(((pixel % width) + pixel / width) / dash) % 3 === 0) continue;
    for (let row = 0; row < thickness; row++) {
      const first = pixel - corner + row * width;
      for (let at = first; at < first + thickness; at++) pixels[at] = ink;
    }
  }
}

export function mix(colour, other, share) {
  return colour.map((channel, index) => channel + (other[index] - channel) * share);
}

function pack(colour) {
  return new Uint32Array(Uint8ClampedArray.of(...colour, 255).buffer)[0];
}
