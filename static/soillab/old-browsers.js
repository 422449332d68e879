// What Chrome 109, Firefox 115 or Safari 15.4 lacks, and our scripts use. Every page loads this first, by site.js.

// Safari has these two from 16.
AbortSignal.timeout ??= (ms) => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), ms);
  return controller.signal;
};

HTMLFormElement.prototype.requestSubmit ??= function requestSubmit(submitter) {
  if (submitter) return submitter.click();
  const button = this.appendChild(Object.assign(document.createElement("button"), { hidden: true }));
  button.click();
  button.remove();
};

// Firefox has these from 119.
for (const [property, attribute] of Object.entries({ ariaLabel: "aria-label", ariaPressed: "aria-pressed" })) {
  if (property in Element.prototype) continue;
  Object.defineProperty(Element.prototype, property, {
    get() {
      return this.getAttribute(attribute);
    },
    set(value) {
      this.setAttribute(attribute, value);
    },
  });
}
