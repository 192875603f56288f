// A plan that is being edited: its districts, its history, and the districts that are locked.

export class Draft {
  /** @type {Set<number>} The indices of the districts that no brush, undo or search may change. */
  locked;
  /** The last saved plan that was made of this draft, as the service describes it. */
  saved = null;
  /** Each step maps the units that it moved to the district that they had before. */
  #done = [];
  #undone = [];
  #stroke = new Map();
  #sizes;
  #kept;

  /** `plan` is a loaded plan, and `parent` the id of the saved plan that it comes from. */
  constructor({ id, title, labels, members, locked, colours, districts }, parent = null) {
    this.originId = id;
    this.origin = title;
    this.parent = parent;
    this.labels = labels;
    this.members = members;
    this.locked = new Set(locked);
    this.colours = colours;
    this.districts = districts.slice();
    this.#sizes = new Int32Array(labels.length);
    for (const district of districts) this.#sizes[district]++;
    this.#kept = this.snapshot();
  }

  get canUndo() {
    return this.#done.length > 0;
  }

  get canRedo() {
    return this.#undone.length > 0;
  }

  get isUnsaved() {
    const { districts, locked } = this.#kept;
    return (
      locked.length !== this.locked.size ||
      locked.some((district) => !this.locked.has(district)) ||
      districts.some((district, unit) => district !== this.districts[unit])
    );
  }

  /** The plan as it is now. Painting may go on while a snapshot is being saved. */
  snapshot() {
    const { labels, members } = this;
    return { labels, members, locked: [...this.locked], districts: this.districts.slice() };
  }

  markSaved(snapshot, saved) {
    this.#kept = snapshot;
    this.saved = saved;
    this.parent = saved.id;
  }

  toggleLock(district) {
    if (!this.locked.delete(district)) this.locked.add(district);
  }

  /** Move units as part of the current stroke. Returns why some stayed, if any did. */
  paint(units, district) {
    let refusal = null;
    for (const unit of units) {
      const from = this.districts[unit];
      if (from === district) continue;
      const lock = this.#lockOn([district, from]);
      if (lock) refusal = lock;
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

  /** Returns why not, if it is refused. So does `redo`. */
  undo() {
    this.lift();
    return this.#reverseLast(this.#done, this.#undone);
  }

  redo() {
    this.lift();
    return this.#reverseLast(this.#undone, this.#done);
  }

  /** Apply the last of `steps`, and add its opposite to `opposites`. */
  #reverseLast(steps, opposites) {
    const step = steps.at(-1);
    if (!step) return null;
    const touched = [...step].flatMap(([unit, district]) => [district, this.districts[unit]]);
    const lock = this.#lockOn(touched);
    if (lock) return `${lock} Unlock it to undo or redo a stroke that changed it.`;
    for (const [unit, district] of step) {
      step.set(unit, this.districts[unit]);
      this.#move(unit, district);
    }
    opposites.push(steps.pop());
    return null;
  }

  #lockOn(districts) {
    const locked = districts.find((each) => this.locked.has(each));
    return locked === undefined ? null : `District ${this.labels[locked]} is locked.`;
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
