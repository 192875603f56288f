// The reader's choice follows the "?" of the address's fragment, so that a link opens the same plans.

export function choiceInAddress() {
  const query = new URLSearchParams(location.hash.split("?")[1]);
  return {
    plan: query.get("plan"),
    compare: query.get("compare"),
    pins: query.getAll("pin"),
    own: query.getAll("own"),
    saved: query.getAll("saved"),
    numbering: query.get("numbering") === "geographic" ? "geographic" : undefined,
  };
}

/**
 * The end of an address that opens this choice, from its "?" on.
 * @param {Choice} choice
 */
export function writeChoice({ plan, compare, pins = [], own = [], saved = [], numbering }) {
  const pairs = [
    ...Object.entries({ plan, compare, numbering }),
    ...pins.map((id) => ["pin", id]),
    ...own.map((name) => ["own", name]),
    ...saved.map((id) => ["saved", id]),
  ];
  const query = String(new URLSearchParams(pairs.filter(([, value]) => value)));
  return query && `?${query}`;
}

// Browsers refuse a page that rewrites its address many times a second.
const PAUSE_MILLISECONDS = 400;
let remembering;
let lastWritten = -Infinity;

/** @param {FrontierState} state */
export function rememberChoice(state) {
  const { plan, compare, pins } = state.choice;
  const lasting = (id) => (state.find(id)?.query ? id : null);
  const query = writeChoice({
    // The address keeps naming a plan that is gone, for as long as the page says so.
    plan: state.departed.has("plan") ? state.departedPlan : lasting(plan),
    compare: lasting(compare),
    pins,
    own: state.own.map((each) => each.query?.column),
    saved: state.own.map((each) => each.query?.saved),
    numbering: state.options.numbering,
  });
  const before = location.hash;
  const write = () => {
    const after = (before.split("?")[0] || "#") + query;
    if (location.hash !== before || after === (before || "#")) return;
    history.replaceState(null, "", after);
    lastWritten = performance.now();
  };
  clearTimeout(remembering);
  const wait = lastWritten + PAUSE_MILLISECONDS - performance.now();
  if (wait > 0) remembering = setTimeout(write, wait);
  else write();
}
