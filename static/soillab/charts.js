// Draws the figures that to_plotly.py describes. Plotly is large, so it loads only once a page has a chart.

import { showHandles } from "./handles.js";

let ready;

function load(tag, attributes) {
  return new Promise((resolve, reject) => {
    const element = Object.assign(document.createElement(tag), attributes);
    element.addEventListener("load", resolve);
    element.addEventListener("error", () => reject(new Error(`Could not load ${element.src || element.href}`)));
    document.head.append(element);
  });
}

// As it starts, Plotly adds two <style> elements, which the content security policy forbids. It leaves out each
// whose id is already taken by a "no-inline-styles" element. The second, for maps, is named by a hash that changes
// with Plotly's version, so the lookup is answered instead. The rules that our charts need are in charts.css.
async function loadPlotly() {
  const taken = Object.assign(document.createElement("meta"), { className: "no-inline-styles" });
  document.getElementById = (id) =>
    /^(plotly\.js-style-global|[0-9a-f]{64})$/.test(id) ? taken : Document.prototype.getElementById.call(document, id);
  try {
    await load("script", { src: document.body.dataset.plotly });
  } finally {
    delete document.getElementById;
  }
}

function loadStyles() {
  if (document.querySelector('link[href*="soillab/charts."]')) return null;
  return load("link", { rel: "stylesheet", href: new URL("charts.css", import.meta.url) });
}

/** Draws a figure in an element, or redraws the one that is there. */
export async function drawChart(element, figure) {
  element.classList.add("chart");
  element.setAttribute("role", element.querySelector(".chart-handle") ? "group" : "img");
  element.setAttribute("aria-label", figure.title);
  ready ??= Promise.all([loadPlotly(), loadStyles(), document.fonts.ready]).catch((error) => {
    ready = undefined; // the next chart tries again
    throw error;
  });
  await ready;
  await window.Plotly.react(element, figure.data, figure.layout, figure.config);
  showHandles(element, figure);
}

function chartsIn(root) {
  return [...(root.matches?.("[data-chart]") ? [root] : []), ...(root.querySelectorAll?.("[data-chart]") ?? [])];
}

/** Draws each element whose data-chart is the id of a json_script element. */
export function drawCharts(root = document) {
  const figureOf = (element) => JSON.parse(document.getElementById(element.dataset.chart).textContent);
  return Promise.all(chartsIn(root).map((element) => drawChart(element, figureOf(element))));
}

drawCharts();
document.addEventListener("htmx:load", ({ target }) => target !== document.body && drawCharts(target));
// A responsive chart listens to the window, and would otherwise outlive its element.
document.addEventListener("htmx:beforeCleanupElement", ({ target }) => {
  if (target.classList?.contains("js-plotly-plot")) window.Plotly.purge(target);
});
