// Finding a tin, ring or pycnometer in a batch by its number, and coming back for the next one.

import { fill } from "./bench.js";
import { focusCell } from "./cells.js";

/** As item_key in models/equipment.py: `h 12` and `H12` are one tin. */
export const keyOf = (number) => number.normalize().toLowerCase().replace(/\s/g, "");
export const rowOf = (cell) => cell.dataset.path.replace(/\.[^.]+$/, "");

const sampleOf = (cell) => cell.closest("[data-record]").dataset.sample;

/** The item's own cells that Enter stops at, and that neither typing nor the register has filled. */
function blanksOf(item) {
  const cells = [...item.closest("[data-record]").querySelectorAll(".cell-number:not([data-aside], [readonly])")];
  return cells.filter((cell) => rowOf(cell) === rowOf(item) && !cell.value.trim() && !cell.placeholder);
}

export function wireFinder(grid, words) {
  const form = document.getElementById("finder");
  const box = form.elements.number;
  const found = document.getElementById("found");
  let weighing = null; // the item that the box led to

  function say(level, ...parts) {
    found.dataset.level = level;
    found.replaceChildren(...parts);
  }

  function goTo(item, cell = blanksOf(item)[0]) {
    weighing = item;
    box.value = "";
    say("", `${item.dataset.label} ${item.value} · ${sampleOf(item)} · ${cell.dataset.label}`);
    cell.scrollIntoView({ block: "nearest" });
    focusCell(cell);
  }

  function choiceOf(item) {
    const button = document.createElement("button");
    Object.assign(button, { className: "btn btn-sm btn-outline-secondary", onclick: () => goTo(item) });
    button.textContent = `${item.dataset.label} ${item.value} · ${sampleOf(item)}`;
    return button;
  }

  function backToBox() {
    box.focus({ preventScroll: true });
    box.select();
  }

  function find() {
    const number = box.value.trim();
    if (!number) return;
    const items = [...grid.querySelectorAll(".cell-item")].filter((item) => keyOf(item.value) === keyOf(number));
    const waiting = items.filter((item) => blanksOf(item).length);
    if (waiting.length === 1) return goTo(waiting[0]);
    const look = Object.assign(document.createElement("a"), { textContent: words.look });
    look.href = `${form.action}?number=${encodeURIComponent(number)}`;
    if (waiting.length) say("error", fill(words.several, { number }), ...waiting.map(choiceOf));
    else say("error", fill(items.length ? words.filled : words.absent, { number }), " ", look);
    backToBox();
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    find();
  });

  grid.addEventListener("focusin", ({ target }) => {
    const within = weighing?.closest("[data-record]")?.contains(target) && target.dataset.path;
    if (!within || rowOf(target) !== rowOf(weighing)) weighing = null;
  });

  // Before the grid's own Enter, which would go on to the next sample.
  grid.addEventListener(
    "keydown",
    (event) => {
      const cell = event.target;
      const isScan = /https?:/.test(cell.value);
      const toBox = event.key === "/" && cell.matches(".cell-number") && !isScan;
      const weighed = event.key === "Enter" && !event.shiftKey && weighing && !isScan;
      if (!toBox && !weighed) return;
      event.preventDefault();
      event.stopPropagation();
      const isLater = (other) => other.dataset.weighing === cell.dataset.weighing && other.dataset.order - cell.dataset.order > 0;
      const next = weighed && blanksOf(weighing).find(isLater);
      if (next) goTo(weighing, next);
      else backToBox();
    },
    { capture: true },
  );

  // Tins are mostly numbered in digits, so a tablet shows its number pad until letters are asked for.
  const letters = document.getElementById("letters");
  letters.addEventListener("click", () => {
    letters.ariaPressed = letters.ariaPressed !== "true";
    for (const input of [box, ...grid.querySelectorAll(".cell-item")]) {
      input.inputMode = letters.ariaPressed === "true" ? "text" : "decimal";
    }
    backToBox();
  });

  return { find, backToBox };
}
