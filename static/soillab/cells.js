// Moving between cells, and filling them from a paste, a balance or a scanner.
// A cell has data-order (the order of readings), and data-column inside a table.

import { cellsAbove, foreseeSupplied, stopsOn } from "./stops.js";
import { isoDate, localNumber, rowsOf, storable, withoutBalanceNoise } from "./typed.js";

const SCANNED = /https?:\/\/\S+$/;
const CHOICE_STEPS = { "+": 1, "-": -1 };
const given = new WeakMap(); // the value last put in each cell

/** Null for a date that is none. */
export function valueOf(cell) {
  if (cell.matches(".cell-date")) return cell.value.trim() && isoDate(cell.value);
  if (cell.type === "checkbox") return cell.checked ? cell.value : "";
  // A number is shown with the reader's decimal mark, which is no change to it.
  return "unit" in cell.dataset && cell.value === localNumber(given.get(cell) ?? "") ? (given.get(cell) ?? "") : storable(cell.value);
}

export function setValue(cell, value) {
  const text = "unit" in cell.dataset ? localNumber(value) : value;
  given.set(cell, value);
  if (cell.type === "checkbox") cell.checked = Boolean(value);
  else if (cell.matches(".cell-date")) cell.value = value.split("-").reverse().join("/");
  else if (cell.value !== text) cell.value = text;
}

export function focusCell(cell) {
  for (let folded; (folded = cell.closest("details:not([open])")); ) folded.open = true;
  cell.focus();
  cell.select?.();
}

const isRead = (line) => [...line.querySelectorAll(".cell:not([data-aside])")].some((cell) => cell.value);
const isShown = (cell) => cell.getClientRects().length > 0 && !cell.closest("details:not([open])");

function cellsIn(root) {
  const shown = [...root.querySelectorAll("[data-order]")].filter(isShown);
  return shown.sort((one, other) => one.dataset.order - other.dataset.order);
}

function along(cells, from, step, wanted = () => true) {
  const at = cells.indexOf(from);
  return (step > 0 ? cells.slice(at + 1) : cells.slice(0, at).reverse()).find(wanted);
}

export function nextReading(root, from, step = 1) {
  if (from) foreseeSupplied(from);
  return along(cellsIn(root), from, step, (cell) => stopsOn(cell, from ?? root));
}

function aboveOrBelow(root, from, step) {
  const table = from.closest("table");
  if (!table) return along(cellsIn(root), from, step);
  const column = cellsIn(table).filter((cell) => cell.dataset.column === from.dataset.column);
  return along(column, from, step) ?? along(cellsIn(root), from, step, (cell) => !table.contains(cell));
}

function leavesBy(cell, step) {
  const { selectionStart: start, selectionEnd: end, value } = cell;
  if (start === undefined || start === null) return true;
  return (start === 0 && end === value.length) || (start === end && start === (step > 0 ? value.length : 0));
}

function destination(root, cell, event) {
  if (event.key === "Enter") return nextReading(root, cell, event.shiftKey ? -1 : 1) ?? cell;
  if (event.shiftKey) return null;
  // In a drop-down too, arrows move on: passing through must not change a choice. Space opens it.
  if (event.key === "ArrowDown" || event.key === "ArrowUp") {
    return aboveOrBelow(root, cell, event.key === "ArrowDown" ? 1 : -1) ?? cell;
  }
  const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  return step && leavesBy(cell, step) ? (along(cellsIn(root), cell, step) ?? cell) : null;
}

/** Space is not on the number pad, and the list that it opens misses keys pressed before it has appeared. */
function stepChoice(cell, step) {
  if (cell.type === "checkbox") cell.checked = step > 0;
  else if (cell.options[cell.selectedIndex + step]) cell.selectedIndex += step;
  for (const type of ["input", "change"]) cell.dispatchEvent(new Event(type, { bubbles: true }));
}

/** For each line from the cell's own on, the cell or future path of each typed column from its own on. */
function pasteTargets(root, cell, lineCount) {
  const table = cell.closest("table");
  if (!table) {
    const following = cellsIn(root).filter((each) => !each.closest("table") && cell.parentElement.parentElement.contains(each));
    return following.slice(following.indexOf(cell)).map((each) => [each]);
  }
  const cellsOf = (line) => [...line.querySelectorAll("[data-column]")];
  const lines = [...table.querySelectorAll("tr")].filter((line) => cellsOf(line).length);
  const first = cellsOf(lines[0]).filter((each) => Number(each.dataset.column) >= Number(cell.dataset.column));
  const targets = lines
    .slice(lines.indexOf(cell.closest("tr")))
    .map((line) => first.map(({ dataset }) => cellsOf(line).find((each) => each.dataset.column === dataset.column)));
  const { table: path, most } = table.dataset;
  for (let row = table.tBodies.length; targets.length < lineCount && row < most; row++) {
    targets.push(first.map((each) => each.name.replace(`${path}.0.`, `${path}.${row}.`)));
  }
  return targets;
}

/**
 * `onPaste(pairs, text)` gets [cell, text] for a pasted block, where a cell of a row still to be added is its path, or
 * null if the block does not fit. `onAddRow(table)` answers the number pad's *.
 */
export function wireCells(root, { onPaste, onAddRow = () => {} }) {
  // Cells come disabled, since a reading typed before this script has loaded would never be saved.
  for (const each of [root, ...root.children]) if (each.matches("fieldset")) each.disabled = false;

  let before = "";
  const isCell = (element) => element.matches("[data-order]");
  const retype = (cell, value) => {
    setValue(cell, value);
    cell.dispatchEvent(new Event("input", { bubbles: true }));
  };

  root.addEventListener("focusin", ({ target }) => (before = isCell(target) ? valueOf(target) : ""));
  const tidy = ({ target }) => {
    const clean = target.matches("[data-order][data-unit]") ? withoutBalanceNoise(target.value, target.dataset.unit) : target.value;
    if (clean !== target.value) retype(target, clean);
    if (target.matches(".cell-date") && valueOf(target)) setValue(target, valueOf(target));
  };
  root.addEventListener("change", tidy, { capture: true });

  // Enter passed the rows above as having the value before, which now has to be said: a blank takes the next one typed.
  root.addEventListener("change", ({ target }) => {
    if (!target.matches("table [data-repeats]") || before || !target.value) return;
    const above = cellsAbove(target);
    const last = above.find((cell) => cell.value);
    const passed = above.slice(0, above.indexOf(last)).find((cell) => isRead(cell.closest("tr")));
    if (last && passed && last.value !== target.value) retype(passed, valueOf(last));
  });

  root.addEventListener("keydown", (event) => {
    const cell = event.target;
    if (!isCell(cell) || event.isComposing || event.ctrlKey || event.altKey || event.metaKey) return;
    const label = event.key === "Enter" && !cell.matches(".cell-words") && cell.value.match(SCANNED);
    if (label) {
      // A scanner types into whichever cell has the focus. The cell gets its reading back.
      retype(cell, before);
      location.assign(`/search/?q=${encodeURIComponent(label[0])}`);
    } else if (event.key === "*" && "unit" in cell.dataset && cell.closest("table")) {
      onAddRow(cell.closest("table"));
    } else if (event.key in CHOICE_STEPS && cell.matches("select, [type=checkbox]")) {
      stepChoice(cell, CHOICE_STEPS[event.key]);
    } else {
      const next = destination(root, cell, event);
      if (!next) return;
      if (next === cell) cell.blur(); // so that the last cell is saved too
      focusCell(next);
    }
    event.preventDefault();
  });

  root.addEventListener("paste", (event) => {
    const pasted = event.clipboardData.getData("text/plain");
    const rows = rowsOf(pasted);
    const cell = event.target;
    if (!isCell(cell) || cell.matches(".cell-words") || (rows.length === 1 && rows[0].length === 1)) return;
    event.preventDefault();
    const targets = pasteTargets(root, cell, rows.length);
    const pairs = rows.flatMap((row, line) => row.map((text, column) => [targets[line]?.[column], text]));
    const takes = ([target, text]) => !text || (target && !target.matches?.("select, [type=checkbox]"));
    onPaste(pairs.every(takes) ? pairs.filter(([target]) => target && !target.matches?.("select")) : null, pasted);
  });
}
