// Fills gaps in the theme's support for phones, keyboards and screen readers.
"use strict";

(() => {
  const WIDE = "article :is(.math, .pst-scrollable-table-container, .scrolls, .output)";

  // Squeezes a table that is wider than the page, and lets a keyboard scroll what still is.
  function fitWideParts() {
    for (const element of document.querySelectorAll(WIDE)) {
      const overflows = () => element.scrollWidth > element.clientWidth;
      if (overflows()) element.classList.add("squeezed");
      if (overflows()) element.tabIndex = 0;
    }
  }

  const article = document.querySelector("article");
  if (article) new ResizeObserver(() => requestAnimationFrame(fitWideParts)).observe(article);

  for (const toggle of document.querySelectorAll(".has-children > details > summary")) {
    const title = toggle.closest("li").querySelector("a").textContent;
    toggle.setAttribute("aria-label", `Pages in ${title}`);
  }
})();
