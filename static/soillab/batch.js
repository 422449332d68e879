// A batch sheet: many records in one grid.

import { wireShared } from "./batch-shared.js";
import { BenchRecord, coalesced, fill, numberCells, paste, setText, showStanding } from "./bench.js";
import { focusCell, valueOf, wireCells } from "./cells.js";
import { keyOf, rowOf, wireFinder } from "./finder.js";
import { showStatus, words as sheetWords } from "./trouble.js";

const LOOK_OF = { ready: "good", error: "fail", fail: "fail", clash: "fail", warning: "warning", uncorrected: "warning", locked: "info" };

const grid = document.getElementById("batch");
const weighings = document.getElementById("weighings");
const submit = document.getElementById("submit");
const words = document.getElementById("batch-words").dataset;
const records = [...grid.querySelectorAll("[data-record]")].map((element) => new BenchRecord(element));
const recordOf = (element) => records.find((record) => record.element.contains(element));
const hasItems = !weighings.hidden;
const isBusy = ({ code }) => code === "item_busy";

/** For each tin that waits for its dry mass twice in this grid, what to say. This needs no server. */
function findClashes() {
  const holders = new Map();
  for (const record of records.filter(({ locked }) => !locked)) {
    for (const item of record.element.querySelectorAll(".cell-item")) {
      const { busyUntil, kind, path } = item.dataset;
      if (!busyUntil || !keyOf(item.value) || path === record.quiet) continue;
      if (record.draft.value(`${rowOf(item)}.${busyUntil}`).trim()) continue;
      const key = `${kind} ${keyOf(item.value)}`;
      holders.set(key, [...(holders.get(key) ?? []), item]);
    }
  }
  const clashes = new Map();
  for (const items of holders.values()) {
    for (const item of items.length > 1 ? items : []) {
      const { sample } = items.find((other) => other !== item).closest("[data-record]").dataset;
      clashes.set(item, fill(words.twice, { number: item.value.trim(), sample }));
    }
  }
  return clashes;
}

/** A sheet may take one of its tables alone, but in a batch that is work half done, unless a tick (NP) says why. */
function isComplete({ view, cells, draft }) {
  const tables = new Set(cells.map((cell) => cell.dataset.rows).filter(Boolean));
  const begun = new Set(cells.filter((cell) => cell.dataset.weighing && draft.value(cell.dataset.path)).map((cell) => cell.dataset.rows));
  return view.complete && (begun.size === tables.size || cells.some((cell) => cell.checked));
}

/** What is wrong with a record, as [level, text]. It also marks the cells concerned. */
function remarksOn(record, clashes) {
  const { view, quiet } = record;
  const remarks = [];
  for (const item of record.element.querySelectorAll(".cell-item")) {
    const advice = item.dataset.path === quiet ? null : view.messages[item.dataset.path]?.text;
    const clash = clashes.get(item) ?? view.checks.find((check) => isBusy(check) && check.text === advice)?.text;
    item.classList.toggle("clash", Boolean(clash));
    item.classList.toggle("advised", Boolean(advice && !clash));
    if (item.title !== (clash ?? advice ?? "")) item.title = clash ?? advice ?? "";
    if (clash) remarks.push(["clash", clash]);
  }
  for (const [path, { level, text }] of Object.entries(view.messages)) {
    const label = record.cellAt(path)?.dataset.label ?? shared.labelOf(record, path);
    if (level === "error" && path !== quiet) remarks.push(["error", label ? `${label}: ${text}` : text]);
  }
  if (valueOf(record.cellAt("tested_on")) === null) remarks.push(["error", sheetWords.date]);
  // A laboratory that registers no tins would read of each one, so that advice stays on its cell.
  const onItems = [...record.element.querySelectorAll(".cell-item")].map((item) => view.messages[item.dataset.path]?.text);
  const checks = view.checks.filter((check) => !isBusy(check) && !(check.code === "unknown_item" && onItems.includes(check.text)));
  // While a tin is still in the oven it is too early to judge the sample, but not its equipment.
  const onCells = Object.values(view.messages).map(({ text }) => text);
  const complete = isComplete(record);
  const due = checks.filter(({ text }) => complete || onCells.includes(text));
  const elsewhere = (view.missing ?? []).filter(({ path }) => !record.cellAt(path));
  if (elsewhere.length && !blanksIn(record.element).length && !record.locked) {
    remarks.push(["incomplete", fill(words.lacks, { places: elsewhere.map((place) => place.words).join("; ") })]);
  }
  return [...remarks, ...due.map(({ level, text }) => [level, text]), ...shared.ownValues(record).map((text) => ["own", text])];
}

function verdictOn(record, remarks) {
  if (record.locked) return "locked";
  if (!["saved", "typing"].includes(record.draft.status)) return "unsaved";
  const gravest = ["clash", "error", "fail"].find((level) => remarks.some(([each]) => each === level));
  if (gravest) return gravest;
  if (!isComplete(record)) return "incomplete";
  if (record.uncorrected) return "uncorrected";
  return remarks.some(([level]) => level === "warning") ? "warning" : "ready";
}

function showRemarks(record, remarks) {
  const place = record.element.querySelector("[data-remarks]");
  const described = JSON.stringify(remarks);
  if (place.dataset.remarks === described) return;
  place.dataset.remarks = described;
  const lines = remarks.map(([level, text]) => {
    const line = Object.assign(document.createElement("div"), { className: "message", textContent: `${words[level]}: ${text}` });
    line.dataset.level = level === "clash" ? "error" : level;
    return line;
  });
  place.replaceChildren(...lines);
  place.closest("tr").classList.toggle("told", Boolean(place.closest("tr").textContent.trim()));
}

function draw() {
  const clashes = findClashes();
  for (const record of records) {
    markStops(record);
    const remarks = remarksOn(record, clashes);
    record.verdict = verdictOn(record, remarks);
    showRemarks(record, remarks);
    const badge = record.element.querySelector("[data-verdict]");
    if (badge.dataset.verdict !== record.verdict) {
      badge.dataset.verdict = record.verdict;
      badge.textContent = record.element.dataset.locked ?? words[record.verdict];
      badge.className = `state state-${LOOK_OF[record.verdict] ?? "plain"}`;
    }
    badge.parentElement.classList.toggle("final", record.view.complete);
    for (const result of record.element.querySelectorAll(".result")) result.hidden = !result.querySelector("b").textContent;
  }
  shared.draw();
  const ready = records.filter(({ verdict }) => verdict === "ready").length;
  setText(document.getElementById("ready-count"), String(ready));
  submit.querySelector("button").disabled = !ready;
  showStanding(records, shared.status);
}

/** Enter stops in the ticked columns, but not under a load that this sample does not have. */
function markStops(record) {
  const ticked = [...record.element.closest("table").querySelectorAll("[data-walk]:checked")].map((box) => box.dataset.walk);
  const loads = record.cells.filter((cell) => "planned" in cell.dataset);
  const unplanned = loads.some((load) => load.value) ? loads.filter((load) => !load.value).map(rowOf) : [];
  const firstRow = (cell) => record.element.querySelector(`[data-column="${cell.dataset.column}"]`) === cell;
  for (const cell of record.cells) {
    const stops = ticked.includes(cell.dataset.column) && !unplanned.includes(rowOf(cell)) && (!("once" in cell.dataset) || firstRow(cell));
    cell.toggleAttribute("data-aside", !stops);
  }
}

function followTickedColumns() {
  const boxes = [...grid.querySelectorAll("[data-walk]")];
  for (const box of boxes) box.closest("th").classList.toggle("walked", box.checked);
  records.forEach(markStops);
  for (const button of weighings.querySelectorAll("button")) {
    button.ariaPressed = boxes.every((box) => box.checked === belongsTo(box, button.value));
  }
  history.replaceState({ ticked: boxes.map((box) => box.checked) }, ""); // so that a reload keeps them
}

const belongsTo = ({ dataset }, weighing) => (weighing === "all" ? Boolean(dataset.weighing) : dataset.weighing === weighing);

function chooseWeighing(weighing, ticked = null) {
  const boxes = grid.querySelectorAll("[data-walk]");
  boxes.forEach((box, index) => (box.checked = ticked?.length === boxes.length ? ticked[index] : belongsTo(box, weighing)));
  followTickedColumns();
}

const blanksIn = (root) => [...root.querySelectorAll("[data-order]:not([data-aside])")].filter((each) => !each.value && !each.placeholder);

function focusFirstBlank(root = grid) {
  const [cell] = blanksIn(root).sort((one, other) => one.dataset.order - other.dataset.order);
  if (cell) focusCell(cell);
}

/** Draws a record's lines again. The values still come from its draft. */
async function redraw(record) {
  const response = await fetch(record.element.dataset.lines, { redirect: "error" }).catch(() => null);
  if (!response?.ok) return;
  const holder = Object.assign(document.createElement("template"), { innerHTML: await response.text() });
  const pathsIn = (root) => [...root.querySelectorAll(".cell")].map((cell) => cell.dataset.path).join();
  if (pathsIn(holder.content) === pathsIn(record.element)) return;
  // A line that runs across has outgrown its headings. What is not saved yet is kept through the reload.
  if (holder.content.firstElementChild.dataset.columns !== record.element.dataset.columns) return location.reload();
  const focused = record.element.contains(document.activeElement) && document.activeElement.dataset.path;
  record.element.replaceChildren(...holder.content.firstElementChild.children);
  numberCells(grid);
  followTickedColumns();
  record.show();
  if (focused) record.cellAt(focused)?.focus();
}

async function act(record, action) {
  const known = record.cells.map((cell) => cell.dataset.path);
  const merges = record.draft.merges;
  if (!(await record.save(action))) return;
  await redraw(record);
  if (record.draft.merges !== merges) return showStatus("refused", sheetWords.changed);
  const added = record.cells.find((cell) => !known.includes(cell.dataset.path));
  if (added) focusCell(added);
}

const redrawSoon = coalesced(draw);
const shared = wireShared({ records, words, changed: redrawSoon, redraw, goOn: focusFirstBlank });
for (const record of records) {
  record.addEventListener("change", redrawSoon);
  record.draft.addEventListener("state", ({ detail: state }) => {
    if (state.merged || state.conflicts) redraw(record);
    // This save may have freed a tin that another row was told is taken.
    for (const other of records) if (other !== record && other.view.checks.some(isBusy)) other.calculate();
  });
  record.show();
  record.draft.adopt();
}

/** A grid that scrolls sideways cannot also keep its headings in view, so it does so only if it must. */
function fitGrids() {
  for (const holder of grid.querySelectorAll(".batch-scroll")) holder.classList.toggle("too-wide", holder.firstElementChild.offsetWidth > holder.clientWidth);
}

fitGrids();
addEventListener("resize", fitGrids);
addEventListener("load", fitGrids);
numberCells(grid);
wireCells(grid, {
  onPaste: (pairs) => paste(records, pairs),
  onAddRow() {
    const record = recordOf(document.activeElement);
    record.element.querySelector(`.add[value="add:${document.activeElement.dataset.rows}"]`)?.click();
  },
});
grid.addEventListener("focusout", redrawSoon);
grid.addEventListener("change", ({ target }) => {
  if (target.matches("[data-walk]")) followTickedColumns();
  else if (target.matches("select[data-path], [type=checkbox][data-path]")) recordOf(target).saveTyped();
});
grid.addEventListener("click", ({ target }) => target.matches(".add") && act(recordOf(target), target.value));
weighings.addEventListener("click", ({ target }) => {
  if (!target.value) return;
  chooseWeighing(target.value);
  if (target.value === "second") finder.backToBox();
  else focusFirstBlank();
});

// Only what was ready on screen goes, once it is saved, and not if saving brought in someone else's changes.
submit.addEventListener("submit", async (event) => {
  event.preventDefault();
  const shown = records.filter(({ verdict }) => verdict === "ready").map((record) => [record, record.draft.merges]);
  await Promise.all(records.map((record) => record.saveTyped()));
  draw();
  if (records.some((record) => record.draft.edits.size || shared.awaitsTester(record))) return;
  if (shown.some(([{ draft }, merges]) => draft.merges !== merges)) return showStatus("refused", sheetWords.changed);
  for (const [{ draft }] of shown) {
    submit.append(Object.assign(document.createElement("input"), { type: "hidden", name: "seen", value: `${draft.record}:${draft.version}` }));
  }
  submit.querySelector("button").disabled = true;
  submit.submit();
});

// The last reading is saved first, so that its line counts among those that are ready.
document.addEventListener("keydown", async (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || event.repeat) return;
  event.preventDefault();
  const badDate = [...document.querySelectorAll(".cell-date")].find((cell) => valueOf(cell) === null);
  if (badDate) return badDate.blur(), focusCell(badDate);
  await Promise.all(records.map((record) => record.saveTyped()));
  draw();
  submit.querySelector("button").click();
});

const finder = wireFinder(grid, words);
chooseWeighing(weighings.dataset.first, history.state?.ticked);
if (hasItems && weighings.querySelector("[value=second]").ariaPressed === "true") {
  finder.backToBox();
  finder.find();
} else if (!document.querySelector("main > .alert[role]:not([hidden])")) {
  focusFirstBlank();
}
