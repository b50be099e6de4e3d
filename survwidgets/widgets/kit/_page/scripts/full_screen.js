// Fills the screen with an explorer, or with its guide, so that the task stays in view.

const LAPTOP = {width: 1366, height: 768};
// The plots' least share of the screen. Beside a table, the type gives way a little for it.
const PLOTS_SHARE = 0.46, LEAST_OF_FULL_ZOOM = 0.8;

function magnify(box) {
  const full = Math.min(innerWidth / LAPTOP.width, innerHeight / LAPTOP.height);
  const area = (element) => element.offsetWidth * element.offsetHeight;
  for (let part = 1; part >= LEAST_OF_FULL_ZOOM; part -= 0.02) {
    box.style.setProperty("--sw-zoom", Math.max(part * full, 1));
    const plots = [...box.querySelectorAll(".bqplot")].reduce((sum, plot) => sum + area(plot), 0);
    if (!plots || plots >= PLOTS_SHARE * area(box)) return;
  }
}

function offerFullScreen(button, explorer, signal) {
  const words = button.textContent;
  let shown = null;
  const enter = async () => {
    const box = shown = explorer.closest(".sw-guide") ?? explorer;
    // The page behind keeps its length, and so the learner's place in it.
    box.parentElement.style.minHeight = `${box.offsetHeight}px`;
    // Where a frame may not fill the screen, the box still fills the frame.
    await document.documentElement.requestFullscreen?.().catch(() => {});
    if (shown !== box) return;
    // Unlike an element that is itself full screen, a popover can be magnified.
    box.popover = "manual";
    box.showPopover?.();
    box.toggleAttribute("data-sw-full", true);
    button.textContent = "Leave full screen";
    magnify(box);
  };
  const leave = () => {
    if (!shown) return;
    shown.removeAttribute("popover");
    shown.removeAttribute("data-sw-full");
    shown.parentElement?.style.removeProperty("min-height");
    [shown, button.textContent] = [null, words];
    if (document.fullscreenElement) document.exitFullscreen();
  };
  button.addEventListener("click", () => (shown ? leave() : enter()), {signal});
  window.addEventListener("resize", () => shown && magnify(shown), {signal});
  // Another view has other room for its plots.
  const views = new MutationObserver(() => setTimeout(() => shown && magnify(shown), 300));
  views.observe(button.closest(".sw-heading"), {childList: true, subtree: true});
  signal.addEventListener("abort", () => views.disconnect());
  window.addEventListener("keydown", ({key}) => key === "Escape" && leave(), {signal, capture: true});
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || leave(), {signal});
  signal.addEventListener("abort", leave);
}
