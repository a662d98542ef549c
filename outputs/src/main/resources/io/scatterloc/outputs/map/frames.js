// Draws only on request and within a budget: the page may be open on the receiver's own host.

const LEAST_GAP_MS = 66;
const MOST_GAP_MS = 1000;
/** Of one core. */
const DRAWING_SHARE = 0.15;

export class Frames {
  /** @type {number | undefined} */
  #timer;
  #requested = false;
  #dueMs = 0;
  #draw;

  /** @param {() => void} draw */
  constructor(draw) {
    this.#draw = draw;
  }

  /** For new data. */
  soon() {
    if (this.#requested || this.#timer !== undefined) return;
    this.#timer = setTimeout(() => this.now(), this.#dueMs - performance.now());
  }

  /** For the operator's own actions. A hidden tab gets no animation frames, so it draws nothing. */
  now() {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#requested) return;
    this.#requested = true;
    requestAnimationFrame(() => {
      const startMs = performance.now();
      this.#requested = false;
      this.#dueMs = Math.max(this.#dueMs, startMs + LEAST_GAP_MS);
      this.#draw();
      // A canvas is rasterized after this callback returns, and without a GPU that is most of the cost.
      setTimeout(() => {
        const gapMs = Math.min(MOST_GAP_MS, Math.max(LEAST_GAP_MS, (performance.now() - startMs) / DRAWING_SHARE));
        this.#dueMs = startMs + gapMs;
        if (this.#timer === undefined) return;
        clearTimeout(this.#timer);
        this.#timer = undefined;
        this.soon();
      });
    });
  }
}
