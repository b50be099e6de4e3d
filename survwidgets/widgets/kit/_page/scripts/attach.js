// A view is rendered before it is on the page, so an element of our own says when it has arrived.
if (!customElements.get("sw-anchor")) {
  customElements.define("sw-anchor", class extends HTMLElement {
    connectedCallback() { this.arrived?.(); }
  });
}

// Calls start(box, signal) once. Returns what anywidget calls when the view is removed.
function onArrival(el, start) {
  const anchor = document.createElement("sw-anchor"), ending = new AbortController();
  anchor.arrived = () => {
    const box = el.closest(".sw-box");
    if (!box) return;
    anchor.arrived = null;
    start(box, ending.signal);
  };
  el.append(anchor);
  return () => ending.abort();
}
