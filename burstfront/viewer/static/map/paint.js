// Painting a plan over a raster of units.

import { NO_UNIT } from "./raster.js";

const INK = [24, 38, 52];
export const REGION_INK = [74, 28, 112];
const OUTLINE_INK = [196, 40, 28];
export const WHITE = [255, 255, 255];
const FADING = 0.72;
const STRIPE_PIXELS = 9;
const DASH = 5;

/**
 * `districts` gives each unit's district and `colours` each district's colour. The rest is optional:
 * `shading` {classes, colours} fills the units instead; `marked` units are striped and the others
 * fade; `regions` {of_unit} get borders; `outlined` is one unit to stand out.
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
  // Unit lines fade away as they crowd, and come back when the reader zooms in.
  const lines = shades(0.24 * Math.max(0, 1 - raster.seamShare / 0.3));
  for (const pixel of raster.seams) pixels[pixel] = lines[raster.units[pixel] + 1];
  if (regions) paintBorders(pixels, raster, (unit) => regions.of_unit[unit], REGION_INK, 2, DASH);
  paintBorders(pixels, raster, (unit) => districts[unit], INK, regions || shading ? 3 : 2);
  if (outlined >= 0) {
    paintBorders(pixels, raster, (unit) => (unit === outlined ? 0 : NO_UNIT), OUTLINE_INK, 5);
  }
}

// In the shade tables, entry 0 is transparent and serves NO_UNIT.
function paintFills(pixels, { units }, shades) {
  for (let pixel = 0; pixel < units.length; pixel++) pixels[pixel] = shades[units[pixel] + 1];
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

/** Draw where `groupOf(unit)` changes. A dashed line leaves out every third band of the picture. */
function paintBorders(pixels, { units, seams, width }, groupOf, colour, thickness, dash = 0) {
  const ink = pack(colour);
  const groupAt = (pixel) => (units[pixel] === NO_UNIT ? NO_UNIT : groupOf(units[pixel]));
  const corner = Math.floor((thickness - 1) / 2) * (width + 1);
  for (const pixel of seams) {
    const group = groupAt(pixel);
    if (group === groupAt(pixel + 1) && group === groupAt(pixel + width)) continue;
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
