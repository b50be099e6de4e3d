// Follows the pointer over an explorer's plots: reads values out, and drags cursors and levels.

const GRIP = 7;

function make(tag, className, style = {}, ...children) {
  const element = Object.assign(document.createElement(tag), {className});
  Object.assign(element.style, style);
  element.append(...children);
  return element;
}

// The kernel's description of the plots, with bqplot's own model for each mark and scale.
async function withModels(model) {
  const find = (id) => model.widget_manager.get_model(id);
  return Promise.all(model.get("plots").map(async (plot) => ({
    ...plot,
    scales: await Promise.all([plot.x.scale, plot.y.scale].map(find)),
    layers: await Promise.all(plot.layers.map(async (layer) => ({...layer, mark: await find(layer.id)}))),
  })));
}

function measured(plot, figure) {
  const area = figure.querySelector(".plotarea_background").getBoundingClientRect();
  return {
    ...plot,
    x: new Direction(plot.x, plot.scales[0], area.left, area.right),
    y: new Direction(plot.y, plot.scales[1], area.bottom, area.top),
  };
}

// The nearest line within reach that can be dragged, with the direction in which it moves.
function gripAt(plot, pointer) {
  const grips = plot.layers.filter((layer) => layer.drags && layer.mark.get("visible")).map((layer) => {
    const along = layer.spans === "y" ? "x" : "y";
    return {layer, along, away: Math.abs(plot[along].pixel(layer.mark.get(along)[0]) - pointer[along])};
  });
  return least(grips.filter(({away}) => away <= GRIP), ({away}) => away);
}

class Overlay {
  constructor(parent) {
    this.parent = parent;
    this.element = parent.appendChild(make("div", "sw-overlay"));
    this.element.setAttribute("aria-hidden", "true");
  }
  clear() { this.element.replaceChildren(); }
  // The style that puts an element at a place on the screen, also in a magnified box.
  at(x, y, width, height) {
    const frame = this.parent.getBoundingClientRect();
    const zoom = Number(getComputedStyle(this.parent).getPropertyValue("--sw-zoom"));
    const px = (length) => `${length / (this.parent.closest("[data-sw-full]") ? zoom : 1)}px`;
    const size = width ? {width: px(width), height: px(height)} : {};
    return {left: px(x - frame.left), top: px(y - frame.top), ...size};
  }
  hair({x, y}, along, pixel, held) {
    const half = held ? 2 : 0.5;
    const place = along === "x"
      ? this.at(pixel - half, y.to, 2 * half, y.from - y.to)
      : this.at(x.from, pixel - half, x.to - x.from, 2 * half);
    return make("div", held ? "sw-hair sw-held" : "sw-hair", place);
  }
  showGrip(plot, along, pixel) { this.element.replaceChildren(this.hair(plot, along, pixel, true)); }
  showReadings(plot, pointer) {
    const {heading, rows} = readPlot(plot, pointer), along = plot.sideways ? "y" : "x";
    const line = ({label, text, colour}) => make(
      "div", "", {}, colour ? make("i", "", {background: colour}) : "", label, make("b", "", {}, text));
    const spots = rows.filter(({x, y}) => plot.x.holds(x) && plot.y.holds(y))
      .map(({x, y, colour}) => make("div", "sw-spot", {...this.at(x, y), background: colour}));
    // It opens towards the middle of the plot, where there is room.
    const away = (direction, pixel) => (2 * pixel > direction.from + direction.to ? "calc(-100% - 14px)" : "14px");
    const translate = `${away(plot.x, pointer.x)} ${away(plot.y, pointer.y)}`;
    const readout = make(
      "div", "sw-readout", {...this.at(pointer.x, pointer.y), translate}, ...[heading, ...rows].map(line));
    this.element.replaceChildren(this.hair(plot, along, pointer[along]), ...spots, readout);
  }
}

function followPointer(model, overlay, box, signal) {
  let plots = [], held = null, loading;
  const load = async () => {
    const mine = loading = withModels(model), found = await mine.catch(() => []);
    if (mine === loading) plots = found;
  };
  load();
  model.on("change:plots", load);
  signal.addEventListener("abort", () => model.off("change:plots", load));
  const on = (type, listener) => box.addEventListener(type, listener, {signal, capture: true});
  const place = (event) => ({x: event.clientX, y: event.clientY});
  const plotUnder = (event) => {
    const figure = event.target.closest(".bqplot");
    const plot = plots.find(({name}) => figure?.classList.contains(name));
    const found = plot && measured(plot, figure);
    return found?.x.holds(event.clientX) && found.y.holds(event.clientY) ? found : null;
  };
  // A symbol that can itself be clicked or dragged comes before a line behind it.
  const gripUnder = (event, plot) => {
    const onSymbol = event.target.matches(".dot_grp .dot") && plot.layers.some((layer) => layer.handled);
    return onSymbol ? undefined : gripAt(plot, place(event));
  };
  on("pointermove", (event) => {
    if (held) {
      const {plot, layer, along} = held, {from, to} = plot[along];
      const pixel = Math.min(Math.max(place(event)[along], Math.min(from, to)), Math.max(from, to));
      overlay.showGrip(plot, along, pixel);
      // ipywidgets keeps one message under way, so a slow link drops positions and queues none.
      model.set("dragged", {layer: layer.id, value: plot[along].value(pixel), at: event.timeStamp});
      model.save_changes();
      return;
    }
    const plot = event.buttons ? null : plotUnder(event), grip = plot && gripUnder(event, plot);
    if (box.dataset.swGrip !== (grip?.along ?? "")) box.dataset.swGrip = grip?.along ?? "";
    if (plot) overlay.showReadings(plot, place(event));
    else overlay.clear();
  });
  on("pointerdown", (event) => {
    const plot = event.button === 0 && plotUnder(event), grip = plot && gripUnder(event, plot);
    overlay.clear();
    if (!grip) return;
    held = {plot, ...grip};
    event.preventDefault();
    event.target.closest("svg").setPointerCapture(event.pointerId);
  });
  for (const type of ["pointerup", "pointercancel"]) on(type, () => { held = null; overlay.clear(); });
  box.addEventListener("pointerleave", () => overlay.clear(), {signal});
}

// The kernel sees only values, so it is told where one drag or keystroke ends and the next begins.
function markGestures(model, box, signal) {
  const begin = (event) => {
    if (event.repeat || !event.target.closest(".sw-body, .sw-tabs")) return;
    model.set("gesture", event.timeStamp);
    model.save_changes();
  };
  for (const type of ["pointerdown", "keydown"]) box.addEventListener(type, begin, {signal, capture: true});
}

export default {
  render({model, el}) {
    const button = el.appendChild(make("button", "jupyter-button", {}, model.get("description")));
    return onArrival(el, (box, signal) => {
      offerFullScreen(button, box, signal);
      markGestures(model, box, signal);
      followPointer(model, new Overlay(el), box, signal);
    });
  },
};
