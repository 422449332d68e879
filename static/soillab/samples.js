// Lists with tick boxes.

for (const form of document.querySelectorAll("[data-selection]")) {
  if (!form.querySelector("table")) continue;
  const boxes = [...form.querySelectorAll("tbody input[type=checkbox]")];
  const all = form.querySelector("[data-select-all]");
  let last;

  const show = () => {
    const count = boxes.filter((box) => box.checked).length;
    form.querySelector("[data-ticked-count]").textContent = count;
    all.checked = count === boxes.length;
    for (const button of form.querySelectorAll("[formaction]")) button.disabled = !count;
  };

  // Shift and a click ticks a run of rows, such as the depths of one layer.
  form.addEventListener("click", ({ target, shiftKey }) => {
    const index = boxes.indexOf(target);
    if (index < 0) return;
    if (shiftKey && last !== undefined) {
      for (const box of boxes.slice(Math.min(index, last), Math.max(index, last))) box.checked = target.checked;
      boxes[last].checked = target.checked;
    }
    last = index;
  });
  addEventListener("change", show); // on the window, so that it runs after “tick all” has done its work
  addEventListener("pageshow", show);
  show();
}

// In the grid of layers, Enter goes on to the next cell, and only from the last one saves.
const depths = [...document.querySelectorAll("[data-depth-grid] table input:not([type=hidden])")];
depths.slice(0, -1).forEach((cell, index) =>
  cell.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.ctrlKey) return;
    event.preventDefault();
    depths[index + 1].focus();
    depths[index + 1].select();
  }),
);

export const draftKey = (project) => `soillab.delivery.${document.body.dataset.user}.${project}`;

const received = document.querySelector("[data-received-into]");
if (received) localStorage.removeItem(draftKey(received.dataset.receivedInto));
