// A plan that is being edited: its districts, its history, and the districts that are locked.

export class Draft {
  /** The indices of the districts that neither a brush nor a further search may change. */
  locked = new Set();
  /** Each step maps the units that it moved to the district that they had before. */
  #done = [];
  #undone = [];
  #stroke = new Map();
  #sizes;
  #savedStep;

  /** `plan` is a loaded plan. */
  constructor({ id, title, labels, colours, districts }) {
    this.originId = id;
    this.origin = title;
    this.labels = labels;
    this.colours = colours;
    this.districts = districts.slice();
    this.#sizes = new Int32Array(labels.length);
    for (const district of districts) this.#sizes[district]++;
  }

  get canUndo() {
    return this.#done.length > 0;
  }

  get canRedo() {
    return this.#undone.length > 0;
  }

  get isUnsaved() {
    return this.#done.at(-1) !== this.#savedStep;
  }

  markSaved() {
    this.#savedStep = this.#done.at(-1);
  }

  /** Move units as part of the current stroke. Returns why some stayed, if any did. */
  paint(units, district) {
    let refusal = null;
    for (const unit of units) {
      const from = this.districts[unit];
      if (from === district) continue;
      const locked = [district, from].find((each) => this.locked.has(each));
      if (locked !== undefined) refusal = `District ${this.labels[locked]} is locked.`;
      else if (this.#sizes[from] === 1) refusal = `District ${this.labels[from]} needs one unit.`;
      else {
        if (!this.#stroke.has(unit)) this.#stroke.set(unit, from);
        this.#move(unit, district);
      }
    }
    return refusal;
  }

  /** End the stroke, which is then one step to undo. */
  lift() {
    if (this.#stroke.size === 0) return;
    this.#done.push(this.#stroke);
    this.#undone = [];
    this.#stroke = new Map();
  }

  undo() {
    this.lift();
    if (this.canUndo) this.#undone.push(this.#reverse(this.#done.pop()));
  }

  redo() {
    if (this.canRedo) this.#done.push(this.#reverse(this.#undone.pop()));
  }

  /** Apply a step, and turn it into its own opposite. */
  #reverse(step) {
    for (const [unit, district] of step) {
      step.set(unit, this.districts[unit]);
      this.#move(unit, district);
    }
    return step;
  }

  #move(unit, district) {
    this.#sizes[this.districts[unit]]--;
    this.#sizes[district]++;
    this.districts[unit] = district;
  }
}

/** The units of a district's smallest piece. */
export function smallestPiece(districts, district, edges) {
  const leaders = Int32Array.from(districts.keys());
  const leaderOf = (unit) => {
    for (; leaders[unit] !== unit; unit = leaders[unit]) leaders[unit] = leaders[leaders[unit]];
    return unit;
  };
  for (let at = 0; at < edges.length; at += 2) {
    if (districts[edges[at]] !== district || districts[edges[at + 1]] !== district) continue;
    leaders[leaderOf(edges[at])] = leaderOf(edges[at + 1]);
  }
  const pieces = new Map();
  districts.forEach((each, unit) => {
    if (each !== district) return;
    const leader = leaderOf(unit);
    if (!pieces.has(leader)) pieces.set(leader, []);
    pieces.get(leader).push(unit);
  });
  return [...pieces.values()].reduce((one, other) => (other.length < one.length ? other : one));
}
