// Opens the first driver's list as on a phone, and tells the framing page what it saw.
addEventListener("load", () => {
  const inView = (node) => node.getBoundingClientRect().width > 0;
  const scrollsSideways = (node) => node.scrollWidth > node.clientWidth && getComputedStyle(node).overflowX === "auto";
  const sticksOut = (node) => node.matches("td, dd, h1, h3") && node.getBoundingClientRect().right > innerWidth;
  const overflowing = () => all("body *").filter((node) => scrollsSideways(node) || sticksOut(node)).map((node) => node.tagName);
  const lines = (cell) => {
    const range = document.createRange();
    range.selectNodeContents(cell);
    return range.getClientRects().length;
  };

  const seen = { width: document.documentElement.scrollWidth, overflowing: overflowing() };
  one("nav a").click();
  seen.link = location.hash;
  seen.overflowingAlone = overflowing();
  seen.headingsAlone = all("h1, h2, h3").filter(inView).map((heading) => heading.textContent);
  seen.moves = all(".list tr[data-job]").filter(inView).map((row) => [...row.cells].filter(inView).map((cell) => cell.textContent));
  seen.wrappedTimes = all(".list :is(.start, .leave)").filter((cell) => lines(cell) > 1).length;
  parent.postMessage(JSON.stringify(seen), "*");
});
