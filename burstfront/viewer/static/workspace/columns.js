import { setChoices } from "../dom.js";
import { columnTitle } from "../format.js";
import { choice } from "./form.js";

/** Makes choices among a map's columns, and keeps them complete when columns are added. */
export class ColumnChoices {
  #map;
  #refreshers = [];

  constructor(map) {
    this.#map = map;
  }

  /** The first entry, `blank`, stands for no column. A `value` of "" asks for one to be chosen.
   * `extra` holds further [value, text] choices. With `layers`, the choice is of communities. */
  make(
    name,
    blank,
    { numeric = false, layers = false, required = false, value = null, extra = [] } = {},
  ) {
    const select = choice(name, [], "", { required: required || value === "" });
    const refresh = (wanted = select.value) => {
      const own = layers ? this.#communities() : this.#columns(numeric);
      const choices = [["", select.required ? "Choose…" : blank], ...extra, ...own];
      // Requests name columns in any letter case.
      const found =
        choices.find(([each]) => each === wanted) ??
        choices.find(([each]) => each.toLowerCase() === wanted.toLowerCase());
      // One that the map has lost is for the service to refuse: the default would mean another job.
      setChoices(select, found ? choices : [...choices, [wanted, wanted]], found?.[0] ?? wanted);
    };
    this.#refreshers.push(refresh);
    refresh(value ?? "");
    return select;
  }

  #columns(numeric) {
    const { columns, numeric_columns: numbers, titles } = this.#map;
    return (numeric ? numbers : columns).map((name) => {
      const title = columnTitle(titles, name);
      return [name, title === name ? name : `${title}: ${name}`];
    });
  }

  #communities() {
    const layers = this.#map.layers.filter((layer) => layer.as === "communities");
    return layers.map(({ name }) => [name, name]);
  }

  update(map) {
    this.#map = map;
    for (const refresh of this.#refreshers) refresh();
  }
}
