// The hydrometer timer: what to do next among several cylinders.

import { Alarm } from "./alarm.js";
import { coalesced, fill, numberCells, setText, showStanding } from "./bench.js";
import { focusCell, wireCells } from "./cells.js";
import { Clocks } from "./clock.js";
import { Cylinder, duration, timeOfDay, words } from "./cylinder.js";
import { isInTurn, mostUrgent, tasksOf } from "./schedule.js";
import { showStatus, words as sheetWords } from "./trouble.js";

const TICK_MS = 250;
const WARNING = 15; // seconds before a reading, to put the hydrometer in
const GRACE = 5;
const STILL_TYPING_MS = 3000;

const element = (id) => document.getElementById(id);
const panel = element("next");
const root = element("cylinders");
const pageTitle = document.title;
const cylinders = [...root.children].map((card) => new Cylinder(card));
const clocks = new Clocks({
  url: `${panel.dataset.clocks}?${new URLSearchParams(cylinders.map(({ id }) => ["record", id]))}`,
  now: Number(panel.dataset.now),
  stored: Object.fromEntries(cylinders.map(({ id, opened }) => [id, opened.moments])),
});
const alarm = new Alarm();
let next = null;
let ledTo = null;
let lastKey = -Infinity;

const ownerOf = (task) => task.cylinder.owner;
const keyOf = (task) => `${ownerOf(task).id} ${task.kind} ${task.row}`;
const cellOf = (task) => ownerOf(task).lines[task.row].reading;

function describe(task) {
  return task.kind === "read" ? fill(words.read, { time: duration(task.cylinder.rows[task.row].time) }) : words[task.kind];
}

function showNext(tasks, now) {
  const left = next ? Math.round(next.at - now) : Infinity;
  const late = left < -GRACE;
  const countdown = !next ? "" : late ? fill(words.late, { time: duration(-left) }) : left > 0 ? duration(left) : words.now;
  panel.dataset.urgency = late ? "late" : left <= WARNING ? "soon" : "";
  setText(element("countdown"), countdown);
  setText(element("next-what"), next ? describe(next) : words.done);
  setText(element("next-who"), next ? ownerOf(next).name : "");
  setText(element("next-action"), next ? words[next.kind] : "");
  element("next-action").hidden = !["stir", "restir"].includes(next?.kind);
  element("next-read").hidden = next?.kind !== "read" || !isInTurn(next.cylinder, next.row, now);
  element("sound").hidden = !alarm.silent;
  document.title = next ? `${countdown} · ${describe(next)} · ${ownerOf(next).name}` : pageTitle;
  const then = tasks.filter((task) => task !== next).slice(0, 4);
  const lines = then.map((task) => `${timeOfDay(task.at, now)} ${ownerOf(task).name}: ${describe(task)}`);
  if (element("then").textContent === lines.join("")) return;
  element("then").replaceChildren(...lines.map((text) => Object.assign(document.createElement("li"), { textContent: text })));
}

/** Puts the cursor where the number pad is wanted next, once for each task, and never under someone's fingers. */
function lead(now) {
  if (!next || next.at - now > WARNING || keyOf(next) === ledTo || next.kind === "release") return;
  const typing = root.contains(document.activeElement) && performance.now() - lastKey < STILL_TYPING_MS;
  if (typing || document.activeElement.closest("details, header")) return;
  // Whoever is in a cell may be fetching the temperature, which must not land in the next reading.
  if (document.activeElement.matches(".cell") && (next.kind !== "read" || next.at - now > 1)) return;
  ledTo = keyOf(next);
  if (next.kind === "read") focusCell(cellOf(next));
  else element("next-action").focus({ preventScroll: true });
}

function soundsOf(task, now) {
  const due = { key: keyOf(task), at: task.at, beeps: 3 };
  const warning = { key: `${due.key} soon`, at: task.at - WARNING, beeps: 1 };
  return task.kind === "read" && warning.at > now - 1 ? [warning, due] : [due];
}

function tick() {
  const now = clocks.now() / 1000;
  const tasks = tasksOf(cylinders.filter(({ stopped }) => !stopped).map(({ facts }) => facts), now);
  next = mostUrgent(tasks, now);
  for (const cylinder of cylinders) cylinder.draw(tasks.filter((task) => ownerOf(task) === cylinder), now);
  showNext(tasks, now);
  alarm.book(tasks.flatMap((task) => soundsOf(task, now)), now);
  lead(now);
}

const update = coalesced(() => {
  tick();
  showStanding(cylinders, clocks.status);
});

clocks.addEventListener("change", update);
clocks.addEventListener("refused", ({ detail }) => Object.assign(element("clock-refusal"), { textContent: detail, hidden: false }));
clocks.addEventListener("heard", ({ detail: records }) => {
  if (Object.keys(records).some((id) => !cylinders.some((cylinder) => cylinder.id === Number(id)))) element("outdated").hidden = false;
  for (const cylinder of cylinders.filter(({ draft, locked }) => !draft.edits.size && !locked)) {
    // With nothing typed, a save only fetches what was typed elsewhere.
    if (records[cylinder.id]?.version !== cylinder.draft.version) cylinder.save("", { "X-Background": "1" });
  }
});

for (const cylinder of cylinders) {
  cylinder.clocks = clocks;
  cylinder.addEventListener("change", update);
  cylinder.element.addEventListener("change", ({ target }) => cylinder.timeCorrected(target));
  cylinder.draft.addEventListener("state", ({ detail: { typed } }) => {
    const beyond = `${cylinder.element.querySelector("table").dataset.table}.${cylinder.lines.length}.`;
    if (Object.keys(typed).some((path) => path.startsWith(beyond))) element("outdated").hidden = false;
  });
  cylinder.show();
  cylinder.draft.adopt();
}

numberCells(root);
root.addEventListener(
  "keydown",
  (event) => {
    lastKey = performance.now();
    const cell = event.target;
    // The row below is minutes away, and the next reading may be of another cylinder.
    if (event.key !== "Enter" || event.shiftKey || !cell.matches("td:last-child > .cell")) return;
    event.preventDefault();
    event.stopPropagation();
    panel.focus({ preventScroll: true });
    ledTo = null;
    tick();
  },
  { capture: true },
);
wireCells(root, { onPaste: () => showStatus("refused", sheetWords.overflow) });

element("next-action").addEventListener("click", () => ownerOf(next).act("stir"));
element("next-read").addEventListener("click", () => {
  const task = next;
  ownerOf(task).takeTime(task.row, true);
  focusCell(cellOf(task));
});
element("sound").addEventListener("click", () => alarm.beep(1));

// A tablet that goes dark makes no sound. Browsers grant this only over HTTPS or on the server's own screen.
const stayAwake = () => document.hidden || !cylinders.length || navigator.wakeLock?.request("screen").catch(() => {});
document.addEventListener("visibilitychange", stayAwake);
stayAwake();

if (cylinders.length) setInterval(tick, TICK_MS);
clocks.sync();
update();
