// Tells the user how their draft stands, and asks what to keep when it cannot be saved (sheets/words.html).

export const words = document.getElementById("sheet-words").dataset;

export function showStatus(status, text = words[status]) {
  const element = document.getElementById("save-status");
  if (!element) return;
  element.dataset.status = status;
  element.textContent = text;
  document.getElementById("log-in-again").hidden = status !== "expired";
}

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
