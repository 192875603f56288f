// What the reader is looking at. Every part of the page draws itself from this.

import { closestPlan, isWithin, Measure } from "./measure.js";

export class FrontierState {
  /**
   * The frontier's plans, the starting plans, and the reader's own: edited, or of the map.
   * @type {Plan[]}
   */
  plans = [];
  /** @type {Plan[]} */
  starts = [];
  /** @type {Plan[]} */
  own = [];
  /** @type {{scores: Scores}[]} Ordinary plans, of which only the scores are known. */
  samples = [];
  /** @type {Plan[]} */
  shortlist = [];
  /** @type {Plan[]} The plans that the sliders let through. */
  visible = [];
  /** @type {Plan} */
  selected = null;
  /** @type {Plan} */
  compared = null;
  /** @type {Plan} The starting plan that others are measured against. */
  start = null;
  /** The ids of the pinned plans. */
  pins = new Set();
  /** Which of the reader's choices are no longer on the frontier: "plan", "compare" or "pins". */
  departed = new Set();
  /** The id of the chosen plan that is gone. */
  departedPlan = null;
  /** For each objective that is narrowed, the highest cost allowed. */
  limits = new Map();
  onlyImproving = false;
  /** What a loaded plan depends on: its `numbering`, and a column of `regions` to find splits in. */
  options = {};
  /** @type {Shown} The selected and the compared plan once they are loaded: see plan/loader.js. */
  shown = null;
  /** The job's request. */
  request = null;
  /** @type {Plan[]} The starts that are the whole frontier of an earlier job. */
  earlier = [];
  #listeners = { plans: [], choice: [], shown: [] };
  #hasChosen = false;

  /** `overview` is the source's account of the job's criteria, columns and starts. */
  constructor(overview) {
    this.overview = overview;
    /** @type {Measure[]} */
    this.criteria = overview.criteria.map((each, place) => new Measure(each, place));
    this.objectives = this.criteria.filter(({ role }) => role === "objective");
    /** The objectives on the chart's horizontal and vertical axes. */
    this.axes = this.objectives.slice(0, 2);
    /** Each has its `measure`, its `min` and `max`, and its `name` among a plan's `measures`. */
    this.constraints = this.criteria
      .filter(({ role }) => role === "constraint")
      .map((measure, index) => ({ measure, ...overview.constraints[index] }));
  }

  /** The earlier job's plans that meet this job's constraints. */
  get validEarlier() {
    const meets = (plan) =>
      this.constraints.every((each) => isWithin(plan.measures[each.name], each));
    return this.earlier.filter(meets);
  }

  get everyPlan() {
    return [...this.plans, ...this.starts, ...this.own];
  }

  get pinned() {
    return [...this.pins].map((id) => this.find(id)).filter(Boolean);
  }

  /** @returns {Choice} The plans that the reader picked, if they did. */
  get choice() {
    const plan = this.#hasChosen ? this.selected.id : null;
    return { plan, compare: this.compared?.id, pins: [...this.pins] };
  }

  /** Hear of every change. */
  subscribe(listener) {
    this.#listeners.choice.push(listener);
  }

  /** Hear of every change but a mere move of the selection, which has to be quick. */
  subscribeToPlans(listener) {
    this.#listeners.plans.push(listener);
  }

  /** @param {(shown: Shown) => void} listener Hears when the selected plan has been loaded. */
  subscribeToShown(listener) {
    this.#listeners.shown.push(listener);
  }

  notify(listeners = [...this.#listeners.plans, ...this.#listeners.choice]) {
    if (this.selected) for (const listener of listeners) listener();
  }

  show(shown) {
    this.shown = shown;
    for (const listener of this.#listeners.shown) listener(shown);
  }

  /** Take a newer frontier, keeping the reader's choice where its plans are still on it. */
  load(frontier, shortlist, choice = this.choice) {
    this.frontier = frontier;
    this.plans = frontier.plans.map((plan, index) => ({
      ...plan,
      query: { plan: plan.id },
      title: `Plan ${index + 1}`,
    }));
    this.starts = frontier.starts.map(({ dominated_by, beaten_by, ...start }, index) => ({
      ...start,
      id: `start-${index + 1}`,
      query: { start: index },
      title: this.overview.starts[index],
      isStart: true,
      dominatedBy: new Set(dominated_by),
      isEverTied: beaten_by.length < dominated_by.length,
    }));
    this.shortlist = shortlist.map((id) => this.find(id)).filter(Boolean);
    this.earlier = this.starts.slice(this.overview.first_earlier_start ?? Infinity);
    // The first of an earlier frontier is only an extreme, and may lie outside this job's limits.
    const hasOnlyEarlier = this.earlier.length === this.starts.length;
    const usual = hasOnlyEarlier ? closestPlan(this.objectives, this.validEarlier, null) : null;
    this.start = this.find(this.start?.id) ?? usual ?? this.starts[0] ?? null;
    this.#take(choice);
  }

  /** @param {Choice} choice Another link was opened, so what was said of the last no longer holds. */
  choose(choice) {
    this.departed.clear();
    this.options = { ...this.options, numbering: choice.numbering };
    this.#take(choice);
  }

  /** The choice could not be loaded: go back to what is shown, so that the whole page agrees. */
  revert() {
    const { plan, other, numbering } = this.shown ?? {};
    if (!this.find(plan?.id)) return;
    this.selected = this.find(plan.id);
    this.compared = this.find(other?.id);
    this.options = { ...this.options, numbering };
    this.notify(this.#listeners.choice);
  }

  /** @param {Choice} choice Plans that are gone are noted as departed. */
  #take({ plan, compare, pins }) {
    if (plan && !this.find(plan) && !this.departed.has("plan")) this.departedPlan = plan;
    const previous = this.#hasChosen ? this.selected : null;
    for (const [part, ids] of Object.entries({ plan: [plan], compare: [compare], pins })) {
      if (ids.some((id) => id && !this.find(id))) this.departed.add(part);
    }
    this.pins = new Set(pins.filter((id) => this.find(id)));
    this.compared = this.find(compare);
    this.selected = this.find(plan);
    this.#hasChosen = this.selected !== null || previous !== null;
    this.#narrow(previous);
  }

  find(id) {
    const named = (plans) => plans.find((plan) => plan.id === id);
    return named(this.own) ?? named(this.starts) ?? named(this.plans) ?? null;
  }

  select(plan) {
    if (plan === this.compared) this.compared = this.selected;
    this.selected = plan;
    this.#noteChoice(plan);
  }

  compare(plan) {
    this.compared = plan === this.selected ? null : plan;
    this.#noteChoice(plan);
  }

  togglePin(plan) {
    if (!this.pins.delete(plan.id)) this.pins.add(plan.id);
    this.notify();
  }

  /** Add a plan of the reader's own, or replace the one with its id. */
  putOwn(plan) {
    this.own = [...this.own.filter(({ id }) => id !== plan.id), plan];
    if (this.selected?.id === plan.id) this.selected = plan;
    if (this.compared?.id === plan.id) this.compared = plan;
    this.notify();
  }

  dropOwn(id) {
    this.own = this.own.filter((plan) => plan.id !== id);
    this.pins.delete(id);
    if (this.compared?.id === id) this.compared = null;
    this.#narrow(this.selected);
  }

  /** Move the selection along `order`, stopping at its ends and passing over the compared plan. */
  step(count, order = this.visible) {
    const plans = order.filter((plan) => plan !== this.compared);
    const index = Math.max(0, Math.min(plans.length - 1, plans.indexOf(this.selected) + count));
    if (plans.length > 0) this.select(plans[index]);
  }

  setSamples(scores) {
    this.samples = scores.map((each) => ({ scores: each }));
    this.notify();
  }

  setOptions(options) {
    this.options = { ...this.options, ...options };
    this.notify(this.#listeners.choice);
  }

  setLogarithmic(objective, logarithmic) {
    objective.logarithmic = logarithmic;
    this.notify();
  }

  setLimit(objective, cost) {
    if (cost === null) this.limits.delete(objective);
    else this.limits.set(objective, cost);
    this.#narrow(this.selected);
  }

  setOnlyImproving(onlyImproving) {
    this.onlyImproving = onlyImproving;
    this.#narrow(this.selected);
  }

  showAll() {
    this.limits.clear();
    this.setOnlyImproving(false);
  }

  improvesOnStart(plan) {
    return this.start?.dominatedBy.has(plan.id) ?? false;
  }

  /** The best balance of the objectives, among the plans that improve on the start if any do. */
  allRounder(plans = this.shortlist) {
    const improving = plans.filter((plan) => this.improvesOnStart(plan));
    return closestPlan(this.objectives, improving.length ? improving : plans, null, this.plans);
  }

  kindOf(plan) {
    if (!this.#passes(plan)) return "excluded";
    return this.improvesOnStart(plan) ? "improves" : "plan";
  }

  inDrawingOrder() {
    const ofKind = (kind) => this.plans.filter((plan) => this.kindOf(plan) === kind);
    return ["excluded", "plan", "improves"].flatMap(ofKind);
  }

  #noteChoice(plan) {
    this.#hasChosen = true;
    this.departed.clear();
    if (plan?.isStart && plan !== this.start) {
      this.start = plan;
      this.#narrow(this.selected);
    } else {
      this.notify(this.#listeners.choice);
    }
  }

  #passes(plan) {
    if (this.onlyImproving && !this.improvesOnStart(plan)) return false;
    return [...this.limits].every(([objective, cost]) => objective.cost(plan) <= cost);
  }

  /** If the selection is gone or filtered out, move it to the plan most like `previous`. */
  #narrow(previous) {
    this.visible = this.plans.filter((plan) => this.#passes(plan));
    const others = this.visible.filter((plan) => plan !== this.compared);
    if (![...others, ...this.starts, ...this.own].includes(this.selected)) {
      const listed = (this.pins.size ? this.pinned : this.shortlist).filter((plan) =>
        others.includes(plan),
      );
      const next = previous
        ? closestPlan(this.objectives, others, previous)
        : this.allRounder(listed.length ? listed : others);
      this.selected = next ?? this.find(this.selected?.id) ?? this.plans[0] ?? null;
    }
    if (this.compared === this.selected) this.compared = null;
    this.notify();
  }
}
