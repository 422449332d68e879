// The live preview of the laboratory's form: the page is sent as it stands, and the answer fills a frame.

const PAUSE = 350; // ms after the last key

const form = document.querySelector("[data-report-form]");
const refresh = form.querySelector("[data-refresh]");
const frame = document.querySelector("iframe[name=preview]");
let timer;

function fit() {
  const paper = frame.parentElement;
  frame.style.height = `${frame.contentDocument?.body?.scrollHeight ?? 0}px`;
  const scale = paper.clientWidth / frame.offsetWidth;
  frame.style.transform = `scale(${scale})`;
  paper.style.height = `${frame.offsetHeight * scale}px`;
}

function showAnswer() {
  fit();
  const state = frame.contentDocument?.getElementById("state");
  if (!state) return;
  const { numbers, errors } = JSON.parse(state.textContent);
  for (const shown of form.querySelectorAll("[data-next]")) shown.textContent = numbers[shown.dataset.next];
  if (!frame.dataset.edited) return; // what saving objected to stays until something is changed
  for (const message of form.querySelectorAll("[data-error]")) {
    message.textContent = errors[message.dataset.error] ?? "";
    form.elements[message.dataset.error].classList.toggle("is-invalid", Boolean(message.textContent));
  }
}

form.addEventListener("input", () => {
  frame.dataset.edited = "yes";
  clearTimeout(timer);
  timer = setTimeout(() => refresh.click(), PAUSE);
});
frame.addEventListener("load", showAnswer);
addEventListener("resize", fit);
refresh.click();
