// Puts what the server calculated (sheets/display.py) around the inputs, without touching them.

import { drawChart } from "./charts.js";
import { localNumber } from "./typed.js";

export function showView(root, view, quiet = null) {
  showCells(root, view, quiet);
  document.getElementById("summary").innerHTML = view.summary;
  showChart(document.getElementById("chart"), view.chart);
  showMoreCharts(document.getElementById("more-charts"), view.more_charts);
}

/** The cell at `quiet` is still being typed in, so it is too early to call it wrong. */
export function showCells(root, view, quiet = null) {
  for (const figure of root.querySelectorAll("[data-figure]")) {
    figure.textContent = view.figures[figure.dataset.figure] ?? "";
  }
  for (const slot of root.querySelectorAll("[data-message]")) {
    const { message: path, label } = slot.dataset;
    // A long series has no cells, so a fault in any of its rows is told under it.
    const at = "within" in slot.dataset ? Object.keys(view.messages).find((each) => `${each}.`.startsWith(`${path}.`)) : path;
    const message = path === quiet ? null : view.messages[at];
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
  const value = supplied ?? (cell.dataset.default || cell.dataset.blank || "");
  cell.classList.toggle("supplied", supplied !== undefined);
  if (cell.tagName === "SELECT") {
    cell.options[0].textContent = value ? ([...cell.options].find((option) => option.value === value)?.textContent ?? value) : "";
  } else {
    cell.placeholder = "unit" in cell.dataset ? localNumber(value) : value;
  }
}

const drawn = new WeakMap(); // the figure in each element

function showChart(element, figure) {
  const described = JSON.stringify(figure);
  if (!element || described === drawn.get(element)) return;
  drawn.set(element, described);
  element.hidden = !figure;
  if (figure) drawChart(element, figure).catch(() => drawn.delete(element)); // without a network, try again with the next view
}

function showMoreCharts(panel, figures) {
  if (!panel) return;
  panel.hidden = !figures.length;
  while (panel.children.length < figures.length) {
    panel.appendChild(document.createElement("figure")).append(document.createElement("figcaption"), document.createElement("div"));
  }
  [...panel.children].forEach((frame, index) => {
    frame.hidden = !figures[index];
    frame.firstChild.textContent = figures[index]?.title ?? "";
    showChart(frame.lastChild, figures[index] ?? null);
  });
}
