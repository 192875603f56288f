import { formatNumber, formatPercent, formatRound, formatRoundPercent } from "../format.js";

/** One criterion of a job, as wording.py describes it: how to read it off a plan and rank it. */
export class Measure {
  /** `place` is that of its value among a loaded plan's `values`. */
  constructor(description, place) {
    this.place = place;
    this.role = description.role;
    this.name = description.name;
    this.title = description.title;
    this.phrase = description.phrase;
    this.definition = description.definition;
    this.options = description.options;
    this.limit = description.limit;
    this.goal = description.goal;
    this.is_share = description.is_share;
    this.is_count = description.is_count;
    this.logarithmic = description.logarithmic;
    this.format = this.is_share ? formatPercent : formatNumber;
  }

  /** Every plan has the objectives' scores, loaded or not. */
  of = (plan) => (this.role === "objective" ? plan.scores[this.name] : plan.values[this.place]);

  show(plan) {
    return this.format(this.of(plan));
  }

  /** A proven limit. Rounded the other way, it would claim more than is proven. */
  showBound(bound) {
    const roundingMode = this.goal === "min" ? "floor" : "ceil";
    const digits = !this.is_share && Number.isInteger(bound) ? 21 : 3;
    const style = this.is_share ? "percent" : "decimal";
    return bound.toLocaleString("en-US", { style, roundingMode, maximumSignificantDigits: digits });
  }

  /** The score, signed so that lower is better. */
  cost(plan) {
    return this.goal === "min" ? this.of(plan) : -this.of(plan);
  }

  /** Rounding noise does not count, as in the search. */
  prefers(plan, other) {
    return this.cost(other) - this.cost(plan) > 1e-12 * Math.abs(this.cost(other));
  }

  ascending(plans) {
    return plans.toSorted((one, other) => this.of(one) - this.of(other));
  }

  bestFirst(plans) {
    return plans.toSorted((one, other) => this.cost(one) - this.cost(other));
  }

  axis(plans) {
    const values = plans.map(this.of);
    const whole = !this.is_share && values.every(Number.isInteger);
    const format = this.is_share ? formatRoundPercent : formatRound;
    return { values, whole, format, logarithmic: this.logarithmic };
  }
}

export function isWithin(score, { min, max }) {
  const noise = 1e-12 * Math.abs(score);
  return (min === null || score >= min - noise) && (max === null || score <= max + noise);
}

/**
 * The objectives as the service compares a plan with its frontier: in steps of any `resolution`, and
 * without the one that `improve` adds, on which no plan beats its own start.
 */
export function asRanked(objectives, request) {
  return objectives.slice(0, request.improve ? -1 : undefined).map((objective, index) => {
    const { resolution } = request.objectives[index];
    if (!resolution) return objective;
    const [target, sign] = [
      request.stop.targets?.[objective.name],
      objective.goal === "min" ? 1 : -1,
    ];
    const step = (plan) =>
      sign * Math.floor(objective.of(plan) / resolution + 1e-9) +
      (objective.cost(plan) > sign * target ? 0.5 : 0);
    return { prefers: (plan, other) => step(plan) < step(other) };
  });
}

/** At least as good on every objective, and better on one. */
export function dominates(objectives, plan, other) {
  const wins = (one, another) => objectives.some((each) => each.prefers(one, another));
  return wins(plan, other) && !wins(other, plan);
}

/** Of `plans`, the one whose ranks on the objectives are most like `near`'s, or else the best. */
export function closestPlan(objectives, plans, near, among = plans) {
  const pool = near ? [...among, near] : among;
  const ranks = objectives.map((objective) => {
    const costs = [...new Set(objective.bestFirst(pool).map((plan) => objective.cost(plan)))];
    const last = Math.max(1, costs.length - 1);
    const rankOf = new Map(costs.map((cost, index) => [cost, index / last]));
    return (plan) => rankOf.get(objective.cost(plan));
  });
  const distance = (plan) =>
    Math.hypot(...ranks.map((rank) => rank(plan) - (near ? rank(near) : 0)));
  const distances = plans.map(distance);
  return plans[distances.indexOf(Math.min(...distances))];
}
