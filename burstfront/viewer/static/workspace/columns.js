import { setChoices } from "../dom.js";
import { choice } from "./form.js";

/** Makes choices among a map's columns, and keeps them complete when columns are added. */
export class ColumnChoices {
  #map;
  #refreshers = [];

  constructor(map) {
    this.#map = map;
  }

  /** The first entry, `blank`, stands for no column. A `value` of "" asks for one to be chosen. */
  make(name, blank, { numeric = false, required = false, value = null } = {}) {
    const select = choice(name, [], "", { required: required || value === "" });
    const refresh = () => {
      const columns = numeric ? this.#map.numeric_columns : this.#map.columns;
      const first = ["", select.required ? "Choose…" : blank];
      setChoices(select, [first, ...columns.map((column) => [column, column])]);
    };
    this.#refreshers.push(refresh);
    refresh();
    select.value = value ?? "";
    return select;
  }

  update(map) {
    this.#map = map;
    for (const refresh of this.#refreshers) refresh();
  }
}
