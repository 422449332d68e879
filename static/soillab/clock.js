// The server's time, and the moments that each cylinder counts from. bench/timer_views.py is the other side.
// A moment that the server has not yet acknowledged is kept in localStorage, under the id of whoever set it.

import { post, troubleOf } from "./draft.js";

const USER = Number(document.body.dataset.user);
const KEY = `soillab.clocks.${USER}`;
const ASK_EVERY_MS = 10_000;
const PATIENCE_MS = 5000;
const TRUSTED_DELAY_MS = 2000;

function kept() {
  try {
    return JSON.parse(localStorage.getItem(KEY)) ?? [];
  } catch {
    return [];
  }
}

/** Events: "change", "heard" (detail: the server's records) and "refused" (detail: why). */
export class Clocks extends EventTarget {
  #unsent = kept(); // of {record, name, url, moment, at, seen}, in the order they were set
  #trouble = null;
  #queue = Promise.resolve();
  #offset;

  /** `stored` holds each record's moments, and `now` is the server's time when it made the page. */
  constructor({ url, now, stored }) {
    super();
    Object.assign(this, { url, stored });
    const sinceMade = performance.now() - (performance.getEntriesByType("navigation")[0]?.responseStart ?? 0);
    this.#offset = now + Math.max(sinceMade, 0) - Date.now();
    setInterval(() => this.sync(), ASK_EVERY_MS);
    addEventListener("online", () => this.sync());
    document.addEventListener("visibilitychange", () => document.hidden || this.sync());
  }

  /** In milliseconds. It rests on the date, since a count of ticks would stop while the tab sleeps. */
  now() {
    return Date.now() + this.#offset;
  }

  get status() {
    return this.#trouble ?? (this.#unsent.length ? "typing" : "saved");
  }

  get(record, moment) {
    const unsent = this.#unsent.findLast((each) => each.record === record && each.moment === moment);
    return unsent ? unsent.at : this.stored[record][moment];
  }

  set({ record, name, url }, moment, at) {
    this.#unsent.push({ record, name, url, moment, at: at && Math.round(at), seen: this.get(record, moment) });
    this.#keep();
    this.sync({});
  }

  sync(headers = { "X-Background": "1" }) {
    const attempt = async () => {
      this.#trouble = (await this.#send(headers).catch(() => "offline")) ?? (await this.#ask().catch(() => "offline"));
      this.dispatchEvent(new Event("change"));
    };
    return (this.#queue = this.#queue.then(attempt));
  }

  async #send(headers) {
    while (this.#unsent.length) {
      const { record, name, url, ...setting } = this.#unsent[0];
      const response = await post(url, { user: USER, ...setting }, headers);
      if (!response.ok && ![400, 404, 409].includes(response.status)) return troubleOf(response);
      const answer = await response.json().catch(() => ({}));
      if (answer.moments) this.stored[record] = answer.moments;
      else if (response.ok) return "offline";
      else this.dispatchEvent(new CustomEvent("refused", { detail: `${name}: ${answer.message ?? response.status}` }));
      this.#unsent.shift();
      this.#keep();
    }
    return null;
  }

  async #ask() {
    const asked = Date.now();
    const headers = { Accept: "application/json", "X-Background": "1" };
    const response = await fetch(this.url, { headers, signal: AbortSignal.timeout(PATIENCE_MS) });
    const answered = Date.now();
    if (!response.ok) return troubleOf(response);
    const { now, records } = await response.json();
    // A slow answer says little about the time, and a small difference is only the network's delay.
    const offset = now - (asked + answered) / 2;
    const delay = Math.abs(answered - asked);
    if (delay < TRUSTED_DELAY_MS && Math.abs(offset - this.#offset) > delay) this.#offset = offset;
    for (const [record, { moments }] of Object.entries(records)) this.stored[record] = moments;
    this.dispatchEvent(new CustomEvent("heard", { detail: records }));
    return null;
  }

  #keep() {
    try {
      if (this.#unsent.length) localStorage.setItem(KEY, JSON.stringify(this.#unsent));
      else localStorage.removeItem(KEY);
    } catch {
      // Storage is switched off. The moment is still sent from this page.
    }
  }
}
