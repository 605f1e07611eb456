// Uses the page as a planner would, and leaves what it saw in the title for the test to read.
{
  const box = (node) => node.getBoundingClientRect();
  const inView = (node) => box(node).width > 0;
  const moves = all("#chart .job");
  const labelOf = (move) => move.firstElementChild;
  const labelled = () => moves.filter((move) => box(labelOf(move)).top < box(move).bottom - 1);
  const overlaps = (nodes) => nodes.slice(1).filter((node, k) => box(node).left < box(nodes[k]).right).length;
  const shares = (move) => ["left", "right"].map((edge) => (box(move)[edge] - box(move.parentNode).left) / box(move.parentNode).width);

  const seen = {
    problems: window.problems,
    requests: performance.getEntriesByType("resource").length,
    injected: all("img, main script").length,
    ids: moves.map((move) => move.textContent),
    edges: moves.map(shares),
    thinnest: Math.min(...moves.map((move) => Math.min(box(move).width, box(move).height))),
    labelled: labelled().length,
    cutLabels: labelled().filter((move) => box(labelOf(move)).width > box(move).width).length,
    ticks: all("#chart .axis span").filter(inView).map((tick) => tick.textContent),
    tickOverlaps: overlaps(all("#chart .axis span").filter(inView)),
    pageScrollsSideways: document.documentElement.scrollWidth > innerWidth,
  };

  seen.doors = all("#door-chart a").map((door) => door.textContent);
  seen.movesAtDoors = all("#door-chart .job").filter(inView).length;

  moves[0].scrollIntoView({ block: "center" });
  const { x, y, width, height } = box(moves[0]);
  const pointer = { bubbles: true, clientX: x + width / 2, clientY: y + height / 2 };
  document.elementFromPoint(pointer.clientX, pointer.clientY).dispatchEvent(new PointerEvent("pointermove", pointer));
  seen.details = inView(one("#details")) ? [...one("#details").children].map((part) => part.textContent) : [];

  const zoomIn = one('[data-zoom-by="1"]');
  while (!zoomIn.disabled) zoomIn.click();
  seen.labelledWhenZoomed = labelled().length;

  one("#tightest tbody tr").click();
  seen.tightest = one("#chart .found").textContent;

  one("#find").value = seen.ids.at(-1);
  one("#find").dispatchEvent(new Event("input"));
  seen.listsFound = all(".list").filter(inView).map((list) => list.querySelector("h3").textContent);

  document.title = JSON.stringify(seen);
}
