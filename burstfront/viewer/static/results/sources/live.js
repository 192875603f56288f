// A job's results as the service gives them, with a key or under a share link.

import { isUnfinished, poll, withQuery } from "../../api.js";

const PLAN_FORMATS = [
  { label: "CSV", suffix: "csv" },
  { label: "GeoJSON", suffix: "geojson", needsShapes: true },
  { label: "GeoPackage", suffix: "gpkg", needsShapes: true },
  { label: "Shapefile", suffix: "zip", needsShapes: true },
];
const BLOCKS_FORMAT = { label: "Blocks (CSV)", suffix: "csv", level: "blocks" };
const FRONTIER_FORMATS = [
  { label: "Scores (CSV)", suffix: "csv" },
  { label: "GeoJSON", suffix: "geojson", needsShapes: true },
];

/** @returns {{label: string, suffix: string, needsShapes?: boolean, level?: string}[]} */
export function planFormats(hasBlocks) {
  return hasBlocks ? [...PLAN_FORMATS, BLOCKS_FORMAT] : PLAN_FORMATS;
}

export class LiveSource {
  /** With a key: gives the files of a plan that is not on the frontier. See plans/saved.js. */
  otherFiles = null;
  #api;
  #resultsPath;
  #job;
  #fetchedAhead = new Map();
  hasBlocks = false;

  constructor(api, resultsPath) {
    this.#api = api;
    this.#resultsPath = resultsPath;
  }

  get isRunning() {
    return isUnfinished(this.#job);
  }

  watch(onUpdate, onTrouble, signal) {
    // On a large map these take longest, so they do not wait for the frontier.
    for (const path of ["outlines.json", "view"]) {
      const answer = this.#get(path);
      answer.catch(() => this.#fetchedAhead.delete(path));
      this.#fetchedAhead.set(path, answer);
    }
    let lastBrief = "";
    const step = async () => {
      const brief = await this.#get("brief");
      if (!this.#job || JSON.stringify(brief) !== lastBrief) {
        // The whole job may take megabytes, and what its brief form lacks is in the frontier too.
        const [frontier, history, shortlist] = await Promise.all(
          ["frontier", "history", "view/shortlist"].map((path) => this.#get(path)),
        );
        const { starts, repeat } = frontier;
        const job = { ...brief, request: repeat.request, starts, repeat };
        lastBrief = JSON.stringify(brief);
        const isFirst = !this.#job;
        this.#job = job;
        await onUpdate({ job, frontier, history, shortlist: shortlist.ids }).catch((error) => {
          if (isFirst) this.#job = undefined;
          throw error;
        });
      }
      return isUnfinished(brief);
    };
    poll(step, onTrouble, signal);
  }

  async overview() {
    const overview = await this.#get("view");
    this.hasBlocks = overview.has_blocks;
    return overview;
  }

  samples(limit) {
    return this.#get("samples", { limit });
  }

  outlines() {
    return this.#get("outlines.json");
  }

  plan(query, options) {
    return this.#get("view/plan", { ...query, ...options });
  }

  column(name, kind) {
    return this.#get("view/column", { name, kind });
  }

  frontierFiles() {
    return this.#files(FRONTIER_FORMATS, "frontier", "frontier");
  }

  /** `csv` is the file that the page can write itself. */
  planFiles(plan, { numbering }, csv) {
    const { query } = plan;
    if (!query?.plan) return this.otherFiles?.(plan, { numbering }, csv) ?? [csv];
    const formats = planFormats(this.hasBlocks);
    return this.#files(formats, `plans/${query.plan}`, `plan-${query.plan}`, { numbering });
  }

  /** Opens a plan's packet in a new tab. */
  openPacket({ query }, options) {
    const path = query.plan
      ? withQuery(`plans/${query.plan}.html`, options)
      : withQuery("packet.html", { ...query, ...options });
    return this.#api.open(`${this.#resultsPath}/${path}`);
  }

  #files(formats, path, name, query = {}) {
    const address = (suffix, level) =>
      withQuery(`${this.#resultsPath}/${path}.${suffix}`, { ...query, level });
    return formats
      .filter(({ needsShapes }) => this.#job.has_shapes || !needsShapes)
      .map(({ label, suffix, level }) => ({
        label,
        save: () =>
          this.#api.download(
            address(suffix, level),
            `${name}${level ? `-${level}` : ""}.${suffix}`,
          ),
      }));
  }

  #get(path, query = {}) {
    const early = this.#fetchedAhead.get(path);
    this.#fetchedAhead.delete(path);
    return early ?? this.#api.get(withQuery(`${this.#resultsPath}/${path}`, query));
  }
}
