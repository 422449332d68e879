// What one person has typed on one record and the server has not yet acknowledged. records/live.py is the other side.
// It is kept in localStorage under that person's id, so it outlives the tab, the network and the login.

import "./old-browsers.js";

const USER = Number(document.body.dataset.user);
const PREFIX = `soillab.draft.${USER}.`;
const TAB = Math.random().toString(36).slice(2);
const PATIENCE_MS = 15_000;
const RETRY_MS = 3_000;
const MOVES_ROWS = /^(remove|preset|method|clear):/;
const ABANDONED_MS = 120_000; // a hidden tab may run its timers only once a minute

let userChanged = false;
addEventListener("soillab:user-changed", () => (userChanged = true));

export function post(url, body, headers = {}) {
  // Logging in again changes the token, so it is read afresh.
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
  return fetch(url, {
    method: "POST",
    headers: { Accept: "application/json", "Content-Type": "application/json", "X-CSRFToken": token, ...headers },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
}

/** Why a request must be sent again later, as a status. Without a response, there was no connection. */
export const troubleOf = (response) => ({ 401: "expired", 403: "expired", 507: "full" })[response?.status] ?? "offline";

/** This user's drafts that tabs now closed have left behind, or those of `anyTab`. */
export function leftBehind({ anyTab = false } = {}) {
  try {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(PREFIX))
      .map((key) => ({ ...JSON.parse(localStorage.getItem(key)), key }))
      .filter((kept) => anyTab || kept.closed || Date.now() - kept.at > ABANDONED_MS);
  } catch {
    return [];
  }
}

/**
 * Events: "state" (detail: the stored sheet, after a save), "status" (see `status`) and "adopted" (edits came from
 * a closed tab). `status` is saved, typing, offline, full, unkept, expired, refused or conflict.
 */
export class Draft extends EventTarget {
  edits = new Map(); // path: {seen, typed, sent}
  status = "saved";
  trouble = null; // the server's answer, while refused or in conflict
  merges = 0; // how many saves have brought in changes made elsewhere
  shape = null; // set it to be sent new HTML whenever the sheet's rows change
  #queue = Promise.resolve();
  #upheavals = 0; // how many saves may have moved or filled rows
  #retry;
  #kept = true;
  #closed = false;

  /** `page` is the record's address, and `typed` its stored cells at `version`. */
  constructor({ record, name, page, version, typed = {} }) {
    super();
    Object.assign(this, { record: Number(record), name, page, version, typed });
    this.key = `${PREFIX}${record}.${TAB}`;
    addEventListener("online", () => this.edits.size && this.save());
    addEventListener("pagehide", () => this.#setClosed(true));
    addEventListener("pageshow", () => this.#setClosed(false));
    addEventListener("beforeunload", (event) => this.edits.size && !this.#kept && event.preventDefault());
  }

  value(path) {
    return this.edits.get(path)?.typed ?? this.typed[path] ?? "";
  }

  set(path, typed) {
    const edit = this.edits.get(path) ?? { seen: this.typed[path] ?? "", sent: [] };
    if (typed === edit.seen && !edit.sent.length) this.edits.delete(path);
    else this.edits.set(path, { ...edit, typed });
    this.#keep();
    if (["saved", "typing"].includes(this.status)) this.#report(this.edits.size ? "typing" : "saved");
  }

  /**
   * Takes over what another tab holds of this record, one tab's worth at a time, and saves it. A tab that crashed
   * looks open, so a page that shows the record takes from any: two tabs sending the same edit does no harm.
   */
  adopt({ anyTab = true } = {}) {
    const kept = this.edits.size ? null : leftBehind({ anyTab }).find((each) => each.record === this.record);
    if (!kept) return null;
    this.edits = new Map(kept.edits);
    this.version = kept.version;
    this.#keep();
    if (this.#kept && kept.key !== this.key) localStorage.removeItem(kept.key);
    this.dispatchEvent(new Event("adopted"));
    return this.save();
  }

  /** The calculation of the sheet as typed so far, or null. Nothing is saved. */
  async calculate() {
    const response = await post(`${this.page}calculate/`, this.#body()).catch(() => null);
    const view = response?.ok ? await response.json().catch(() => null) : null;
    return view?.version === this.version ? view : null;
  }

  /** Resolves to whether the server took it. Saves go one at a time, in order. */
  save(action = "", headers = {}) {
    // An action names a row as it was on screen, so it lapses if a save ahead of it brings other rows.
    const asked = this.#upheavals;
    const sent = this.#queue.then(() => this.#send(asked === this.#upheavals ? action : "", headers));
    this.#queue = sent.catch(() => false); // one that fails by a script error must not stop all later ones
    return sent.then(Boolean); // whose rejection no one handles, so that the page hears of it
  }

  /** Ends a conflict or a refusal, for the cells at fault. */
  settle({ keepMine }) {
    const { conflicts, version } = this.trouble;
    for (const [path, edit] of this.edits) {
      if (conflicts && !(path in conflicts)) continue;
      if (keepMine) edit.seen = conflicts?.[path].theirs ?? edit.seen;
      else this.edits.delete(path);
    }
    this.version = version ?? this.version;
    this.trouble = null;
    this.#keep();
    return this.save();
  }

  async #send(action, headers) {
    clearTimeout(this.#retry);
    if (userChanged || this.trouble?.conflicts) return false;
    const body = { ...this.#body(), action, shape: this.shape };
    for (const [path, , typed] of body.edits) {
      const edit = this.edits.get(path);
      edit.sent = [...new Set([...edit.sent, typed])];
    }
    this.#keep();
    let response, answer;
    try {
      response = await post(`${this.page}save/`, body, headers);
      answer = await response.json();
    } catch {
      return this.#later(troubleOf(response));
    }
    if (response.ok) return this.#acknowledged(body, answer);
    if (response.status !== 409) return this.#later(troubleOf(response));
    return this.#refused(answer, action);
  }

  #acknowledged({ edits: sent, action }, state) {
    for (const [path, , typed] of sent) {
      const edit = this.edits.get(path);
      if (edit?.typed === typed) this.edits.delete(path);
      else if (edit) Object.assign(edit, { seen: state.typed[path] ?? "", sent: [] });
    }
    Object.assign(this, { typed: state.typed, trouble: null });
    const upheaval = state.merged || MOVES_ROWS.test(action);
    if (state.merged) this.merges++;
    if (upheaval) this.#upheavals++;
    // What was typed during this save belongs to the rows as they were, so the server must get to object to it.
    if (!(upheaval && this.edits.size)) this.version = state.version;
    this.#keep();
    this.dispatchEvent(new CustomEvent("state", { detail: state }));
    this.#report(this.edits.size ? "typing" : "saved");
    this.adopt({ anyTab: false });
    return true;
  }

  #refused(answer, action) {
    const conflicts = Object.entries(answer.conflicts ?? {});
    const ours = ([path, { theirs }]) => this.edits.get(path)?.sent.slice(0, -1).includes(theirs);
    if (conflicts.length && !answer.rows_moved && conflicts.every(ours)) {
      // The "other" value is this tab's own: it was saved, and only the answer was lost.
      for (const [path, { theirs }] of conflicts) this.edits.get(path).seen = theirs;
      return this.#send(action, {});
    }
    // What was typed during this save belongs to the old rows too, so it must be asked about with the rest.
    if (answer.rows_moved && [...this.edits.keys()].some((path) => !(path in answer.conflicts))) return this.#send("", {});
    this.trouble = answer;
    if (conflicts.length) {
      this.typed = answer.typed;
      this.dispatchEvent(new CustomEvent("state", { detail: answer }));
    }
    this.#report(conflicts.length ? "conflict" : "refused");
    return false;
  }

  #later(status) {
    // Trying again is not the user at work, and must not keep an idle login alive.
    this.#retry = setTimeout(() => this.save("", { "X-Background": "1" }), RETRY_MS);
    this.#report(this.#kept ? status : "unkept");
    return false;
  }

  #body() {
    const edits = [...this.edits].map(([path, { seen, typed }]) => [path, seen, typed]);
    return { user: USER, version: this.version, edits };
  }

  #setClosed(closed) {
    this.#closed = closed;
    this.#keep();
  }

  #keep() {
    const { record, name, page, version } = this;
    const kept = { record, name, page, version, edits: [...this.edits], at: Date.now(), closed: this.#closed };
    try {
      if (this.edits.size) localStorage.setItem(this.key, JSON.stringify(kept));
      else localStorage.removeItem(this.key);
      this.#kept = true;
    } catch {
      this.#kept = false;
    }
  }

  /** Hands what is unsaved to whichever page of this user next looks for it. */
  release() {
    clearTimeout(this.#retry);
    this.#setClosed(true);
  }

  #report(status) {
    this.status = status;
    this.dispatchEvent(new Event("status"));
  }
}
