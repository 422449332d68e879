// Tells the user how their draft stands, and asks what to keep when it cannot be saved (sheets/words.html).

import { isoDate } from "./typed.js";

export const words = document.getElementById("sheet-words").dataset;

let broken = false;

const badDate = () => [...document.querySelectorAll(".cell-date[data-path]")].some((cell) => cell.value.trim() && !isoDate(cell.value));

/** "Saved" vouches for every cell on the page, so it is withheld whenever that is in doubt. */
export function showStatus(status, text = words[status]) {
  const element = document.getElementById("save-status");
  if (!element) return;
  if (broken && ["saved", "typing", "offline"].includes(status)) return showStatus("broken");
  if (status === "saved" && badDate()) return showStatus("date", `${words.refused}: ${words.date}`);
  element.dataset.status = status;
  element.textContent = text;
  document.getElementById("log-in-again").hidden = status !== "expired";
}

// After a script error no one knows which key was lost. Saving goes on, but the page no longer vouches for it.
function distrust() {
  broken = true;
  showStatus("broken");
}

const fromAnExtension = ({ filename }) => /^[a-z-]*extension:/.test(filename ?? "");
const isHarmless = (event) => fromAnExtension(event) || event.message?.startsWith("ResizeObserver loop");
addEventListener("error", (event) => isHarmless(event) || distrust());
addEventListener("unhandledrejection", distrust);

/** `labelOf(path)` names a cell. `settled()` runs once the user has chosen. */
export function showTrouble(draft, labelOf, settled = () => {}) {
  const panel = document.getElementById("conflict");
  const part = (name) => panel.querySelector(`[data-part=${name}]`);
  const wasHidden = panel.hidden;
  panel.hidden = !draft?.trouble || !draft.edits.size;
  if (panel.hidden) return;
  const { message, conflicts, rows_moved: rowsMoved } = draft.trouble;
  part("message").textContent = message;
  part("rows-moved").hidden = !rowsMoved;
  part("mine").hidden = !conflicts;
  const body = panel.querySelector("tbody");
  body.replaceChildren();
  for (const path of conflicts ? Object.keys(conflicts) : draft.edits.keys()) {
    const row = body.insertRow();
    const texts = [conflicts?.[path].label || labelOf(path), draft.typed[path] || "—", draft.value(path) || "—"];
    for (const text of texts) row.insertCell().textContent = text;
  }
  part("mine").onclick = () => draft.settle({ keepMine: true }).then(settled);
  part("theirs").onclick = () => draft.settle({ keepMine: false }).then(settled);
  if (wasHidden) panel.scrollIntoView({ block: "nearest" });
}
