// Puts what the server calculated (sheets/display.py) around the inputs, without touching them.

import { drawChart } from "./charts.js";

const english = document.documentElement.lang === "en";

export function showView(root, view, quiet = null) {
  showCells(root, view, quiet);
  document.getElementById("summary").innerHTML = view.summary;
  showChart(view.chart);
}

/** The cell at `quiet` is still being typed in, so it is too early to call it wrong. */
export function showCells(root, view, quiet = null) {
  for (const figure of root.querySelectorAll("[data-figure]")) {
    figure.textContent = view.figures[figure.dataset.figure] ?? "";
  }
  for (const slot of root.querySelectorAll("[data-message]")) {
    const { message: path, label } = slot.dataset;
    const message = path === quiet ? null : view.messages[path];
    slot.textContent = message ? (label ? `${label}: ` : "") + message.text : "";
    slot.dataset.level = message?.level ?? "";
  }
  for (const cell of root.querySelectorAll(".cell[data-path]")) {
    const { path } = cell.dataset;
    cell.setAttribute("aria-invalid", path !== quiet && view.messages[path]?.level === "error");
    showStandIn(cell, view.supplied?.[path]);
  }
  for (const row of root.querySelectorAll("[data-row]")) {
    row.classList.toggle("left-out", view.left_out.includes(row.dataset.row));
  }
  for (const place of root.querySelectorAll("[data-tabulation]")) {
    place.innerHTML = view.tabulations[place.dataset.tabulation] ?? "";
    place.tabIndex = place.scrollWidth > place.clientWidth ? 0 : -1;
  }
}

/** A blank cell shows the value that stands in for it: the register's, or the default. */
function showStandIn(cell, supplied) {
  const value = supplied ?? cell.dataset.default ?? "";
  cell.classList.toggle("supplied", supplied !== undefined);
  if (cell.tagName === "SELECT") {
    cell.options[0].textContent = value ? ([...cell.options].find((option) => option.value === value)?.textContent ?? value) : "";
  } else {
    cell.placeholder = english || !("unit" in cell.dataset) ? value : value.replace(".", ",");
  }
}

let drawn = "null";

function showChart(figure) {
  const element = document.getElementById("chart");
  const described = JSON.stringify(figure);
  if (!element || described === drawn) return;
  drawn = described;
  element.hidden = !figure;
  if (figure) drawChart(element, figure).catch(() => (drawn = "")); // without a network, try again with the next view
}
