// The operator's base map: XYZ picture tiles, drawn under the units.

const TILE_PIXELS = 512;
const DEEPEST_ZOOM = 19;
const TILES_KEPT = 300;

export class BaseMap {
  #template;
  #frame;
  #onLoad;
  #tiles = new Map();

  /** `frame` places the grid on the world; `onLoad` hears of each tile that arrives. */
  constructor(template, frame, onLoad) {
    this.#template = template;
    this.#frame = frame;
    this.#onLoad = onLoad;
  }

  /** While the view moves, `mayFetch` is false, so that tiles which only pass by cost nothing. */
  draw(context, view, mayFetch) {
    const { origin, scale } = this.#frame;
    const world = scale * view.scale;
    const zoom = Math.max(0, Math.min(DEEPEST_ZOOM, Math.round(Math.log2(world / TILE_PIXELS))));
    const [count, size] = [2 ** zoom, world / 2 ** zoom];
    const [left, top] = [view.x - origin[0] * world, view.y - origin[1] * world];
    const { width, height } = context.canvas;
    for (let row = Math.max(0, Math.floor(-top / size)); top + row * size < height; row++) {
      for (let column = Math.floor(-left / size); left + column * size < width; column++) {
        const tile = row < count && this.#tile(zoom, (column + count) % count, row, mayFetch);
        if (!tile?.naturalWidth) continue;
        const corner = [left + column * size, top + row * size].map(Math.floor);
        context.drawImage(tile, ...corner, Math.ceil(size) + 1, Math.ceil(size) + 1);
      }
    }
  }

  #tile(z, x, y, mayFetch) {
    const src = this.#template.replace(/\{([zxy])\}/g, (_, name) => ({ z, x, y })[name]);
    if (!this.#tiles.has(src) && mayFetch) {
      if (this.#tiles.size >= TILES_KEPT) this.#tiles.delete(this.#tiles.keys().next().value);
      // Tile servers ask who is calling. They learn the origin, and never a share link's token.
      const options = { referrerPolicy: "strict-origin", onload: this.#onLoad, src };
      this.#tiles.set(src, Object.assign(new Image(), options));
    }
    return this.#tiles.get(src);
  }
}
