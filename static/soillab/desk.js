// Lists of records to tick, and their keys.

const form = document.querySelector("[data-bulk]");

function showTicked() {
  const boxes = [...form.querySelectorAll(".lines tbody [type=checkbox]")];
  const ticked = boxes.filter((box) => box.checked).length;
  for (const counter of form.querySelectorAll("[data-ticked]")) counter.textContent = ticked;
  for (const button of form.querySelectorAll(".bulk-bar button")) button.disabled = !ticked;
  Object.assign(form.querySelector("[data-select-all]"), {
    disabled: !boxes.length,
    checked: ticked > 0 && ticked === boxes.length,
    indeterminate: ticked > 0 && ticked < boxes.length,
  });
}

function onKey(event) {
  const { key, target } = event;
  if (event.ctrlKey || event.altKey || event.metaKey || target.closest("header, .desk-filters")) return;
  const row = target.closest(".lines tbody tr");
  if (key === "Enter" && target === document.body && !event.repeat) {
    document.querySelector("[data-first]")?.click();
  } else if (key === "ArrowDown" || key === "ArrowUp") {
    const neighbour = key === "ArrowDown" ? row?.nextElementSibling : row?.previousElementSibling;
    event.preventDefault();
    (row ? neighbour : form)?.querySelector("[data-line]")?.focus();
  } else if ([" ", "x"].includes(key.toLowerCase()) && target.matches("[data-line]")) {
    event.preventDefault();
    row.querySelector("[type=checkbox]")?.click();
  }
}

if (form) {
  // On the window, so that the box that ticks all has done its work first.
  addEventListener("change", showTicked);
  addEventListener("pageshow", showTicked);
  document.addEventListener("keydown", onKey);
  // A second click would be answered with "has changed" for all that the first one did.
  addEventListener("submit", (event) => {
    if (event.target !== form || event.defaultPrevented) return;
    setTimeout(() => form.querySelectorAll(".bulk-bar button").forEach((button) => (button.disabled = true)));
  });
  showTicked();
}
