// What every page does.

import "./old-browsers.js";

// A tab left open by one person must not show their work once another has logged in.
const user = document.body.dataset.user;
if (user) {
  try {
    localStorage.setItem("soillab.user", user);
  } catch {
    // Storage is switched off, so there are no kept drafts to protect either.
  }
  addEventListener("storage", (event) => {
    if (event.key === "soillab.user" && event.newValue !== user) {
      document.body.hidden = true; // not emptied, since scripts go on drawing until the next page has come
      dispatchEvent(new Event("soillab:user-changed"));
      location.replace("/");
    }
  });
}

// Readings that a closed tab could not save are saved from whichever page their owner opens next.
async function saveLeftBehind() {
  const { Draft, leftBehind } = await import("./draft.js");
  for (const kept of leftBehind()) {
    if (document.querySelector(`[data-record="${kept.record}"]`)) continue; // this page takes it over itself
    const draft = new Draft(kept);
    if (await draft.adopt({ anyTab: false })) continue;
    draft.release();
    const notice = document.getElementById("unsaved").content.firstElementChild.cloneNode(true);
    Object.assign(notice.querySelector("a"), { href: kept.page, textContent: kept.name });
    document.querySelector("main").prepend(notice);
  }
}

if (user) saveLeftBehind().catch(console.error); // they stay in the browser, for the next page

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-submit-on-change]")) target.form.requestSubmit();
  if (target.matches("[data-select-all]")) {
    for (const box of target.closest("table").querySelectorAll("tbody input[type=checkbox]:enabled")) {
      box.checked = target.checked;
    }
  }
});
