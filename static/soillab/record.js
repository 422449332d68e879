// A record's page: joins its cells to its draft.

import { focusCell, nextReading, setValue, valueOf, wireCells } from "./cells.js";
import { Draft } from "./draft.js";
import { showView } from "./sheet-view.js";
import { showStatus, showTrouble, words } from "./trouble.js";

const CALCULATE_AFTER_MS = 250;
const SAVE_AFTER_MS = 4000; // leaving a cell saves at once; this is for one who walks away in the middle of it

const form = document.getElementById("sheet");
const grid = document.getElementById("grid");
const moves = document.getElementById("moves");
const reason = document.getElementById("reason");
const dateCell = document.getElementById("cell-tested_on");
const commentForm = document.getElementById("comment");
const json = (id) => JSON.parse(document.getElementById(id).textContent);
const opened = json("sheet-state");
const pinned = json("sheet-pinned");
const cellAt = (path) => form.querySelector(`[data-path="${CSS.escape(path)}"]`);
const labelOf = (path) => [...commentForm.elements.path.options].find((option) => option.value === path)?.text ?? path;

const draft = new Draft({ ...form.dataset, version: opened.version, typed: opened.typed });
draft.shape = opened.shape;
let calculateTimer, saveTimer, shown;
let latest = 0;

/** The cell at a path, or the first in the row or table that it names. */
function cellNear(path) {
  if (!path) return null;
  const logger = () => [...form.querySelectorAll("[data-series]")].find((each) => `${path}.`.startsWith(`${each.dataset.series}.`));
  return cellAt(path) ?? form.querySelector(`[data-path^="${CSS.escape(path)}."]:not([data-aside])`) ?? logger()?.querySelector("a");
}

function show(view) {
  const path = document.activeElement?.dataset.path;
  shown = view;
  const badDate = dateCell && valueOf(dateCell) === null && { tested_on: { level: "error", text: words.date } };
  showView(form, { ...view, messages: { ...view.messages, ...badDate } }, draft.edits.has(path) ? path : null);
  if (reason?.matches("[data-if-fails]")) reason.hidden = !view.fails;
}

function showValues() {
  for (const cell of form.querySelectorAll(".cell[data-path]")) {
    const value = draft.value(cell.dataset.path);
    // The server trims what it stores, which must not eat the space that someone has just typed.
    const beingTyped = cell === document.activeElement && valueOf(cell)?.trim().normalize() === value;
    if (!beingTyped && valueOf(cell) !== null) setValue(cell, value);
  }
  for (const button of form.querySelectorAll("[data-reset]")) {
    button.hidden = !button.dataset.reset.split(" ").some((path) => draft.value(path));
  }
}

function showPinned() {
  for (const path of pinned.changed) cellAt(path)?.classList.add("changed");
  for (const { path, text } of pinned.comments) {
    cellAt(path)?.classList.add("commented");
    const note = Object.assign(document.createElement("div"), { className: "message pinned", textContent: text });
    document.getElementById(`message-${path}`)?.after(note);
  }
}

function redraw(html) {
  const { id, selectionStart, selectionEnd } = document.activeElement;
  const open = [...grid.querySelectorAll("details[open]")].map((section) => section.dataset.section);
  grid.inert = true; // a cell that is removed while focused would report a change
  grid.innerHTML = html;
  grid.inert = false;
  for (const section of open) grid.querySelector(`[data-section="${section}"]`)?.setAttribute("open", "");
  showValues();
  showPinned();
  const cell = id && document.getElementById(id);
  if (cell) cell.focus({ preventScroll: true });
  if (cell && typeof selectionStart === "number") cell.setSelectionRange(selectionStart, selectionEnd);
}

async function calculate() {
  const asked = ++latest;
  const view = await draft.calculate();
  if (view && asked === latest) show(view);
}

function save(action) {
  clearTimeout(saveTimer);
  clearTimeout(calculateTimer);
  return draft.save(action);
}

/** Rows are about to move, so nothing may be typed until they have. */
async function act(action) {
  const cells = [...form.querySelectorAll("input.cell")];
  for (const cell of cells) cell.readOnly = !action.startsWith("add:");
  const merges = draft.merges;
  const saved = await save(action);
  for (const cell of cells) cell.readOnly = false;
  if (draft.merges !== merges) showStatus("refused", words.changed);
  return saved && draft.merges === merges;
}

async function addRow(table) {
  const path = table.dataset.table;
  const count = table.tBodies.length;
  await act(`add:${path}`);
  const first = form.querySelector(`[data-row="${path}.${count}"] [data-order]`);
  if (first) focusCell(first);
}

function openLogger(address, text) {
  const pasted = Object.assign(document.getElementById("pasted-series"), { action: address });
  pasted.elements.pasted.value = text;
  pasted.requestSubmit();
}

function reset(paths) {
  for (const path of paths) draft.set(path, "");
  showValues();
  save();
}

draft.addEventListener("state", ({ detail: state }) => {
  // Only a new page brings the state, the method and a locked sheet's readings up to date.
  const outdated = state.state !== opened.state || state.method !== opened.method || (state.merged && !dateCell);
  if (outdated && !draft.edits.size) return location.replace(draft.page);
  latest++;
  if (state.html) redraw(state.html);
  draft.shape = state.shape;
  showValues();
  show(state);
  if (draft.trouble) return;
  for (const input of document.querySelectorAll("main [name=version]")) input.value = state.version;
  if (draft.edits.size) calculate();
});
draft.addEventListener("adopted", showValues);
draft.addEventListener("status", () => {
  showStatus(draft.status, draft.status === "refused" ? `${words.refused}: ${draft.trouble.message}` : undefined);
  showTrouble(draft, labelOf);
});

form.addEventListener("input", ({ target }) => {
  const { path } = target.dataset;
  if (!path) return;
  // On the way to a date that is none, a shorter one may have been typed. That must not be saved in its place.
  draft.set(path, valueOf(target) ?? draft.typed[path] ?? "");
  clearTimeout(calculateTimer);
  clearTimeout(saveTimer);
  calculateTimer = setTimeout(calculate, CALCULATE_AFTER_MS);
  saveTimer = setTimeout(save, SAVE_AFTER_MS);
});

form.addEventListener("focusout", ({ target }) => draft.edits.has(target.dataset.path) && save());

form.addEventListener("change", async ({ target }) => {
  if (target === dateCell) show(shown);
  if (target.matches("select[data-path], [type=checkbox]")) save();
  if (!target.matches("[data-action]") || !target.value) return;
  const isMethod = target.id === "method";
  const wanted = !isMethod || !draft.value("tested_on") || confirm(words.method);
  const before = [...grid.querySelectorAll("[data-action]")].indexOf(target);
  const done = wanted && (await act(target.value));
  if (done && isMethod) return location.replace(draft.page);
  if (done && target.id === "tester") {
    target.querySelector('[value=""]')?.remove();
    for (const option of target.options) option.defaultSelected = option.selected;
  }
  for (const option of target.options) option.selected = option.defaultSelected;
  grid.querySelectorAll("[data-action]")[before]?.focus();
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const action = event.submitter?.value ?? "";
  const row = action.startsWith("remove:") && event.submitter.closest("tbody");
  const measured = row && [...row.querySelectorAll(".cell:not([data-aside])")].some(valueOf);
  const table = action.startsWith("add:") && form.querySelector(`[data-table="${action.slice(4)}"]`);
  if (table) addRow(table);
  else if (action.startsWith("clear:") ? confirm(words.clear) : !measured || confirm(words.remove)) act(action);
});

wireCells(form, {
  onAddRow: addRow,
  onPaste(pairs, text) {
    const logger = document.activeElement.closest("[data-series]")?.querySelector("[data-logger]");
    // What is too much for a series' cells, or has headings, is a logger's: its columns are chosen on the next page.
    if (logger && (!pairs || /[a-df-z]/i.test(text))) return openLogger(logger.href, text);
    if (!pairs) return showStatus("refused", words.overflow);
    for (const [cell, text] of pairs) draft.set(cell.name ?? cell, text);
    showValues();
    save();
  },
});

// No other form of the page is sent until the sheet is saved, and then only on the version that is on screen.
let cleared = null;
document.addEventListener("submit", async (event) => {
  const { target, submitter } = event;
  if (target === form || event.defaultPrevented || !target.closest("main") || target === cleared) return;
  if (submitter?.matches("[data-needs-reason]") && !reason.value.trim()) {
    event.preventDefault();
    return reason.focus();
  }
  if (submitter?.value.startsWith("submit") && valueOf(dateCell) === null) {
    event.preventDefault();
    return focusCell(dateCell);
  }
  if (!draft.edits.size) return;
  event.preventDefault();
  const merges = draft.merges;
  if (!(await save())) return;
  if (draft.merges !== merges) return showStatus("refused", words.changed);
  cleared = target;
  target.requestSubmit(submitter);
  cleared = null;
});

document.getElementById("save")?.addEventListener("click", () => save());
document.addEventListener("visibilitychange", () => document.hidden && draft.edits.size && save());

document.addEventListener("click", (event) => {
  const cell = cellNear(event.target.closest("[data-go]")?.dataset.go);
  if (cell) {
    event.preventDefault();
    cell.scrollIntoView({ block: "center" });
    focusCell(cell);
  }
  if (event.target.dataset.reset) reset(event.target.dataset.reset.split(" "));
  const clicked = event.target.closest("[data-path]");
  if (clicked && labelOf(clicked.dataset.path) !== clicked.dataset.path) commentForm.elements.path.value = clicked.dataset.path;
  if (clicked?.matches(".reading")) commentForm.elements.text.focus();
});

document.addEventListener("keydown", (event) => {
  const press = (selector) => {
    event.preventDefault();
    moves?.querySelector(selector)?.click();
  };
  if (event.repeat || event.altKey) return; // a held key must not approve a sheet unseen
  if (event.ctrlKey || event.metaKey) {
    if (event.key === "Enter") press("[value^=submit]");
    if (event.key === "s") press("#save");
  } else if (event.target === reason && event.key === "Enter") {
    press(`[value="${reason.dataset.enter ?? "submit"}"]`);
  } else if (event.target === document.body && event.key === "Enter" && dateCell) {
    event.preventDefault();
    focusCell(cellNear(document.querySelector("#summary [data-go]")?.dataset.go) ?? nextReading(form, dateCell));
  }
});

/** On a sheet that has readings, a stray key must not land in one of them: there, Enter leads in. */
function focusFirstReading() {
  if ([...grid.querySelectorAll("table .cell:not([data-aside])")].some(valueOf)) return;
  let cell = nextReading(form, dateCell);
  while (cell?.value) cell = nextReading(form, cell);
  cell?.focus({ preventScroll: true });
}

show(opened);
showValues();
showPinned();
if (!("past" in form.dataset)) draft.adopt();
if (dateCell) {
  showStatus(draft.status);
  focusFirstReading();
}
