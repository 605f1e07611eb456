"use strict";
const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];

function element(tag, text) {
  const made = document.createElement(tag);
  made.textContent = text;
  return made;
}

// The details of a bar are the row of its job in the driver's list, so each fact is stored once.
function showDetails(event) {
  const details = one("#details");
  const bar = event.target.closest("[data-job]");
  details.hidden = !bar;
  if (!bar) return;
  const row = one(`.list tr[data-job="${bar.dataset.job}"]`);
  const list = row.closest(".list");
  const headers = list.querySelectorAll("th");
  details.replaceChildren(element("b", list.querySelector("h3").textContent));
  for (const cell of [...row.cells].slice(1).filter((cell) => cell.textContent)) {
    details.append(element("span", headers[cell.cellIndex].textContent), element("span", cell.textContent));
  }
  const beside = (pointer, size, room) => (pointer + size + 24 < room ? pointer + 14 : Math.max(0, pointer - size - 14));
  details.style.left = `${beside(event.clientX, details.offsetWidth, innerWidth)}px`;
  details.style.top = `${beside(event.clientY, details.offsetHeight, innerHeight)}px`;
}

function zoomTo(chart, level) {
  const zooms = [...chart.querySelectorAll(".axis [data-zoom]")].map((axis) => axis.dataset.zoom);
  const [out, further] = chart.parentNode.querySelectorAll("[data-zoom-by]");
  const centre = (chart.scrollLeft + chart.clientWidth / 2) / chart.scrollWidth;
  chart.dataset.level = level;
  chart.firstElementChild.style.width = `${100 * zooms[level]}%`;
  for (const axis of chart.querySelectorAll("[data-zoom]")) axis.hidden = axis.dataset.zoom !== zooms[level];
  out.disabled = level === 0;
  further.disabled = level === zooms.length - 1;
  chart.scrollLeft = centre * chart.scrollWidth - chart.clientWidth / 2;
}

function zoomBy(button) {
  const chart = button.closest("section").querySelector(".chart");
  zoomTo(chart, Number(chart.dataset.level ?? 0) + Number(button.dataset.zoomBy));
}

function markInChart(jobs) {
  for (const bar of all(".chart .job")) bar.classList.toggle("found", jobs.has(bar.dataset.job));
}

function findInChart(job) {
  markInChart(new Set([job]));
  one("#chart .found").scrollIntoView({ block: "center", inline: "center" });
}

function filterLists(event) {
  const wanted = event.target.value.trim().toLowerCase();
  const matches = (node) => wanted !== "" && node.textContent.toLowerCase().includes(wanted);
  for (const row of all(".list tr[data-job]")) row.classList.toggle("found", [...row.cells].some(matches));
  for (const list of all(".list")) {
    list.hidden = wanted !== "" && !matches(list.querySelector("h3")) && !list.querySelector(".found");
  }
  markInChart(new Set(all(".list .found").map((row) => row.dataset.job)));
}

function printPart(button) {
  for (const list of all(".list")) list.classList.toggle("chosen", list.contains(button));
  document.body.dataset.printing = button.dataset.print;
  print();
}

for (const button of all("[data-print]")) button.onclick = () => printPart(button);
for (const button of all("[data-zoom-by]")) button.onclick = () => zoomBy(button);
for (const row of all(".pointing tbody tr")) row.onclick = () => findInChart(row.dataset.job);
for (const chart of all(".chart")) {
  chart.onpointermove = chart.onpointerdown = showDetails;
  chart.onmouseleave = () => (one("#details").hidden = true);
}
if (one("#find")) one("#find").oninput = filterLists;
onbeforeprint = () => {
  for (const chart of all(".chart[data-level]")) zoomTo(chart, 0);
  for (const rest of all(":is(.lead, .warning) details")) rest.open = true;
};
onafterprint = () => delete document.body.dataset.printing;
