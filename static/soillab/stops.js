// Which cells Enter stops on: the readings that are still to be taken, and nothing else.
//
// data-aside    never, like any cell that shows a supplied value
// data-seldom   only from another such cell of its table, as with the coarse sieves
// data-repeats  only until a row above has a value in that column, as with a temperature
// data-fills    on an item's number: the cells of its row that its calibration supplies

import { isoDate } from "./typed.js";

const calibrated = JSON.parse(document.getElementById("calibrated-items")?.textContent ?? "{}");
const itemKey = (number) => number.normalize().toLowerCase().replace(/\s/g, "");

/** The next key comes sooner than the server's answer, so what the register will fill is marked at once. */
export function foreseeSupplied(item) {
  const { fills, kind, path } = item.dataset;
  if (!fills || !(kind in calibrated)) return;
  if (!item.value) return;
  const sheet = item.closest("[data-record]") ?? document;
  const since = calibrated[kind][itemKey(item.value)];
  const day = isoDate(sheet.querySelector('.cell[data-path="tested_on"]')?.value ?? "");
  const known = typeof since === "string" && (!day || since <= day);
  for (const name of fills.split(" ")) {
    const filled = CSS.escape(path.replace(/[^.]+$/, name));
    for (const cell of sheet.querySelectorAll(`.cell[data-path="${filled}"], .cell[data-path^="${filled}."]`)) {
      cell.classList.toggle("supplied", known && !cell.value);
    }
  }
}

/** Nearest first. */
export function cellsAbove(cell) {
  const column = [...cell.closest("table").querySelectorAll(`[data-column="${cell.dataset.column}"]`)];
  return column.slice(0, column.indexOf(cell)).reverse();
}

/** A series shows spare rows. Enter on a blank first cell says that it has ended. */
const hasEnded = (from) => from.closest("[data-series] tr")?.querySelector(".cell:not([data-aside])") === from && !from.value;

export function stopsOn(cell, from) {
  const table = cell.closest("table");
  const sameTable = table && table.contains(from);
  if ("aside" in cell.dataset || (cell.matches(".supplied") && !cell.value)) return false;
  if (sameTable && hasEnded(from) && Number(cell.dataset.order) > Number(from.dataset.order)) return false;
  if ("seldom" in cell.dataset) return Boolean(cell.value) || (sameTable && "seldom" in from.dataset);
  return !("repeats" in cell.dataset && table && cellsAbove(cell).some((above) => above.value));
}
