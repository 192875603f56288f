// Fetching the plans that the reader picks, without falling behind when they pick quickly.

import { colourDistricts } from "../../map/colours.js";
import { decodeUnits } from "../../map/units.js";
import { inflate } from "../../packed.js";
import { findMoved } from "./matching.js";

// Bounds the cache by its assignments' total length.
const CACHED_UNITS = 10_000_000;

export class PlanLoader {
  /** @type {FrontierState} */
  #state;
  #source;
  #units = null;
  #plans = new Map();
  #columns = new Map();
  #loads = 0;

  constructor(state, source) {
    this.#state = state;
    this.#source = source;
    // The outlines are by far the most to fetch, so they start at once.
    this.units().catch(() => {});
  }

  units() {
    this.#units ??= this.#source.outlines().then(decodeUnits, (error) => {
      this.#units = null;
      throw error;
    });
    return this.#units;
  }

  /** A column as "numbers", {numbers}, or as "regions", {names, of_unit}. */
  column(name, kind) {
    return once(this.#columns, `${kind} ${name}`, () => this.#source.column(name, kind));
  }

  /** The plan with all that job_view.py says of it, its `districts` unpacked and its `colours`. */
  async load(plan) {
    if (!plan || plan.districts) return plan;
    const { options } = this.#state;
    const key = JSON.stringify([plan.id, plan.version, options]);
    return { ...(await once(this.#plans, key, () => this.#fetch(plan.query, options))), ...plan };
  }

  /** A `saved` plan or a `column` of the map, scored as one of the reader's own. */
  async loadOwn(query) {
    const view = await this.#source.plan(query, {});
    return {
      id: query.saved ? `saved-${query.saved}` : `own-${query.column}`,
      title: view.name,
      query,
      isOwn: true,
      // A column may have been replaced since it was last loaded.
      version: query.saved ? 0 : ++this.#loads,
      partition: view.id,
      locks: view.locked.map((district) => view.labels[district]),
      scores: this.scoresOf(view),
    };
  }

  scoresOf({ values }) {
    return Object.fromEntries(
      this.#state.objectives.map(({ name, place }) => [name, values[place]]),
    );
  }

  /** Whenever the choice changes, load it and have the state show it. */
  follow(panel) {
    const state = this.#state;
    const describe = (plan) => plan && [plan.id, plan.title, plan.version];
    const wanted = () =>
      JSON.stringify([describe(state.selected), describe(state.compared), state.options]);
    let shown = null;
    let busy = false;
    let isReverted = false;
    // One load at a time: the plans picked meanwhile are skipped, but for the last.
    const catchUp = async () => {
      if (busy || wanted() === shown) return;
      const loading = wanted();
      busy = true;
      panel.showLoading();
      try {
        await this.#show([state.selected, state.compared]);
        shown = loading;
        if (!isReverted) panel.showFailure(null);
        isReverted = false;
      } catch (error) {
        shown = null;
        // A plan that a running search has just improved on is gone; the next update replaces it.
        const overtaken = error.status === 404 && this.#source.isRunning;
        if (wanted() === loading && !overtaken) {
          const { selected, compared, options } = state;
          state.revert();
          isReverted = wanted() !== loading;
          panel.showFailure(error, () => {
            state.setOptions(options);
            state.select(state.find(selected.id) ?? state.selected);
            state.compare(state.find(compared?.id));
          });
        }
      }
      busy = false;
      if (wanted() !== loading) catchUp();
    };
    state.subscribe(catchUp);
  }

  async #show(choice) {
    const { numbering } = this.#state.options;
    const [units, plan, other] = await Promise.all([
      this.units(),
      ...choice.map((each) => this.load(each)),
    ]);
    const moved = other && findMoved(plan, other, units.population);
    this.#state.show({ plan, other, moved, units, numbering });
  }

  async #fetch(query, options) {
    const [view, units] = await Promise.all([this.#source.plan(query, options), this.units()]);
    if (this.#plans.size * units.ids.length > CACHED_UNITS) this.#plans.clear();
    const districts = new Int16Array(await inflate(view.districts).arrayBuffer());
    const colours = colourDistricts(units.edges, districts, view.labels.length);
    return { ...view, partition: view.id, districts, colours };
  }
}

/** Share one promise among all who ask, unless it fails. */
function once(promises, key, make) {
  if (!promises.has(key)) {
    promises.set(key, make());
    promises.get(key).catch(() => promises.delete(key));
  }
  return promises.get(key);
}

/** The districts' indices in the order of their labels. Text labels are in order as they come. */
export function inLabelOrder(labels) {
  const order = [...labels.keys()];
  return labels.every(Number.isInteger) ? order.sort((a, b) => labels[a] - labels[b]) : order;
}
