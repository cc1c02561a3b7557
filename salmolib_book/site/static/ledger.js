// Filters the replication report's records by kind and verdict.
"use strict";

(() => {
  const form = document.querySelector(".claims-filter");
  if (!form) return;
  const rows = [...document.querySelectorAll("[data-claim]")];
  const status = document.createElement("span");
  status.setAttribute("role", "status");

  const menus = ["Kind", "Verdict"].map((title) => {
    const name = title.toLowerCase();
    const menu = Object.assign(document.createElement("select"), { name, autocomplete: "off" });
    const values = new Set(rows.map((row) => row.dataset[name]));
    menu.append(new Option("all", ""), ...[...values].map((value) => new Option(value)));
    const label = document.createElement("label");
    label.append(title, menu);
    form.append(label);
    return menu;
  });
  form.append(status);

  form.addEventListener("change", () => {
    const chosen = menus.filter((menu) => menu.value);
    for (const row of rows) {
      row.hidden = chosen.some((menu) => row.dataset[menu.name] !== menu.value);
    }
    const parts = ".claims details, .claims-group";
    for (const part of document.querySelectorAll(parts)) {
      part.hidden = !part.querySelector("[data-claim]:not([hidden])");
      // Choosing a kind or a verdict is asking to see the records themselves.
      if (part.matches("details")) part.open = chosen.length > 0;
    }
    status.textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} records`;
  });
})();
