// A batch sheet: many records in one grid.

import { BenchRecord, coalesced, fill, numberCells, paste, setText, showStanding } from "./bench.js";
import { focusCell, wireCells } from "./cells.js";
import { keyOf, rowOf, wireFinder } from "./finder.js";
import { showStatus, words as sheetWords } from "./trouble.js";

const LOOK_OF = { ready: "good", error: "fail", fail: "fail", clash: "fail", warning: "warning", uncorrected: "warning", locked: "info" };

const grid = document.getElementById("batch");
const weighings = document.getElementById("weighings");
const submit = document.getElementById("submit");
const words = document.getElementById("batch-words").dataset;
const records = [...grid.querySelectorAll("[data-record]")].map((element) => new BenchRecord(element));
const recordOf = (element) => records.find((record) => record.element.contains(element));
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
    const label = record.cellAt(path)?.dataset.label;
    if (level === "error" && path !== quiet) remarks.push(["error", label ? `${label}: ${text}` : text]);
  }
  // A laboratory that registers no tins would read of each one, so that advice stays on its cell.
  const checks = view.checks.filter((check) => !isBusy(check) && check.code !== "unknown_item");
  // While a tin is still in the oven it is too early to judge the sample, but not its equipment.
  const onCells = Object.values(view.messages).map(({ text }) => text);
  const due = checks.filter(({ text }) => view.complete || onCells.includes(text));
  return [...remarks, ...due.map(({ level, text }) => [level, text])];
}

function verdictOn(record, remarks) {
  if (record.locked) return "locked";
  if (!["saved", "typing"].includes(record.draft.status)) return "unsaved";
  const gravest = ["clash", "error", "fail"].find((level) => remarks.some(([each]) => each === level));
  if (gravest) return gravest;
  if (!record.view.complete) return "incomplete";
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
}

function draw() {
  const clashes = findClashes();
  for (const record of records) {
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
    for (const offer of record.element.querySelectorAll(".offer")) offer.hidden = Boolean(offer.previousElementSibling.value);
  }
  const ready = records.filter(({ verdict }) => verdict === "ready").length;
  setText(document.getElementById("ready-count"), String(ready));
  submit.querySelector("button").disabled = !ready;
  showStanding(records);
}

function followTickedColumns() {
  const boxes = [...grid.querySelectorAll("[data-walk]")];
  for (const box of boxes) {
    const column = box.closest("table").querySelectorAll(`[data-column="${box.dataset.walk}"]`);
    for (const cell of column) cell.toggleAttribute("data-aside", !box.checked);
  }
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

function focusFirstBlank() {
  const cell = [...grid.querySelectorAll("[data-order]:not([data-aside])")].find((each) => !each.value && !each.placeholder);
  if (cell) focusCell(cell);
}

/** Draws a record's lines again. The values still come from its draft. */
async function redraw(record) {
  const response = await fetch(record.element.dataset.lines, { redirect: "error" }).catch(() => null);
  if (!response?.ok) return;
  const holder = Object.assign(document.createElement("template"), { innerHTML: await response.text() });
  const pathsIn = (root) => [...root.querySelectorAll(".cell")].map((cell) => cell.dataset.path).join();
  if (pathsIn(holder.content) === pathsIn(record.element)) return;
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

numberCells(grid);
wireCells(grid, {
  onPaste: (pairs) => paste(records, pairs),
  onAddRow() {
    const record = recordOf(document.activeElement);
    record.element.querySelector(".add")?.click();
  },
});
grid.addEventListener("focusout", redrawSoon);
grid.addEventListener("change", ({ target }) => target.matches("[data-walk]") && followTickedColumns());
grid.addEventListener("click", ({ target }) => target.matches("button[value]") && act(recordOf(target), target.value));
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
  if (records.some(({ draft }) => draft.edits.size)) return;
  if (shown.some(([{ draft }, merges]) => draft.merges !== merges)) return showStatus("refused", sheetWords.changed);
  for (const [{ draft }] of shown) {
    submit.append(Object.assign(document.createElement("input"), { type: "hidden", name: "seen", value: `${draft.record}:${draft.version}` }));
  }
  submit.querySelector("button").disabled = true;
  submit.submit();
});

const finder = wireFinder(grid, words);
chooseWeighing(weighings.dataset.first, history.state?.ticked);
if (weighings.querySelector("[value=second]").ariaPressed === "true") {
  finder.backToBox();
  finder.find();
} else if (!document.querySelector("main > .alert:not([hidden])")) {
  focusFirstBlank();
}
