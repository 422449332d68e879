// A reviewer's keys. `data-keys` lists those that press a button, follow a link or enter a box.
// The first of each is on the number pad, since Telex turns A, A into â and A, R into ả, and VNI does the like with digits.

document.addEventListener("keydown", (event) => {
  const { key = "", target } = event;
  // A held key must not approve a sheet unseen.
  if (event.repeat || event.altKey || event.ctrlKey || event.metaKey || target.matches("input, select, textarea")) return;
  const control = [...document.querySelectorAll("[data-keys]")].find((each) => each.dataset.keys.split(" ").includes(key.toLowerCase()));
  if (!control) return;
  event.preventDefault();
  if (control.matches("input")) control.focus();
  else control.click();
});
