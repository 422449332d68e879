// What the batch sheet and the timer share: several records on one page, each with a draft of its own.

import { setValue, valueOf } from "./cells.js";
import { Draft } from "./draft.js";
import { showCells } from "./sheet-view.js";
import { showStatus, showTrouble, words } from "./trouble.js";

const CALCULATE_AFTER_MS = 300;
const SAVE_AFTER_MS = 4000;
const GRAVEST_FIRST = ["conflict", "refused", "unkept", "full", "expired", "offline", "typing", "saved"];
const EDITABLE = ["draft", "returned"];

export const fill = (text, values) => text.replace(/\{(\w+)\}/g, (_, name) => values[name]);

// A paste touches forty records. They go one after another, so that they do not hold up the rest of the laboratory.
let turn = Promise.resolve();
const inTurn = (save) => (turn = turn.then(save, save));

/** One record's cells within `element`. It tells of every change with a "change" event, and of typing with "typed". */
export class BenchRecord extends EventTarget {
  #timers = [];
  #latest = 0;
  #status = "saved";

  constructor(element) {
    super();
    this.element = element;
    this.opened = JSON.parse(element.querySelector("script").textContent);
    this.view = this.opened;
    this.#note(this.opened);
    this.draft = new Draft({ ...element.dataset, version: this.opened.version, typed: this.opened.typed });
    this.draft.addEventListener("state", ({ detail }) => this.#saved(detail));
    this.draft.addEventListener("adopted", () => this.show());
    this.draft.addEventListener("status", () => this.#statusReported());
    element.addEventListener("input", ({ target }) => target.dataset.path && this.typed(target));
    element.addEventListener("focusout", ({ target }) => this.draft.edits.has(target.dataset.path) && this.saveTyped());
    document.addEventListener("visibilitychange", () => document.hidden && this.saveTyped());
  }

  get cells() {
    return [...this.element.querySelectorAll(".cell")];
  }

  cellAt(path) {
    return this.element.querySelector(`[data-path="${CSS.escape(path)}"]`);
  }

  /** The path of the cell that is still being typed in, and so too early to call wrong. */
  get quiet() {
    const cell = document.activeElement;
    return this.element.contains(cell) && this.draft.edits.has(cell.dataset.path) ? cell.dataset.path : null;
  }

  set(path, text) {
    this.draft.set(path, text);
    this.dispatchEvent(new CustomEvent("typed", { detail: path }));
  }

  typed(cell) {
    const { path } = cell.dataset;
    this.set(path, valueOf(cell) ?? this.draft.typed[path] ?? "");
    this.#timers.forEach(clearTimeout);
    this.#timers = [setTimeout(() => this.calculate(), CALCULATE_AFTER_MS), setTimeout(() => this.saveTyped(), SAVE_AFTER_MS)];
  }

  async calculate() {
    const asked = ++this.#latest;
    const view = await this.draft.calculate();
    if (view && asked === this.#latest) this.show(view);
  }

  save(action = "", headers = {}) {
    this.#timers.forEach(clearTimeout);
    return inTurn(() => this.draft.save(action, headers));
  }

  /** An earlier save may have taken these cells along by the time that this one has its turn. */
  saveTyped() {
    this.#timers.forEach(clearTimeout);
    return inTurn(() => this.draft.edits.size && this.draft.save());
  }

  show(view = this.view) {
    this.view = view;
    for (const cell of this.cells) {
      const value = this.draft.value(cell.dataset.path);
      const beingTyped = cell === document.activeElement && valueOf(cell)?.trim().normalize() === value;
      if (!beingTyped && valueOf(cell) !== null) setValue(cell, value);
      cell[cell.matches("select, [type=checkbox]") ? "disabled" : "readOnly"] = this.locked;
    }
    showCells(this.element, view, this.quiet);
    this.dispatchEvent(new Event("change"));
  }

  #statusReported() {
    const anotherKey = this.#status === "typing" && this.draft.status === "typing";
    this.#status = this.draft.status;
    if (!anotherKey) this.dispatchEvent(new Event("change"));
  }

  #note({ state, uncorrected, tester }) {
    Object.assign(this, { locked: !EDITABLE.includes(state), uncorrected, tester: String(tester ?? "") });
  }

  #saved(state) {
    this.#latest++;
    this.#note(state);
    this.show(state);
    if (this.draft.edits.size && !this.draft.trouble) this.calculate();
  }
}

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Record by record, and within each by data-turn, since two tables side by side are typed one after the other. */
export function numberCells(root) {
  const cellsOf = (record) => [...record.querySelectorAll("[data-order]")].sort((one, other) => (one.dataset.turn ?? 0) - (other.dataset.turn ?? 0));
  [...root.querySelectorAll("[data-record]")].flatMap(cellsOf).forEach((cell, index) => (cell.dataset.order = index));
}

/** Shows the gravest status among the records, and `others`, and asks about one record's trouble at a time. */
export function showStanding(records, ...others) {
  const statuses = [...records.map(({ draft }) => draft.status), ...others];
  const troubled = records.find(({ draft }) => draft.trouble && draft.edits.size);
  const [status = "saved"] = statuses.sort((one, other) => GRAVEST_FIRST.indexOf(one) - GRAVEST_FIRST.indexOf(other));
  if (status === "saved" || document.getElementById("save-status").textContent !== words[status]) showStatus(status);
  showTrouble(troubled?.draft, (path) => troubled.cellAt(path)?.ariaLabel ?? path, () => troubled.show());
  if (troubled) document.querySelector("#conflict [data-part=message]").prepend(`${troubled.draft.name}: `);
}

/** `pairs` is what `wireCells` makes of a pasted block. */
export function paste(records, pairs) {
  const fits = pairs && (!pairs.length || pairs[0][0] === document.activeElement);
  if (!fits || pairs.some(([cell, text]) => cell.readOnly && text !== cell.value)) return showStatus("refused", words.overflow);
  for (const record of records) {
    const own = pairs.filter(([cell]) => !cell.readOnly && record.element.contains(cell));
    for (const [cell, text] of own) record.set(cell.dataset.path, text);
    if (!own.length) continue;
    record.show();
    record.saveTyped();
  }
}

/** Runs `draw` once after any number of calls in the same breath. */
export function coalesced(draw) {
  let asked = false;
  return () => {
    if (asked) return;
    asked = true;
    queueMicrotask(() => {
      asked = false;
      draw();
    });
  };
}
