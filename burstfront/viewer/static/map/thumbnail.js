// Small maps of several plans, which share one raster.

import { paintPlan } from "./paint.js";
import { fitting, rasterize } from "./raster.js";

const WIDTH = 480;
const HEIGHT = 330;
const rasters = new WeakMap();

export function drawThumbnail(canvas, shapes, { districts, colours }) {
  if (!rasters.has(shapes)) {
    rasters.set(shapes, rasterize(shapes, fitting(shapes, WIDTH, HEIGHT, 4), WIDTH, HEIGHT));
  }
  const image = new ImageData(WIDTH, HEIGHT);
  paintPlan(image, rasters.get(shapes), { districts, colours });
  Object.assign(canvas, { width: WIDTH, height: HEIGHT });
  canvas.getContext("2d").putImageData(image, 0, 0);
}
