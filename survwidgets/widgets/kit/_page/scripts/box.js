// Gives the controls in one box what ipywidgets leaves out: names, states and keys.

function describeControls(box, signal) {
  const put = (element, name, value) => {
    if (element.getAttribute(name) !== value) element.setAttribute(name, value);
  };
  const describe = () => {
    for (const handle of box.querySelectorAll(".noUi-handle")) {
      const label = handle.closest(".widget-slider").querySelector(".widget-label");
      put(handle, "aria-label", label.textContent);
      // The handle knows only its position; the kernel puts the value in the tooltip.
      put(handle, "aria-valuetext", label.title);
    }
    for (const toggle of box.querySelectorAll(".widget-toggle-button")) {
      put(toggle, "aria-pressed", String(toggle.classList.contains("mod-active")));
    }
    // The summary reads the picture out.
    for (const figure of box.querySelectorAll(".bqplot")) put(figure, "aria-hidden", "true");
    for (const text of box.querySelectorAll(".sw-live")) put(text, "aria-live", "polite");
  };
  let due = false;
  const changes = new MutationObserver(() => {
    if (due) return;
    due = true;
    setTimeout(() => { due = false; describe(); }, 100);
  });
  changes.observe(box, {
    subtree: true, childList: true, attributeFilter: ["title", "class", "aria-valuetext"],
  });
  signal.addEventListener("abort", () => changes.disconnect());
  describe();
}

// A box that the kernel closes would leave a blank in every other tab on this notebook.
function explainClosing(box) {
  const output = box.parentElement;
  if (!output?.matches(".jp-OutputArea-output")) return;
  new MutationObserver((_, observer) => {
    if (output.isConnected && !output.childElementCount) {
      observer.disconnect();
      // Beside the output, which Jupyter now hides.
      const note = output.parentElement.appendChild(document.createElement("p"));
      note.style.cssText = "padding: 10px 16px; color: #1a1a1a; background: #ffe9a8";
      note.setAttribute("role", "status");
      note.textContent = "This box was closed, as happens when its cell is run again in " +
        "another tab. Run the cell here to bring it back.";
    }
  }).observe(output, {childList: true});
}

function answerButton(button) {
  if (button?.matches(".sw-copy")) {
    // The clipboard's own interface is missing from a page that is served without HTTPS.
    getSelection().selectAllChildren(button.nextSibling);
    document.execCommand("copy");
  }
  // A button that changes an explorer brings it into view.
  const shows = /sw-shows-(\w+)/.exec(button?.className);
  const explorer = shows && document.querySelector(`.sw-is-${shows[1]}`);
  const guide = explorer?.closest(".sw-guide");
  (guide ?? explorer)?.scrollIntoView({block: guide ? "nearest" : "start"});
}

if (!window.swKeysReady) {
  window.swKeysReady = true;
  // Jupyter takes plain keys for its own commands. Shift + Enter and the like stay with it.
  window.addEventListener("keydown", (event) => {
    const plain = !(event.shiftKey || event.ctrlKey || event.metaKey || event.altKey);
    if (event.target.matches?.(".sw-box :not(input[type=text], input[type=number])")) {
      event.target.toggleAttribute("data-lm-suppress-shortcuts", plain);
    }
  }, true);
}

export default {
  render: ({el}) => onArrival(el, (box, signal) => {
    describeControls(box, signal);
    explainClosing(box);
    box.addEventListener("click", (event) => answerButton(event.target.closest("button")), {signal});
  }),
};
