// Moves each cell into its slot as it arrives, and tells how far the loading has come.
window.swLoading = (() => {
  const OUTPUT = 'script[type="application/vnd.voila.cell-output+json"]';
  const loading = document.querySelector(".sw-loading");
  const slots = () => [...document.querySelectorAll(".sw-slot")];
  const tell = (share, words) => {
    loading.firstChild.value = share;
    if (loading.lastChild.textContent !== words) loading.lastChild.textContent = words;
  };
  // Voilà draws each output in the place of its data, and a widget's view comes later still.
  const isDrawn = (place) => {
    const output = place.querySelector(".jp-OutputArea-output");
    const failed = /^Error/.test(output?.textContent);
    return !place.matches(".sw-for-widget") || output?.childElementCount || failed;
  };
  const watchDrawing = () => {
    const waiting = slots().filter((slot) => {
      const drawn = [...slot.querySelectorAll(".jp-OutputArea-child")].every(isDrawn);
      if (drawn) slot.querySelector(".sw-stand-in")?.remove();
      slot.classList.toggle("sw-waiting", Boolean(slot.querySelector(".sw-stand-in")));
      return !drawn;
    });
    if (!waiting.length) return loading.remove();
    tell(1 - 0.3 * waiting.length / slots().length, "Drawing the pictures…");
    setTimeout(watchDrawing, 100);
  };
  let placed = 0;
  return {
    started() {
      tell(0.15, "Working out the pictures…");
      const typeset = new MutationObserver((changes) => changes.forEach(({target}) => {
        if (target.querySelector("mjx-container")) target.parentElement.classList.add("sw-typeset");
      }));
      for (const formula of document.querySelectorAll("sw-formula > :first-child")) {
        typeset.observe(formula, {childList: true});
      }
    },
    place(index) {
      const parcel = document.currentScript.previousElementSibling;
      for (const data of parcel.querySelectorAll(OUTPUT)) {
        const isWidget = data.text.includes("jupyter.widget-view");
        data.closest(".jp-OutputArea-child").classList.toggle("sw-for-widget", isWidget);
      }
      document.getElementById(`sw-slot-${index}`).append(...parcel.children);
      parcel.remove();
      tell(0.15 + 0.55 * ++placed / slots().length, "Working out the pictures…");
    },
    ran() {
      // Voilà's script stops the kernel of a page that closes, but only once it has started.
      const {baseUrl, kernelId} = JSON.parse(document.getElementById("jupyter-config-data").text);
      addEventListener("pagehide", () => {
        if (window.jupyterapp?.widgetManager) return;
        const form = new FormData();
        form.append("_xsrf", /\b_xsrf=([^;]*)/.exec(document.cookie)?.[1] ?? "");
        navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${kernelId}`, form);
      });
      watchDrawing();
    },
  };
})();
