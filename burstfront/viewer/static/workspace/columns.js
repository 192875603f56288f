import { setChoices } from "../dom.js";
import { choice } from "./form.js";

/** Makes choices among a map's columns, and keeps them complete when columns are added. */
export class ColumnChoices {
  #map;
  #refreshers = [];

  constructor(map) {
    this.#map = map;
  }

  /** The first entry, `blank`, stands for no column. A `value` of "" asks for one to be chosen.
   * `extra` holds further [value, text] choices. */
  make(name, blank, { numeric = false, required = false, value = null, extra = [] } = {}) {
    const select = choice(name, [], "", { required: required || value === "" });
    const refresh = () => {
      const columns = numeric ? this.#map.numeric_columns : this.#map.columns;
      const first = ["", select.required ? "Choose…" : blank];
      setChoices(select, [first, ...extra, ...columns.map((column) => [column, column])]);
    };
    this.#refreshers.push(refresh);
    refresh();
    // Requests name columns in any letter case. One that the map has lost is for the service to refuse.
    const isMeant = (option) => option.value.toLowerCase() === value.toLowerCase();
    const options = [...select.options];
    const found = value && (options.find((each) => each.value === value) ?? options.find(isMeant));
    if (value && !found) {
      extra = [...extra, [value, value]];
      refresh();
    }
    select.value = found?.value ?? value ?? "";
    return select;
  }

  update(map) {
    this.#map = map;
    for (const refresh of this.#refreshers) refresh();
  }
}
