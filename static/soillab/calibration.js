// The form of a new calibration. It is calculated as one types, and saved only once complete (equipment/calibrations.py).

import { focusCell, setValue, valueOf, wireCells } from "./cells.js";
import { showView } from "./sheet-view.js";

const CALCULATE_AFTER_MS = 250;

const form = document.getElementById("calibration");
const grid = document.getElementById("grid");
const status = document.getElementById("save-status");
const words = form.dataset;
const cellAt = (path) => grid.querySelector(`[data-path="${CSS.escape(path)}"]`);

let unsaved = "unsaved" in form.dataset;
let timer;
let latest = 0;

/** The sheet for what is typed now, or null after saying why there is none. */
async function ask(more = {}) {
  // A new login in another tab changes the token.
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1];
  if (token) form.elements.csrfmiddlewaretoken.value = token;
  const body = new URLSearchParams(new FormData(form));
  for (const [name, value] of Object.entries(more)) body.set(name, value);
  try {
    const response = await fetch(words.calculate, { method: "POST", body, headers: { Accept: "application/json" } });
    const answer = await response.json();
    status.textContent = response.ok ? "" : response.status === 401 ? words.expired : answer.message;
    return response.ok ? answer : null;
  } catch {
    status.textContent = words.offline;
    return null;
  }
}

async function calculate(quiet = null) {
  clearTimeout(timer);
  const asked = ++latest;
  const sheet = await ask();
  if (sheet && asked === latest) showView(form, sheet.view, quiet);
  return sheet?.view;
}

/** Draws the sheet again with other rows. Nothing may be typed meanwhile, since it would be lost. */
async function reshape(more) {
  const focused = document.activeElement.dataset.path;
  const asking = ask(more); // first, since a disabled cell is not sent
  grid.disabled = true;
  const sheet = await asking;
  clearTimeout(timer);
  latest++;
  if (sheet) grid.innerHTML = sheet.html;
  grid.disabled = false;
  if (sheet) showView(form, sheet.view);
  if (focused) cellAt(focused)?.focus();
}

async function addRow(table) {
  const row = `${table.dataset.table}.${table.tBodies.length}`;
  await reshape({ action: `add:${table.dataset.table}` });
  const first = grid.querySelector(`[data-row="${row}"] [data-order]`);
  if (first) focusCell(first);
}

async function save() {
  const button = document.getElementById("save");
  button.disabled = true;
  const view = await calculate();
  if (view?.complete) {
    unsaved = false;
    return form.submit();
  }
  button.disabled = false;
  if (!view) return;
  status.textContent = words.incomplete;
  form.querySelector("#summary [data-go]")?.click();
}

form.addEventListener("input", ({ target }) => {
  unsaved = true;
  clearTimeout(timer);
  timer = setTimeout(calculate, CALCULATE_AFTER_MS, target.dataset.path);
});

form.addEventListener("change", ({ target }) => {
  if (target.matches("[data-action]")) reshape({ action: target.value });
  else if (target.dataset.path && !grid.disabled) calculate();
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const action = event.submitter?.value;
  if (!action) return save();
  const table = action.startsWith("add:") && grid.querySelector(`[data-table="${action.slice(4)}"]`);
  const measured = action.startsWith("remove:") && [...event.submitter.closest("tbody").querySelectorAll(".cell")].some(valueOf);
  if (table) addRow(table);
  else if (!measured || confirm(words.remove)) reshape({ action });
});

form.addEventListener("click", (event) => {
  const wanted = event.target.closest("[data-go]")?.dataset.go;
  const cell = wanted && (cellAt(wanted) ?? grid.querySelector(`[data-path^="${CSS.escape(wanted)}."]`));
  if (!cell) return;
  event.preventDefault();
  focusCell(cell);
});

wireCells(grid, {
  onAddRow: addRow,
  onPaste(pairs) {
    if (!pairs) return (status.textContent = words.overflow);
    unsaved = true;
    for (const [cell, text] of pairs) if (cell.name) setValue(cell, text);
    reshape(Object.fromEntries(pairs.filter(([cell]) => !cell.name)));
  },
});

addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
showView(form, JSON.parse(document.getElementById("sheet-view").textContent));
