// Fills the screen with an explorer, or with its guide, so that the task stays in view.

const LAPTOP = {width: 1366, height: 768};

function offerFullScreen(button, explorer, signal) {
  const words = button.textContent;
  let shown = null;
  const magnify = () => {
    const zoom = Math.min(innerWidth / LAPTOP.width, innerHeight / LAPTOP.height);
    shown?.style.setProperty("--sw-zoom", Math.max(zoom, 1));
  };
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
    magnify();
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
  window.addEventListener("resize", magnify, {signal});
  window.addEventListener("keydown", ({key}) => key === "Escape" && leave(), {signal, capture: true});
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || leave(), {signal});
  signal.addEventListener("abort", leave);
}
