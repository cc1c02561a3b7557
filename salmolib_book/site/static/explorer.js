// Swaps frames that Python drew ahead of time. No model is computed here.
"use strict";

window.salmolibFrames = {};

(() => {
  const ID_MARK = "\ue000"; // as in explorer/_svg.py
  const PHONE_PX = 600;
  const PINNED_SHARE = 0.3;

  function loadScript(source) {
    return new Promise((resolve, reject) => {
      const script = Object.assign(document.createElement("script"), {
        src: source,
        onload: resolve,
        onerror: reject,
      });
      document.head.append(script);
    });
  }

  async function loadFrames(figure) {
    await loadScript(figure.dataset.source);
    const packed = atob(window.salmolibFrames[figure.dataset.key]);
    const bytes = Uint8Array.from(packed, (character) => character.charCodeAt(0));
    const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    return new Response(text).json();
  }

  // On a phone the panels stack, and the controls stay at the foot of the screen beside each.
  function pinIfSmall(figure) {
    const box = figure.querySelector(".explorer-controls");
    const panels = figure.querySelector(".explorer-panels");
    const [first, second] = [...panels.children].map((svg) => svg.getBoundingClientRect());
    const stacked = innerWidth <= PHONE_PX && second?.top >= first.bottom;
    figure.style.setProperty("--first-panel", `${first.height}px`);
    const small = box.offsetHeight <= PINNED_SHARE * innerHeight;
    figure.classList.toggle("pinned", stacked && small && first.top <= innerHeight);
  }

  // Scrolls the least that shows one of the panels that have just changed.
  function reveal(figure, changed) {
    const top = document.querySelector(".bd-header-article")?.offsetHeight ?? 0;
    const bottom = innerHeight - figure.querySelector(".explorer-controls").offsetHeight;
    const moves = changed.map((layer) => {
      const box = layer.ownerSVGElement.getBoundingClientRect();
      const hidden = Math.max(0, top - box.top, box.bottom - bottom);
      return hidden < box.height / 4 ? 0 : box.bottom - bottom;
    });
    const [least] = moves.sort((a, b) => Math.abs(a) - Math.abs(b));
    if (least) scrollBy({ top: least, behavior: "instant" });
  }

  function connect(figure) {
    const layers = [...figure.querySelectorAll(".explorer-data")];
    const readout = figure.querySelector(".explorer-readout");
    const button = figure.querySelector(".explorer-desk button");
    const controls = [...figure.querySelectorAll(".explorer-control")].map((box) => ({
      input: box.querySelector("input, select"),
      value: box.querySelector(".explorer-value"),
      texts: JSON.parse(box.dataset.texts),
      opening: box.dataset.opening,
    }));
    if (!window.DecompressionStream) {
      readout.textContent +=
        " This browser is too old for the controls: use Chrome or Edge 112, Firefox 113, " +
        "Safari 16.4, or later.";
      return;
    }
    let data;
    let shown = [];
    let loading;

    function show(event) {
      let index = 0;
      for (const { input, value, texts } of controls) {
        index = index * texts.length + Number(input.value);
        value.textContent = texts[input.value];
        if (input.type === "range") input.setAttribute("aria-valuetext", value.textContent);
      }
      if (!data) return load();
      const [text, panels] = data.frames[index];
      const changed = layers.filter((_, panel) => `${panels[panel]}` !== `${shown[panel]}`);
      for (const layer of changed) {
        layer.innerHTML = panels[layers.indexOf(layer)]
          .map((piece, slot) => data.pool[piece].replaceAll(ID_MARK, `${layer.id}-${slot}-`))
          .join("");
      }
      shown = panels;
      if (event && figure.classList.contains("pinned")) reveal(figure, changed);
      if (readout.textContent !== text) readout.textContent = text;
    }

    function load() {
      loading ??= loadFrames(figure).then(
        (frames) => {
          data = frames;
          show();
          figure.dataset.ready = "true";
        },
        () => {
          loading = undefined;
          readout.textContent =
            "This figure's frames did not load, so it shows its opening settings. " +
            "Move a control to try again.";
        },
      );
    }

    for (const { input } of controls) {
      input.disabled = false;
      input.addEventListener("input", show);
    }
    button.disabled = false;
    button.addEventListener("click", () => {
      for (const { input, opening } of controls) input.value = opening;
      show();
    });
    new IntersectionObserver(() => pinIfSmall(figure)).observe(layers[0].ownerSVGElement);
    new ResizeObserver(() => pinIfSmall(figure)).observe(figure);
    addEventListener("resize", () => pinIfSmall(figure));
    new IntersectionObserver((entries) => entries.some((e) => e.isIntersecting) && load(), {
      rootMargin: "600px",
    }).observe(figure);
  }

  document.querySelectorAll("figure.explorer[data-source]").forEach(connect);
})();
