// What a map's columns probably hold, going by the names that the common sources give them.

import { columnTitle } from "../format.js";

const NOT_A_COUNT = /pct|perc|share|prop|frac|ratio|_p$/i;
const VOTING_AGE = /vap/i;
const GROUPS = [
  /^(nh_?)?black|black|^(ap_?)?bc?vap|^bpop/i,
  /^hisp|[_.]hisp|latin|^hc?vap|^hpop/i,
  /asian|^avap/i,
  /amin|native|^aian/i,
];
const REGIONS = [
  /^(county|cnty|cty)|(county|cnty)(fp|_?name|_?id|_?code)?\d*$/i,
  /^(cousub|mcd|town|muni|city|place|parish|borough|neighbo|coi|community)/i,
];
const REGIONS_TRIED = 3;
const PLAN =
  /^(ward|district|dist|plan|enacted|current|old|start|(cd|hd|sd|sld[ul]|h|s|sen|con)_?(dist)?)_?(fp|st)?\d*$/i;
const UPPER_PLAN = /^(sen|sd|sldu)[a-z_]*\d*$/i;
// Each turns the name of the first party's column into that of the second's.
const PARTIES = [
  [/dem(ocrat(ic)?)?/i, /rep(ublican)?|gop/i],
  [/(?<=\d|_)d$/i, /(?<=\d|_)r$/i],
  [/(?<=^[gp]\d\d[a-z]{3})d[a-z]{3}$/i, /(?<=^[gp]\d\d[a-z]{3})r[a-z]{3}$/i],
];

/** Whether two columns' names speak of the same group. */
export function isSameGroup(one, other) {
  return GROUPS.some((pattern) => pattern.test(one) && pattern.test(other));
}

/**
 * Groups are {group, total}, elections pairs of columns, and the rest names; likeliest first.
 * @param {Api} api
 */
export async function likelyColumns(api, map) {
  const { id, columns, numeric_columns: numeric } = map;
  const regions = await dividingColumns(api, id, columns);
  const counts = numeric.filter((name) => !NOT_A_COUNT.test(name));
  const adults = (name) =>
    counts.find((each) =>
      (/cvap/i.test(name) ? /^(tot(al)?_?)?cvap_?\d*$/i : /^(tot(al)?_?)?vap_?\d*$/i).test(each),
    );
  const groups = [false, true].flatMap((ofAdults) =>
    GROUPS.map((pattern) =>
      counts.find((name) => pattern.test(name) && VOTING_AGE.test(name) === ofAdults),
    )
      .filter((group) => group && (!ofAdults || adults(group)))
      .map((group) => ({ group, total: ofAdults ? adults(group) : undefined })),
  );
  const elections = PARTIES.flatMap(([first, second]) =>
    counts
      .filter((name) => first.test(name))
      .map((name) => {
        const isRival = (other) =>
          second.test(other) && other.replace(second, "") === name.replace(first, "");
        return [name, counts.find(isRival)];
      })
      .filter(([, rival]) => rival),
  );
  const firstOfEach = (patterns) =>
    patterns.flatMap((pattern) => regions.find((name) => pattern.test(name)) ?? []);
  return {
    columns,
    titleOf: (name) => columnTitle(map.titles, name),
    groups,
    elections,
    regions: firstOfEach(REGIONS),
    regionsLike: (name) => firstOfEach(REGIONS.filter((pattern) => pattern.test(name))),
    plans: columns.filter((name) => PLAN.test(name)),
    upperPlans: columns.filter((name) => UPPER_PLAN.test(name)),
  };
}

/**
 * A city's blocks have a column for their county too, but every plan splits that one county.
 * @param {Api} api
 */
async function dividingColumns(api, id, columns) {
  const named = REGIONS.flatMap((pattern) =>
    columns.filter((name) => pattern.test(name)).slice(0, REGIONS_TRIED),
  );
  const query = new URLSearchParams(named.map((name) => ["column", name]));
  const counts = await api.get(`/maps/${id}/view/regions?${query}`);
  return named.filter((name) => counts[name] > 1);
}
