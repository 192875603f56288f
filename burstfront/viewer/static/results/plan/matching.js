// Which units moved between two plans.

// Lets the number of units decide where people do not, as between districts of empty blocks.
const UNIT_WEIGHT = 1e-6;

/**
 * Mark the units that change district. Labels may be arbitrary, so districts are first paired so
 * that as many people as possible stay.
 */
export function findMoved(plan, other, population) {
  const count = Math.max(plan.labels.length, other.labels.length);
  const shared = Array.from({ length: count }, () => new Float64Array(count));
  plan.districts.forEach((district, unit) => {
    shared[district][other.districts[unit]] += population[unit] + UNIT_WEIGHT;
  });
  const partner = bestPairing(shared);
  return Uint8Array.from(plan.districts, (district, unit) =>
    Number(partner[other.districts[unit]] !== district),
  );
}

/** The Hungarian method: for each column its row, so that the sum of `gain[row][column]` is greatest. */
function bestPairing(gain) {
  const count = gain.length;
  // The extra column is where each new row's search for a free column begins.
  const rowOf = new Int32Array(count + 1).fill(-1);
  const prices = { rows: new Float64Array(count), columns: new Float64Array(count + 1) };
  for (let row = 0; row < count; row++) {
    rowOf[count] = row;
    const { free, cameFrom } = findFreeColumn(gain, rowOf, prices);
    for (let column = free; column !== count; column = cameFrom[column]) {
      rowOf[column] = rowOf[cameFrom[column]];
    }
  }
  return rowOf;
}

function findFreeColumn(gain, rowOf, prices) {
  const count = gain.length;
  const slack = new Float64Array(count + 1).fill(Infinity);
  const cameFrom = new Int32Array(count);
  const reached = new Uint8Array(count + 1);
  let current = count;
  while (rowOf[current] !== -1) {
    reached[current] = 1;
    const row = rowOf[current];
    let next = -1;
    for (let column = 0; column < count; column++) {
      if (reached[column]) continue;
      const cost = -gain[row][column] - prices.rows[row] - prices.columns[column];
      if (cost < slack[column]) [slack[column], cameFrom[column]] = [cost, current];
      if (next === -1 || slack[column] < slack[next]) next = column;
    }
    const change = slack[next];
    reached.forEach((isReached, column) => {
      if (isReached) {
        prices.rows[rowOf[column]] += change;
        prices.columns[column] -= change;
      } else {
        slack[column] -= change;
      }
    });
    current = next;
  }
  return { free: current, cameFrom };
}
