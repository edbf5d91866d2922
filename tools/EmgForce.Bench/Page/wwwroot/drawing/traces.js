import { colours, label, line, surface } from "./surface.js";

const windowS = 4;
const scalesUv = [50, 100, 200, 500, 1000, 2000, 5000];

/** The last seconds of each channel's envelope, in rings that never grow. */
export class Traces {
  /** @type {{min: Float32Array, max: Float32Array}[]} */
  #rings = [];
  #length = 0;
  #next = 0;

  /** @param {NonNullable<Live["traces"]>} traces */
  add({ pointsPerS, min, max }) {
    const length = Math.round(pointsPerS * windowS);
    if (length !== this.#length || min.length !== this.#rings.length) {
      this.#rings = min.map(() => ({ min: new Float32Array(length), max: new Float32Array(length) }));
      this.#length = length;
      this.#next = 0;
    }
    for (let point = 0; point < (min[0]?.length ?? 0); point++) {
      this.#rings.forEach((ring, channel) => {
        ring.min[this.#next] = min[channel][point];
        ring.max[this.#next] = max[channel][point];
      });
      this.#next = (this.#next + 1) % length;
    }
  }

  /** One scale for all, set by the middle channel so that a lifted electrode cannot flatten the rest. */
  #scaleUv() {
    const peaks = this.#rings.map(ring => ring.max.reduce((a, b) => Math.max(a, b), 0)).sort((a, b) => a - b);
    return scalesUv.find(scale => scale >= peaks[peaks.length >> 1]) ?? scalesUv[scalesUv.length - 1];
  }

  /** @param {HTMLCanvasElement} canvas @param {State["electrodes"]} electrodes */
  draw(canvas, electrodes) {
    const { pen, width, height } = surface(canvas);
    if (!this.#rings.length) return label(pen, "No signal yet", width / 2, height / 2, "center");
    const [left, lane, scaleUv] = [38, (height - 20) / this.#rings.length, this.#scaleUv()];
    const columns = Math.floor((width - left) / 2);
    const offset = (/** @type {number} */ uv) => Math.max(-1, Math.min(1, uv / scaleUv)) * (lane / 2 - 2);
    this.#rings.forEach((ring, channel) => {
      const middle = (channel + 0.5) * lane;
      const good = electrodes[channel]?.good ?? true;
      line(pen, [[0, (channel + 1) * lane], [width, (channel + 1) * lane]], colours.rule);
      label(pen, `${channel + 1}${good ? "" : " ✕"}`, 0, middle);
      pen.fillStyle = good ? colours.accent : colours.rule;
      // Upright bars cost far less to paint than one long jagged path.
      for (let column = 0; column < columns; column++) {
        let [low, high] = [Infinity, -Infinity];
        const last = Math.floor((column + 1) * this.#length / columns);
        for (let point = Math.floor(column * this.#length / columns); point <= Math.min(last, this.#length - 1); point++) {
          const at = (this.#next + point) % this.#length;
          low = Math.min(low, ring.min[at]);
          high = Math.max(high, ring.max[at]);
        }
        pen.fillRect(left + 2 * column, middle - offset(high) - 0.5, 2, offset(high) - offset(low) + 1);
      }
    });
    label(pen, `Each lane spans ±${scaleUv} µV`, width, height - 7, "right");
  }
}
