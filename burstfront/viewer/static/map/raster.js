// Which unit each pixel shows. Once that is known, painting a plan costs the same for any number
// of units, and district borders need no topology. The canvas cannot do this itself: it blends
// the colours along every edge.

export const NO_UNIT = -1;

/** `view` maps the grid to pixels: pixel = grid * scale + (x, y). */
export function rasterize(shapes, view, width, height) {
  const raster = { units: new Int32Array(width * height).fill(NO_UNIT), width, height };
  const crossings = new Crossings(height);
  const { boxes } = shapes;
  const columnPast = (at) => pixelPast(boxes[at] * view.scale + view.x, width);
  const rowPast = (at) => pixelPast(boxes[at] * view.scale + view.y, height);
  for (let unit = 0; unit < shapes.count; unit++) {
    const top = rowPast(4 * unit + 1);
    const bottom = rowPast(4 * unit + 3);
    // Most units cover no pixel when they are small, and when the view is zoomed in.
    if (top === bottom || columnPast(4 * unit) === columnPast(4 * unit + 2)) continue;
    findCrossings(shapes, unit, view, raster, crossings);
    for (let row = top; row < bottom; row++) fillRow(raster, row, crossings, unit);
  }
  closeSlivers(raster);
  return { ...raster, ...findSeams(raster) };
}

/** The view that fits the whole map, less a margin, into so many pixels. */
export function fitting(shapes, width, height, margin) {
  const scale = Math.min(
    (width - 2 * margin) / shapes.width,
    (height - 2 * margin) / shapes.height,
  );
  return { scale, x: (width - shapes.width * scale) / 2, y: (height - shapes.height * scale) / 2 };
}

/** For each row, the columns at which one unit's rings cross its middle. */
class Crossings {
  constructor(height) {
    this.counts = new Int32Array(height);
    this.columns = Array.from({ length: height }, () => []);
  }

  add(row, column) {
    this.columns[row][this.counts[row]++] = column;
  }

  /** A row's columns in order, of which only the first `counts[row]` are this unit's. */
  sorted(row) {
    const columns = this.columns[row];
    if (this.counts[row] > 2) return columns.slice(0, this.counts[row]).sort((a, b) => a - b);
    if (columns[0] > columns[1]) [columns[0], columns[1]] = [columns[1], columns[0]];
    return columns;
  }
}

/** The first of `count` rows or columns whose middle lies past `at`. Math.round is far slower. */
function pixelPast(at, count) {
  return at < 0 ? 0 : at > count ? count : (at + 0.5) | 0;
}

function findCrossings({ points, firstRing, firstPoint }, unit, view, raster, crossings) {
  const { scale, x, y } = view;
  for (let ring = firstRing[unit]; ring < firstRing[unit + 1]; ring++) {
    let last = pixelPast(points[2 * firstPoint[ring] + 1] * scale + y, raster.height);
    for (let point = firstPoint[ring] + 1; point < firstPoint[ring + 1]; point++) {
      const next = pixelPast(points[2 * point + 1] * scale + y, raster.height);
      if (next === last) continue;
      // Always downwards, so that both units of a shared edge round it alike.
      const upper = 2 * (last < next ? point - 1 : point);
      const lower = 2 * (last < next ? point : point - 1);
      const upperX = points[upper] * scale + x;
      const upperY = points[upper + 1] * scale + y;
      const slope = (points[lower] - points[upper]) / (points[lower + 1] - points[upper + 1]);
      for (let row = Math.min(last, next); row < Math.max(last, next); row++) {
        crossings.add(row, pixelPast(upperX + (row + 0.5 - upperY) * slope, raster.width));
      }
      last = next;
    }
  }
}

/** Fill between each pair of the row's crossings, and forget them. */
function fillRow({ units, width }, row, crossings, unit) {
  const columns = crossings.sorted(row);
  for (let pair = 0; pair < crossings.counts[row]; pair += 2) {
    const end = row * width + columns[pair + 1];
    for (let pixel = row * width + columns[pair]; pixel < end; pixel++) units[pixel] = unit;
  }
  crossings.counts[row] = 0;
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
  const seams = new Int32Array(units.length);
  let count = 0;
  let covered = 0;
  for (let row = 1; row < height - 1; row++) {
    for (let pixel = row * width + 1; pixel < (row + 1) * width - 1; pixel++) {
      const unit = units[pixel];
      if (unit !== NO_UNIT) covered++;
      if (unit !== units[pixel + 1] || unit !== units[pixel + width]) seams[count++] = pixel;
    }
  }
  return { seams: seams.slice(0, count), seamShare: count / Math.max(covered, 1) };
}
