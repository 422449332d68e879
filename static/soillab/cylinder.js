// One record on the timer's page: its clocks, its buttons, and the true time of each reading.

import { BenchRecord, fill, setText } from "./bench.js";
import { clockOf, hasReadings, isInTurn, isPassed, nextStirring } from "./schedule.js";

export const words = document.getElementById("timer-words").dataset;

const STARTS = ["started_at", "restarted_at"];
const two = (number) => String(number).padStart(2, "0");

export function duration(seconds) {
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  return `${hours ? `${hours}:${two(minutes)}` : minutes}:${two(Math.floor(seconds % 60))}`;
}

export function timeOfDay(at, now) {
  const [date, today] = [new Date(at * 1000), new Date(now * 1000)];
  const time = `${two(date.getHours())}:${two(date.getMinutes())}`;
  return date.toDateString() === today.toDateString() ? time : `${two(date.getDate())}/${two(date.getMonth() + 1)} ${time}`;
}

export class Cylinder extends BenchRecord {
  clocks = null;

  constructor(element) {
    super(element);
    this.id = this.draft.record;
    this.plan = this.opened.plan;
    this.name = element.querySelector("h2").textContent;
    this.lines = [...element.querySelectorAll("[data-row]")].map((line) => {
      const [time, reading] = line.querySelectorAll(".cell");
      return { line, time, reading };
    });
    element.addEventListener("click", ({ target }) => target.matches("button[value]") && this.act(target.value));
  }

  get now() {
    return this.clocks.now() / 1000;
  }

  get starts() {
    return STARTS.map((moment) => this.clocks.get(this.id, moment)).map((at) => at && at / 1000);
  }

  get rows() {
    return this.lines.map(({ time, reading }) => ({ time: Number(time.value.replace(",", ".")), read: Boolean(reading.value.trim()) }));
  }

  get stopped() {
    return this.locked || this.clocks.get(this.id, "stopped_at") !== null;
  }

  /** As schedule.js takes it. */
  get facts() {
    return { plan: this.plan, starts: this.starts, rows: this.rows, owner: this };
  }

  typed(cell) {
    const { path } = cell.dataset;
    const row = this.lines.findIndex(({ time, reading }) => cell === time || cell === reading);
    if (cell === this.lines[row]?.reading) {
      // Only the first key of a new reading takes the time: a correction is not a new reading.
      if (this.draft.value(path)) this.timeCorrected(this.lines[row].time);
      else if (cell.value.trim()) this.takeTime(row);
    }
    super.typed(cell);
  }

  /** Puts the time since the stirring into the row, once. `again` is for the button that says "now". */
  takeTime(row, again = false) {
    const { facts, now } = this;
    const { line, time } = this.lines[row];
    if (this.stopped || (this.#isTimed(row) && !again)) return;
    const inTurn = isInTurn(facts, row, now);
    line.querySelector("[data-kept]").textContent = inTurn ? "" : words.kept;
    if (!inTurn) return;
    time.value = Math.round(now - facts.starts[clockOf(facts, row)]);
    super.typed(time);
    this.#markTimed(row);
  }

  /** A time that the user has put in the past is the time of a reading. One in the future is only a plan. */
  timeCorrected(cell) {
    const { facts, now } = this;
    const row = this.lines.findIndex(({ time }) => time === cell);
    if (row >= 0 && (facts.starts[clockOf(facts, row)] ?? Infinity) + facts.rows[row].time <= now) this.#markTimed(row);
  }

  act(action) {
    const { facts, now } = this;
    const latest = facts.starts[1] === null ? 0 : 1;
    const set = (moment, at) => this.clocks.set({ record: this.id, name: this.name, url: this.element.dataset.clock }, moment, at && at * 1000);
    if (action === "stir") set(STARTS[nextStirring(facts)], now + this.plan.stirring);
    if (action === "release") set(STARTS[this.#stirringToEnd(facts, now)], now);
    if (action === "reset" && confirm(words.reset)) set(STARTS[latest], null);
    if (action === "stop") set("stopped_at", now);
    if (action === "resume") set("stopped_at", null);
    this.dispatchEvent(new Event("change"));
  }

  /** `tasks` are this cylinder's, soonest first. */
  draw(tasks, now) {
    const { facts, stopped } = this;
    const latest = facts.starts[1] === null ? 0 : 1;
    const start = facts.starts[latest];
    const stirring = tasks.find(({ kind }) => ["stir", "restir"].includes(kind));
    const mayStir = nextStirring(facts) === 0 || (nextStirring(facts) === 1 && now - start >= this.plan.restirAfter);
    const offered = {
      stir: mayStir,
      release: mayStir || this.#stirringToEnd(facts, now) === latest,
      reset: start !== null && !hasReadings(facts, latest),
      stop: start !== null && hasReadings(facts, latest),
    };
    for (const button of this.element.querySelectorAll("button[value]")) {
      button.hidden = this.locked || (button.value === "resume" ? !stopped : stopped || !offered[button.value]);
    }
    setText(this.element.querySelector("[value=stir]"), start === null ? words.stir : words.restir);
    let standing = start > now ? `−${duration(Math.round(start - now))}` : duration(now - start);
    if (stirring && start === null) standing = fill(words.waiting, { time: timeOfDay(stirring.at, now) });
    setText(this.element.querySelector("[data-elapsed]"), stopped ? words.stopped : standing);
    this.#drawRows(facts, tasks.find(({ kind }) => kind === "read")?.row, now);
  }

  #drawRows(facts, current, now) {
    this.lines.forEach(({ line }, row) => {
      const { time, read } = facts.rows[row];
      const start = time > 0 ? facts.starts[clockOf(facts, row)] : null;
      const missed = start !== null && !read && isPassed(facts, row, now);
      setText(line.querySelector("[data-planned]"), time > 0 ? duration(time) : "");
      setText(line.querySelector("[data-due]"), missed ? words.missed : start === null ? "" : timeOfDay(start + time, now));
      line.classList.toggle("current", row === current);
      line.classList.toggle("second-clock", row > 0 && time > 0 && clockOf(facts, row) > clockOf(facts, row - 1));
    });
  }

  /** The latest stirring may have run over, until its first reading is due. After that it is the next one. */
  #stirringToEnd(facts, now) {
    const latest = facts.starts[1] === null ? 0 : 1;
    const start = facts.starts[latest];
    const justEnded = start !== null && now - start < this.plan.times[0] && !hasReadings(facts, latest);
    return justEnded ? latest : nextStirring(facts);
  }

  // Which rows have their true time lasts through a reload, and ends with the clock that they count from.
  #timedKey(row) {
    return `${this.id}.${row}.${this.starts[clockOf(this.facts, row)]}`;
  }

  #isTimed(row) {
    return history.state?.timed?.includes(this.#timedKey(row));
  }

  #markTimed(row) {
    if (!this.#isTimed(row)) history.replaceState({ timed: [...(history.state?.timed ?? []), this.#timedKey(row)] }, "");
  }
}
