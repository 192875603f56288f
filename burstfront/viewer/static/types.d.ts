// The types that the modules' comments name. Only the type checker reads this file.

type Api = import("./api.js").Api;
type FrontierState = import("./results/state.js").FrontierState;
type Measure = import("./results/measure.js").Measure;
type PlanLoader = import("./results/plan/loader.js").PlanLoader;

type Point = [x: number, y: number];
type Label = number | string;
type Scores = Record<string, number>;

/** A plan as the charts know it. `query` asks the source for it, unless only the page has it. */
interface Plan {
  id: string;
  title: string;
  scores: Scores;
  measures?: Scores;
  query?: { plan?: string; start?: number; column?: string; saved?: string };
  /** The id that depends only on which units lie together. */
  partition?: string;
  /** Of a plan of the reader's own: it changes when the plan may have, and its locked labels. */
  version?: number;
  locks?: Label[];
  isStart?: boolean;
  isOwn?: boolean;
  /** Of a start: the ids of the plans that improve on it, and whether any ties on an objective. */
  dominatedBy?: Set<string>;
  isEverTied?: boolean;
}

/** With what job_view.py says of it. A district is known by its index in `labels`. */
interface LoadedPlan extends Plan {
  labels: Label[];
  members: number[] | null;
  locked: number[];
  districts: Int16Array;
  colours: number[][];
  values: number[];
  rules: { title: string; value: string; limit: string; met: boolean | null }[];
  figures: [heading: string, byDistrict: string[]][];
  in_pieces: number[];
  splits: {
    column: string;
    regions: number;
    count: number;
    populated: boolean;
    listed: { name: string; parts: [district: number, people: number][] }[];
  }[];
}

/** The selected and the compared plan. `moved` marks the units whose district differs. */
interface Shown {
  plan: LoadedPlan;
  other: LoadedPlan | null;
  moved: Uint8Array | null;
  numbering?: string;
  units: ReturnType<typeof import("./map/units.js").decodeUnits>;
}

/** The reader's choice of plans, by their ids, as an address holds it. */
interface Choice {
  plan?: string;
  compare?: string;
  pins?: string[];
  /** Plans of the reader's own: columns of the map, and the ids of saved plans. */
  own?: string[];
  saved?: string[];
  numbering?: string;
}

/** As far as the pages read it. The API's contract has the whole. */
interface JobDocument {
  id: string;
  name: string | null;
  status: string;
  map: string;
  map_name: string;
  parent: string | null;
  request: {
    districts: number;
    members: number[] | null;
    start: { saved?: string }[];
    freeze: Label[];
    objectives: object[];
    constraints: object[];
  };
}

/** A job on its owner's page. `latest()` is its document. */
interface OwnedJob {
  id: string;
  path: string;
  api: Api;
  latest(): JobDocument;
}

declare function SwaggerUIBundle(options: object): void;
