// The points of a construction that the user may move (Handle, in labsite/charts/description.py).
// A handle only types into its cell of the sheet. Calculating, saving and the history then go as for any reading,
// and whoever has no such cell gets no handle.

const KEY_PIXELS = 2; // five times as far with Shift
const TYPE_EVERY_MS = 300; // while dragging: just longer than the pause after which a sheet recalculates
const ARROWS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
const DEGREES = 180 / Math.PI;

const cellOf = (handle) => document.querySelector(`input[data-path="${CSS.escape(handle.path)}"]:enabled`);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const grips = new WeakMap(); // for each chart's element, by path

/** Turns an axis's values into pixels from the chart's corner, and back. */
function ruler(axis, start, end) {
  const [low, high] = axis.range;
  const log = axis.type === "log";
  return {
    pixel: (value) => start + clamp(((log ? Math.log10(value) : value) - low) / (high - low), 0, 1) * (end - start),
    value(pixel) {
      const position = low + clamp((pixel - start) / (end - start), 0, 1) * (high - low);
      return log ? 10 ** position : position;
    },
  };
}

class Grip {
  constructor(chart) {
    this.chart = chart;
    this.knob = Object.assign(document.createElement("div"), { className: "chart-handle", tabIndex: 0 });
    this.knob.setAttribute("role", "slider");
    this.reset = Object.assign(document.createElement("button"), { type: "button", className: "chart-reset" });
    chart.append(this.knob);
    const resets = chart.querySelector(".chart-resets") ?? Object.assign(document.createElement("div"), { className: "chart-resets" });
    resets.append(this.reset);
    chart.append(resets);
    this.knob.addEventListener("pointerdown", (event) => this.grab(event));
    this.knob.addEventListener("pointermove", (event) => this.drag(event));
    this.knob.addEventListener("lostpointercapture", () => this.drop());
    this.knob.addEventListener("keydown", (event) => this.press(event));
    this.knob.addEventListener("blur", () => this.finish());
    this.reset.addEventListener("click", () => this.putBack());
  }

  /** While the user has it in hand, the server's answers are behind, and must not pull it back. */
  follow(handle, layout) {
    Object.assign(this, { handle, layout });
    if (!this.inHand) this.value = this.valueAt(...handle.at);
    this.knob.dataset.handle = handle.path;
    this.knob.title = `${handle.name}. ${handle.hint}`;
    this.knob.setAttribute("aria-label", handle.name);
    this.knob.setAttribute("aria-orientation", this.sideways ? "horizontal" : "vertical");
    this.knob.setAttribute("aria-valuemin", handle.low);
    this.knob.setAttribute("aria-valuemax", handle.high);
    this.reset.textContent = handle.reset;
    this.place();
  }

  get sideways() {
    return this.handle.reads.startsWith("x");
  }

  get rulers() {
    const plot = this.chart.querySelector(".nsewdrag").getBoundingClientRect();
    const { left, top } = this.chart.getBoundingClientRect();
    return [
      ruler(this.layout.xaxis, plot.left - left, plot.right - left),
      ruler(this.layout.yaxis, plot.bottom - top, plot.top - top),
    ];
  }

  valueAt(x, y) {
    const { reads, pivot, factor } = this.handle;
    return factor * { x, y, x_squared: x * x, angle: Math.atan2(y - pivot[1], x - pivot[0]) * DEGREES }[reads];
  }

  get point() {
    const { reads, pivot, factor, at: [x, y] } = this.handle;
    const value = this.value / factor;
    if (reads === "angle") return [x, pivot[1] + (x - pivot[0]) * Math.tan(value / DEGREES)];
    return { x: [value, y], y: [x, value], x_squared: [Math.sqrt(value), y] }[reads];
  }

  get pixels() {
    return this.rulers.map((each, axis) => each.pixel(this.point[axis]));
  }

  place() {
    const [left, top] = this.pixels;
    Object.assign(this.knob.style, { left: `${left}px`, top: `${top}px` });
    this.knob.setAttribute("aria-valuenow", this.value.toFixed(this.handle.places));
    this.reset.hidden = !cellOf(this.handle)?.value;
    this.knob.classList.toggle("moved", !this.reset.hidden);
  }

  moveTo(left, top) {
    const [across, up] = this.rulers;
    const [x, y] = this.handle.at;
    this.set(this.sideways ? this.valueAt(across.value(left), y) : this.valueAt(x, up.value(top)));
  }

  set(value) {
    const scale = 10 ** this.handle.places;
    const { low, high } = this.handle;
    this.value = clamp(Math.round(value * scale), Math.ceil(low * scale - 1e-6), Math.floor(high * scale + 1e-6)) / scale;
    this.inHand = true;
    this.place();
  }

  type(text = this.value.toFixed(this.handle.places)) {
    const cell = cellOf(this.handle);
    if (!cell) return;
    this.typedAt = performance.now();
    cell.value = document.documentElement.lang === "en" ? text : text.replace(".", ",");
    cell.dispatchEvent(new Event("input", { bubbles: true }));
    this.place();
  }

  /** Leaving a cell is what saves it, so one move makes one entry in the history. */
  finish() {
    if (!this.inHand) return;
    this.inHand = false;
    const cell = cellOf(this.handle);
    cell?.dispatchEvent(new FocusEvent("focusout", { bubbles: true }));
    cell?.closest("details")?.setAttribute("open", ""); // the value shows there, and any reason is asked there
  }

  putBack() {
    this.inHand = true;
    this.type("");
    this.finish();
    this.knob.focus({ preventScroll: true });
  }

  grab(event) {
    if (event.button) return;
    this.start = { x: event.clientX, y: event.clientY, pixels: this.pixels };
    this.knob.setPointerCapture(event.pointerId);
  }

  drag(event) {
    if (!this.start) return;
    const [across, down] = [event.clientX - this.start.x, event.clientY - this.start.y];
    if (!this.inHand && Math.hypot(across, down) < 3) return; // a click is no judgement
    this.moveTo(this.start.pixels[0] + across, this.start.pixels[1] + down);
    if (!(performance.now() - this.typedAt < TYPE_EVERY_MS)) this.type();
  }

  drop() {
    this.start = null;
    if (this.inHand) this.type();
    this.finish();
  }

  press(event) {
    const way = ARROWS[event.key];
    if (way) {
      const [before, [left, top]] = [this.value, this.pixels];
      const pixels = way * KEY_PIXELS * (event.shiftKey ? 5 : 1);
      this.moveTo(left + pixels, top - pixels);
      if ((this.value - before) * way <= 0) this.set(before + way * 10 ** -this.handle.places);
      this.type();
    } else if (event.key === "Enter") this.finish();
    else if (event.key === "Delete" || event.key === "Backspace") this.putBack();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  remove() {
    this.knob.remove();
    this.reset.remove();
  }
}

/** Brings a drawn chart's handles up to date. Those that stay keep their elements, and so the focus or the pointer. */
export function showHandles(chart, figure) {
  const wanted = (figure.handles ?? []).filter(cellOf);
  if (!grips.has(chart)) {
    if (!wanted.length) return;
    grips.set(chart, new Map());
    chart.on("plotly_afterplot", () => grips.get(chart).forEach((grip) => grip.place()));
  }
  const shown = grips.get(chart);
  for (const [path, grip] of shown) {
    if (!wanted.some((handle) => handle.path === path) && shown.delete(path)) grip.remove();
  }
  for (const handle of wanted) {
    if (!shown.has(handle.path)) shown.set(handle.path, new Grip(chart));
    shown.get(handle.path).follow(handle, figure.layout);
  }
  chart.setAttribute("role", wanted.length ? "group" : "img");
}
