// The delivery screen's grid. The server reads and judges every cell; this only moves, pastes and keeps them.

import { draftKey } from "./samples.js";

const SPARE_ROWS = 10;

const form = document.getElementById("receiving");
const body = form.querySelector("tbody");
const blankRow = document.getElementById("row").content.firstElementChild;
const key = draftKey(form.dataset.project);
const commonFields = [...form.querySelectorAll(".field-row [name]")];

const cellsOf = (row) => [...row.querySelectorAll("input")];
const cellAt = (row, column) => body.rows[row]?.querySelector(`[data-column=${column}]`);
const valuesOf = (row) => Object.fromEntries(cellsOf(row).map((cell) => [cell.dataset.column, cell.value]));
const isFilled = (row) => cellsOf(row).some((cell) => cell.value.trim());
const typedRows = () => [...body.rows].slice(0, [...body.rows].findLastIndex(isFilled) + 1).map(valuesOf);

const nameKey = (name) => name.normalize().toLowerCase().trim().replace(/\s+/g, " ");
const identityOf = (cells) =>
  [nameKey(cells.borehole), nameKey(cells.field_number), parseFloat(cells.depth_from.replace(",", "."))].join("\n");
const given = (id) => JSON.parse(document.getElementById(id).textContent);
const awaited = new Map(given("awaited").map((sample) => [identityOf(sample.names), sample]));

function growTo(count) {
  while (body.rows.length < count) body.append(blankRow.cloneNode(true));
}

function commonText(column) {
  const field = form.elements[column];
  if (!field?.value) return "";
  return field.selectedOptions?.[0].text ?? field.value;
}

// Each row, with the awaited sample that it names. The server matches them again, and has the last word.
function matchedRows() {
  let borehole = "";
  return [...body.rows].map((row) => {
    const values = valuesOf(row);
    borehole = values.borehole.trim() || borehole;
    return { row, borehole, sample: awaited.get(identityOf({ ...values, borehole })) };
  });
}

// Numbers the rows, and shows in grey what each blank cell will take.
function refresh() {
  const common = Object.fromEntries(cellsOf(blankRow).map(({ dataset }) => [dataset.column, commonText(dataset.column)]));
  let filled = 0;
  matchedRows().forEach(({ row, borehole, sample }, index) => {
    const used = isFilled(row);
    const hints = used ? { ...common, ...sample?.keeps, borehole } : {};
    const number = row.querySelector(".registered");
    write(row.cells[0], "textContent", `${index + 1}`);
    if (number) write(number, "textContent", used ? (sample?.number ?? number.dataset.new) : "");
    for (const cell of cellsOf(row)) write(cell, "placeholder", hints[cell.dataset.column] ?? "");
    filled += used;
  });
  form.querySelector("[data-filled-count]").textContent = filled;
}

// Writing the same text again would have the browser lay out every row at each keystroke.
function write(element, property, text) {
  if (element[property] !== text) element[property] = text;
}

function addAwaited(borehole) {
  const present = new Set(matchedRows().map(({ sample }) => sample));
  const wanted = [...awaited.values()].filter((sample) => !borehole || sample.names.borehole === borehole);
  const room = Math.max(form.dataset.mostRows - [...body.rows].filter(isFilled).length, 0);
  const added = wanted.filter((sample) => !present.has(sample)).slice(0, room);
  fill([...typedRows(), ...added.map(({ names }) => names)]);
  growTo(typedRows().length + 1);
  changed();
}

function changed() {
  refresh();
  const common = Object.fromEntries(commonFields.map((field) => [field.name, field.value]));
  try {
    localStorage.setItem(key, JSON.stringify({ common, rows: typedRows() }));
  } catch {
    // Storage is full or switched off. The form itself still works.
  }
}

function keptDraft() {
  try {
    return JSON.parse(localStorage.getItem(key));
  } catch {
    return null;
  }
}

function fill(rows) {
  growTo(rows.length);
  rows.forEach((values, index) => {
    for (const cell of cellsOf(body.rows[index])) cell.value = values[cell.dataset.column] ?? "";
  });
}

function mark(cell, message) {
  const note = Object.assign(document.createElement("div"), { className: "fault", textContent: message });
  note.id = `fault-${cell.closest("tr").sectionRowIndex}-${cell.dataset.column}`;
  cell.setAttribute("aria-invalid", "true");
  cell.setAttribute("aria-describedby", note.id);
  cell.after(note);
}

function unmark(cell) {
  cell.removeAttribute("aria-invalid");
  cell.removeAttribute("aria-describedby");
  cell.nextElementSibling?.remove();
}

// Excel quotes a cell that holds a line break, and doubles the quotes within it.
function parseBlock(text) {
  const block = [[]];
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n?$/, "\n");
  for (const [, quoted, plain, end] of lines.matchAll(/(?:"((?:[^"\t]|"")*)"|([^\t\n]*))([\t\n])/g)) {
    block.at(-1).push((plain ?? quoted.replaceAll('""', '"')).replace(/\s+/g, " ").trim());
    if (end === "\n") block.push([]);
  }
  return block.slice(0, -1);
}

body.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!event.target.dataset.column || !/[\t\r\n]/.test(text)) return;
  event.preventDefault();
  const start = event.target.closest("tr");
  const [top, left] = [start.sectionRowIndex, cellsOf(start).indexOf(event.target)];
  const room = cellsOf(start).length - left;
  const block = parseBlock(text);
  const tooWide = block.some((values) => values.slice(room).some(Boolean));
  const warning = form.querySelector("[data-too-wide]");
  warning.hidden = !tooWide;
  if (tooWide) return warning.scrollIntoView({ block: "nearest" });
  growTo(top + block.length + 1);
  block.forEach((values, down) => {
    const cells = cellsOf(body.rows[top + down]).slice(left);
    values.slice(0, room).forEach((value, across) => {
      cells[across].value = value;
      unmark(cells[across]);
    });
  });
  changed();
});

form.addEventListener("keydown", (event) => {
  const { target, key: pressed } = event;
  if (event.isComposing || !target.matches("input")) return;
  if (pressed === "Enter") event.preventDefault(); // only the button sends the delivery
  const arrows = target.list ? {} : { ArrowDown: 1, ArrowUp: -1 }; // with suggestions, the arrows choose among them
  const step = { Enter: event.shiftKey ? -1 : 1, ...arrows }[pressed];
  if (!step || !target.dataset.column) return;
  event.preventDefault();
  const next = target.closest("tr").sectionRowIndex + step;
  if (next === body.rows.length) {
    growTo(next + 1);
    refresh();
  }
  cellAt(next, target.dataset.column)?.focus();
  cellAt(next, target.dataset.column)?.select();
});

form.addEventListener("input", ({ target }) => {
  if (target.dataset.column) unmark(target);
  changed();
});

form.addEventListener("click", ({ target }) => {
  if (target.matches("[data-add-rows]")) {
    growTo(body.rows.length + SPARE_ROWS);
    refresh();
  } else if (target.matches("[data-add-awaited]")) {
    addAwaited(target.dataset.addAwaited);
  } else if (target.matches("[data-remove-row]")) {
    const row = target.closest("tr");
    // The rows below must not slip into the borehole above.
    const heir = [...body.rows].slice(row.sectionRowIndex + 1).find(isFilled)?.querySelector("input");
    if (heir && !heir.value.trim()) heir.value = valuesOf(row).borehole;
    row.remove();
    growTo(1);
    changed();
  } else if (target.matches("[data-discard]") && confirm(target.dataset.discard)) {
    localStorage.removeItem(key);
    location.replace(location.pathname);
  }
});

form.addEventListener("submit", () => {
  form.elements.rows.value = JSON.stringify(typedRows());
});

const sent = given("sent");
const draft = keptDraft();
if (sent) {
  fill(sent.rows);
  for (const [row, faults] of Object.entries(sent.faults)) {
    for (const [column, message] of Object.entries(faults)) mark(cellAt(row, column) ?? cellAt(row, "borehole"), message);
  }
} else if (draft?.rows.length) {
  fill(draft.rows);
  for (const field of commonFields) field.value = draft.common[field.name] ?? field.value;
  form.querySelector("[data-restored]").hidden = false;
}
growTo(Math.max(body.rows.length + 1, SPARE_ROWS));
refresh();
body.querySelector("[aria-invalid]")?.focus();
