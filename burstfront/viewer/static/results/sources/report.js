// A job's results as report.py packs them into the page.

import { saveFile } from "../../dom.js";
import { inflate } from "../../packed.js";

export class ReportSource {
  #report;

  constructor(report) {
    this.#report = report;
  }

  watch(onUpdate, onTrouble) {
    onUpdate(this.#report.results).catch(onTrouble);
  }

  overview() {
    return this.#report.overview;
  }

  samples() {
    return inflate(this.#report.samples).json();
  }

  outlines() {
    return inflate(this.#report.outlines).json();
  }

  async plan({ plan, start }, { numbering }) {
    const { numbers, ...view } = await inflate(this.#report.plans[plan ?? start]).json();
    return numbering ? { ...view, labels: numbers } : view;
  }

  column(name, kind) {
    return inflate(this.#report.columns[kind][name]).json();
  }

  frontierFiles() {
    const save = async () =>
      saveFile("frontier.csv", await inflate(this.#report.scores_csv).blob());
    return [{ label: "Scores (CSV)", save }];
  }

  planFiles(_plan, _options, csv) {
    return [csv];
  }
}
