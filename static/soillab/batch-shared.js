// What is chosen once above a batch: the date, the tester, a preset of loads, the machine.
// A choice goes to the lines that have no readings yet, so Monday's sheets keep their date when Tuesday's are begun.

import { fill, setText } from "./bench.js";
import { setValue, valueOf } from "./cells.js";
import { words as sheetWords } from "./trouble.js";
import { localNumber } from "./typed.js";

const CARRIED = `soillab.batch.${document.body.dataset.user}`;
const CHOICE_STEPS = { "+": 1, "-": -1 };

const particulars = document.getElementById("particulars");
const dateBox = document.getElementById("batch-date");
const testerBox = document.getElementById("batch-tester");
const { today } = particulars.dataset;

const dayFirst = (iso) => iso.split("-").reverse().join("/");
const isBegun = (record) => record.cells.some((cell) => cell.dataset.weighing && record.draft.value(cell.dataset.path));
const isEmpty = (control) => control.type === "text" && !control.value.trim();
const optionText = (select, value) => [...select.options].find((option) => option.value === value)?.text ?? "";

/** The date and tester go on to this tab's next batch, until the day ends. */
function carried() {
  try {
    const kept = JSON.parse(sessionStorage.getItem(CARRIED));
    if (kept?.on === today) return kept;
  } catch {
    // Storage is switched off.
  }
  return { date: today, tester: "" };
}

function carry(date) {
  try {
    sessionStorage.setItem(CARRIED, JSON.stringify({ on: today, date, tester: testerBox.value }));
  } catch {
    // The next batch then starts from today, and shows that it does.
  }
}

/** `changed()` asks for the page to be drawn, `redraw(record)` for one record's lines, and `goOn(root)` for the cursor. */
export function wireShared({ records, words, changed, redraw, goOn }) {
  const controls = [...document.querySelectorAll("[data-shared]")];
  const scopeOf = (control) => control.closest("[data-group]") ?? document.body;
  const openIn = (control) => records.filter((record) => !record.locked && scopeOf(control).contains(record.element));
  const fieldsOf = (record) => controls.filter((control) => control.dataset.label && scopeOf(control).contains(record.element));
  const wantedTesters = new Map(); // until the server has them
  let { date } = carried();
  let working = Promise.resolve();
  let underWay = 0;

  const chosen = (control) => (control === dateBox ? date : valueOf(control));
  const testerOf = (record) => wantedTesters.get(record) ?? record.tester;
  const held = (record, control) => (control === testerBox ? testerOf(record) : record.draft.value(control.dataset.shared));
  const standIn = (record, { dataset }) => record.view.supplied?.[dataset.shared] ?? dataset.default ?? "";

  function differs(record, control) {
    if (control === testerBox && !control.value) return false;
    const [own, common] = [held(record, control), chosen(control)].map((value) => value || control.dataset.default || "");
    return localNumber(own.trim()) !== localNumber(common.trim());
  }

  function nameTester(record) {
    if (!testerBox.value || testerOf(record) === testerBox.value) return;
    wantedTesters.set(record, testerBox.value);
    record.save(`tester:${testerBox.value}`);
  }

  /** A sheet gets its date with the first thing that is put on it, or the server would give it today's. */
  function stamp(record) {
    if (record.draft.value("tested_on")) return;
    record.draft.set("tested_on", date);
    setValue(record.cellAt("tested_on"), date);
  }

  function give(record, control) {
    if (control === testerBox) return nameTester(record);
    stamp(record);
    record.draft.set(control.dataset.shared, chosen(control));
    if (control === dateBox) setValue(record.cellAt("tested_on"), date);
    record.show();
    record.saveTyped();
  }

  /** Rows are about to move, so nothing can be typed in them until they have. */
  async function applyPreset(control, key) {
    const lines = openIn(control).filter((record) => !isBegun(record));
    const table = scopeOf(control).querySelector("table");
    for (const cell of table.querySelectorAll(".cell")) cell.disabled = true;
    const taken = await Promise.all(lines.map((record) => (stamp(record), record.save(`preset:${key}`))));
    for (const cell of table.querySelectorAll(".cell")) cell.disabled = false;
    if (taken.includes(false)) control.value = ""; // it did not reach every line, whose own loads show that
    await Promise.all(lines.map(redraw));
  }

  /** One after another, since a cell that is set while a preset moves its rows would be a conflict. */
  function inOrder(step) {
    underWay++;
    working = working.then(step).finally(() => (underWay--, changed()));
  }

  function chooseDate() {
    const typed = valueOf(dateBox);
    dateBox.setAttribute("aria-invalid", typed === null);
    Object.assign(document.getElementById("found"), { textContent: typed === null ? sheetWords.date : "" }).dataset.level = "error";
    if (typed !== null) setValue(dateBox, (date = typed || today));
  }

  /** A line with readings takes only what it lacks. One with no date yet waits for its first reading. */
  function takes(record, control) {
    if (!differs(record, control)) return false;
    if (control === dateBox) return !isBegun(record) && held(record, control);
    return !isBegun(record) || (!held(record, control) && !standIn(record, control) && control.type !== "checkbox");
  }

  function choose(control) {
    const { value } = control;
    if (control === dateBox) chooseDate();
    if (control.dataset.shared === "preset") inOrder(() => value && value === control.value && applyPreset(control, value));
    else if (control !== testerBox) inOrder(() => openIn(control).forEach((record) => takes(record, control) && give(record, control)));
    carry(date);
    changed();
  }

  /** The lines with readings that differ from what is chosen beside this button, each with those controls. */
  function behind(button) {
    const own = controls.filter((control) => button.parentElement.contains(control) && control.dataset.shared !== "preset" && !isEmpty(control));
    const pairs = openIn(button).filter(isBegun).map((record) => [record, own.filter((control) => differs(record, control))]);
    return pairs.filter(([, differing]) => differing.length);
  }

  async function onKey(event) {
    const control = event.target;
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    if (event.key in CHOICE_STEPS && control.matches("select")) {
      event.preventDefault();
      if (control.options[control.selectedIndex + CHOICE_STEPS[event.key]]) control.selectedIndex += CHOICE_STEPS[event.key];
      choose(control);
    }
    if (event.key !== "Enter") return;
    event.preventDefault();
    if (control === dateBox && valueOf(dateBox) === null) return choose(control);
    const beside = controls.filter((each) => each.parentElement === control.parentElement || each.closest(".batch-shared")?.contains(control));
    const next = beside[beside.indexOf(control) + (event.shiftKey ? -1 : 1)];
    if (next) return next.focus(), next.select?.();
    control.blur();
    await working;
    goOn(scopeOf(control));
  }

  for (const control of controls) {
    control.addEventListener("change", () => choose(control));
    control.addEventListener("keydown", onKey);
    const values = new Set(openIn(control).map((record) => held(record, control)));
    if (control.dataset.label && values.size === 1) setValue(control, [...values][0]);
  }
  setValue(dateBox, date);
  testerBox.value = optionText(testerBox, carried().tester) ? carried().tester : "";

  for (const record of records) {
    let begun = null;
    record.addEventListener("change", () => (begun ??= isBegun(record)));
    record.addEventListener("typed", ({ detail: path }) => {
      if (path !== "tested_on") stamp(record);
      if (!begun && isBegun(record)) nameTester(record);
      begun = isBegun(record);
    });
    // An action is not sent again after a lost connection, as cells are.
    record.draft.addEventListener("status", () => {
      const wanted = wantedTesters.get(record);
      if (wanted === record.tester || record.locked || record.draft.status === "refused") wantedTesters.delete(record);
      else if (wanted && record.draft.status === "saved") record.save(`tester:${wanted}`);
    });
  }

  document.addEventListener("click", ({ target }) => {
    const lines = target.matches("button[data-everywhere]") ? behind(target) : [];
    if (!lines.length || !confirm(fill(words.everywhere, { count: lines.length }))) return;
    for (const [record, differing] of lines) for (const control of differing) give(record, control);
    changed();
  });

  // Page Up is on the number pad. It leads to the choices above this grid, and from those to the date.
  document.addEventListener("keydown", (event) => {
    if (event.key !== "PageUp" || event.ctrlKey || !event.target.closest("#batch, .batch-tools")) return;
    event.preventDefault();
    const above = !event.target.dataset.shared && event.target.closest("[data-group]")?.querySelector("[data-shared]");
    (above || dateBox).focus();
    (above || dateBox).select?.();
  });

  return {
    get status() {
      return wantedTesters.size || underWay ? "typing" : "saved";
    },
    awaitsTester: (record) => wantedTesters.has(record),
    labelOf: (record, path) => fieldsOf(record).find((control) => control.dataset.shared === path)?.dataset.label,

    /** What a line has other than the choices above it. */
    ownValues(record) {
      const shown = (control, value) => (control.options ? optionText(control, value) : control.type === "checkbox" ? value && "✓" : localNumber(value));
      const differing = fieldsOf(record).filter((control) => differs(record, control) && !record.cellAt(control.dataset.shared));
      return differing.map((control) => `${control.dataset.label} = ${shown(control, held(record, control)) || "—"}`);
    },

    draw() {
      dateBox.classList.toggle("other-day", date !== today);
      for (const record of records) {
        record.cellAt("tested_on").placeholder = record.locked ? "" : dayFirst(date);
        setText(record.element.querySelector("[data-tester]"), testerOf(record) && optionText(testerBox, testerOf(record)));
      }
      for (const control of controls.filter((each) => each.dataset.label && !each.options)) {
        const [record] = openIn(control);
        control.placeholder = record ? localNumber(standIn(record, control)) : "";
      }
      for (const button of document.querySelectorAll("button[data-everywhere]")) button.hidden = !behind(button).length;
    },
  };
}
