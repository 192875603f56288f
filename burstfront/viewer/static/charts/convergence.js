// How each run's frontier grew with the work done.

import { formatRound } from "../format.js";
import { axes, chart, polyline } from "./frame.js";
import { marker } from "./markers.js";

export function convergenceChart() {
  let runs = [];
  const label = { role: "img", "aria-label": "Hypervolume of each run against CPU seconds" };
  const plot = chart("convergence", label, (width, height) => {
    const points = runs.flat();
    if (points.length === 0) return [];
    const axis = (title, values) => ({ title, values, format: formatRound });
    const { x, y, marks } = axes(
      width,
      height,
      axis("CPU seconds", [0, ...points.map((point) => point.cpu_seconds)]),
      axis(
        "Hypervolume: how much the frontier covers",
        points.map((point) => point.hypervolume),
      ),
    );
    const curves = runs.map((run) => run.map((at) => [x(at.cpu_seconds), y(at.hypervolume)]));
    const draw = (curve) => [polyline("curve", curve), marker("improves", ...curve.at(-1), 3)];
    return [marks, curves.map(draw)];
  });
  return {
    element: plot.element,
    show(history) {
      runs = history.runs.map((run) => run.points).filter((points) => points.length > 0);
      plot.element.hidden = !runs.some((points) => points.at(-1).hypervolume > 0);
      plot.redraw();
    },
  };
}
