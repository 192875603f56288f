// Which unit each pixel shows. Once that is known, painting a plan costs the same for any number
// of units, and district borders need no topology. The canvas cannot do this itself: it blends
// the colours along every edge.

export const NO_UNIT = -1;

/** `view` maps the grid to pixels: pixel = grid * scale + (x, y). */
export function rasterize(shapes, view, width, height) {
  const raster = { units: new Int32Array(width * height).fill(NO_UNIT), width, height };
  const crossings = Array.from({ length: height }, () => []);
  for (let unit = 0; unit < shapes.count; unit++) {
    if (!coversAPixel(shapes.boxes, 4 * unit, view, width, height)) continue;
    const [top, bottom] = findCrossings(shapes, unit, view, crossings);
    for (let row = top; row < bottom; row++) fillRow(raster, row, crossings[row], unit);
  }
  closeSlivers(raster);
  return { ...raster, ...findSeams(raster) };
}

/** False for most units when they are smaller than a pixel, and when the view is zoomed in. */
function coversAPixel(boxes, at, { scale, x, y }, width, height) {
  const left = Math.max(0, Math.round(boxes[at] * scale + x));
  const top = Math.max(0, Math.round(boxes[at + 1] * scale + y));
  return (
    left < Math.min(width, Math.round(boxes[at + 2] * scale + x)) &&
    top < Math.min(height, Math.round(boxes[at + 3] * scale + y))
  );
}

/** The view that fits the whole map, less a margin, into so many pixels. */
export function fitting(shapes, width, height, margin) {
  const scale = Math.min(
    (width - 2 * margin) / shapes.width,
    (height - 2 * margin) / shapes.height,
  );
  return { scale, x: (width - shapes.width * scale) / 2, y: (height - shapes.height * scale) / 2 };
}

/** Note where a unit's rings cross the middle of each row; return the span of those rows. */
function findCrossings({ points, firstRing, firstPoint }, unit, { scale, x, y }, crossings) {
  let [top, bottom] = [crossings.length, 0];
  for (let ring = firstRing[unit]; ring < firstRing[unit + 1]; ring++) {
    for (let point = firstPoint[ring] + 1; point < firstPoint[ring + 1]; point++) {
      // Always downwards, so that both units of a shared edge round it alike.
      const descends = points[2 * point - 1] < points[2 * point + 1];
      const upper = 2 * (descends ? point - 1 : point);
      const lower = 2 * (descends ? point : point - 1);
      const upperY = points[upper + 1] * scale + y;
      const from = Math.max(0, Math.round(upperY));
      const to = Math.min(crossings.length, Math.round(points[lower + 1] * scale + y));
      if (from >= to) continue;
      const upperX = points[upper] * scale + x;
      const slope = (points[lower] - points[upper]) / (points[lower + 1] - points[upper + 1]);
      for (let row = from; row < to; row++) {
        crossings[row].push(Math.round(upperX + (row + 0.5 - upperY) * slope));
      }
      top = Math.min(top, from);
      bottom = Math.max(bottom, to);
    }
  }
  return [top, bottom];
}

function fillRow({ units, width }, row, columns, unit) {
  if (columns.length > 2) columns.sort((a, b) => a - b);
  while (columns.length > 0) {
    const one = columns.pop();
    const other = columns.pop();
    const from = Math.max(0, Math.min(one, other));
    const to = Math.min(width, Math.max(one, other));
    if (from < to) units.fill(unit, row * width + from, row * width + to);
  }
}

/** Gaps one pixel wide would otherwise be outlined, and speckle the districts. */
function closeSlivers({ units, width }) {
  for (let pixel = width; pixel < units.length - width; pixel++) {
    if (units[pixel] !== NO_UNIT) continue;
    if (units[pixel - 1] !== NO_UNIT && units[pixel + 1] !== NO_UNIT) {
      units[pixel] = units[pixel - 1];
    } else if (units[pixel - width] !== NO_UNIT && units[pixel + width] !== NO_UNIT) {
      units[pixel] = units[pixel - width];
    }
  }
}

/** Seams are the pixels whose unit is not that of the pixel to the right or below. */
function findSeams({ units, width, height }) {
  const seams = [];
  let covered = 0;
  for (let row = 1; row < height - 1; row++) {
    for (let pixel = row * width + 1; pixel < (row + 1) * width - 1; pixel++) {
      const unit = units[pixel];
      if (unit !== NO_UNIT) covered++;
      if (unit !== units[pixel + 1] || unit !== units[pixel + width]) seams.push(pixel);
    }
  }
  return { seams: Int32Array.from(seams), seamShare: seams.length / Math.max(covered, 1) };
}
