// Plays one step's recording: its controls choose among the pictures that the explorer drew.

const RUN_SECONDS = 6;
const awaited = new Map(), recordings = new Map();
window.survwidgetsRecorded = (name, recording) => awaited.get(name)?.(recording);

function loadRecording(name) {
  if (!recordings.has(name)) {
    recordings.set(name, new Promise((resolve, reject) => {
      awaited.set(name, resolve);
      document.head.append(element("script", { src: `recordings/${name}.js`, onerror() {
        recordings.delete(name);
        reject(new Error("The picture could not be loaded."));
      } }));
    }));
  }
  return recordings.get(name);
}

// Each maker returns a control's element, and a function that shows a position and its reading.
const CONTROLS = {
  slider(dial, move) {
    const reading = element("b");
    const input = element("input", { type: "range", max: dial.size - 1, oninput: () => move(Number(input.value)) });
    input.setAttribute("aria-label", dial.label);
    return [element("label", { className: "slider" }, element("span", {}, dial.label), reading, input), (at, text) => {
      input.value = at;
      input.setAttribute("aria-valuetext", (reading.textContent = text));
    }];
  },
  menu(dial, move) {
    const options = dial.entries.map((text) => element("option", {}, text));
    const menu = element("select", { onchange: () => move(menu.selectedIndex) }, ...options);
    return [element("label", { className: "menu" }, dial.label, menu), (at) => { menu.selectedIndex = at; }];
  },
  switch(dial, move) {
    const box = element("input", { type: "checkbox", onchange: () => move(Number(box.checked)) });
    return [element("label", {}, box, ` ${dial.label}`), (at) => { box.checked = at === 1; }];
  },
  // After the last sample, the first comes round again.
  sample: (dial, move) => CONTROLS.press(dial, move, true),
  job: (dial, move) => CONTROLS.press(dial, move),
  press(dial, move, round = false) {
    let next = 0;
    const button = element("button", { type: "button", onclick: () => move(next % dial.size) }, dial.label);
    return [button, (at) => { next = at + 1; button.disabled = next === dial.size && !round; }];
  },
};

class Replay {
  constructor(box) {
    this.box = box;
    this.parts = {};
    const part = (name, tag = "div") => (this.parts[name] = element(tag, { className: name }));
    const notebook = document.querySelector("a.notebook").cloneNode();
    notebook.textContent = "notebook";
    this.layout = [
      part("question", "p"), part("legend"),
      element("div", { className: "body" },
        part("controls"), element("div", { className: "picture" }, part("plots"), part("player")), part("working")),
      part("error", "p"), part("summary", "p"),
      element("p", { className: "small-print" }, part("settings", "span"), " ", part("caption", "span"),
        " This is a recording. To drag in the picture or use every control, get the ", notebook, " (",
        element("a", { href: "index.html#full" }, "how"), ")."),
    ];
    this.parts.summary.role = "status";
    Object.assign(this.parts.plots, { role: "img", ariaLabel: "The picture, which the sentence below reads out" });
    new ResizeObserver(() => this.recording && this.drawPlots()).observe(this.parts.plots);
  }

  tell(words, retry) {
    this.pause();
    this.recording = null;
    const again = retry ? [" ", element("button", { type: "button", onclick: retry }, "Try again")] : [];
    this.box.replaceChildren(element("p", { className: "loading" }, words, ...again));
  }

  // `doing` is what a button does that has the effect of "Show me".
  open(recording, doing) {
    if (!this.recording) this.box.replaceChildren(...this.layout);
    Object.assign(this, { recording, doing, sheet: null });
    this.restart();
  }

  restart() { this.goTo(0, this.recording.sheets[0].opens); }

  showResult() { if (this.recording.show) this.goTo(...this.recording.show); }

  goTo(number, positions) {
    this.pause();
    if (this.sheet !== this.recording.sheets[number]) this.makeControls((this.sheet = this.recording.sheets[number]));
    this.positions = [...positions];
    this.draw();
  }

  makeControls({ dials }) {
    this.controls = dials.map((dial, place) => CONTROLS[dial.kind === "time" ? "slider" : dial.kind](dial, (at) => {
      if (dial.kind === "time") this.pause();
      // Long work was done for the controls as they stood, and must be asked for again.
      if (dials.at(-1).kind === "job") this.positions[dials.length - 1] = 0;
      this.positions[place] = at;
      this.draw();
    }));
    const made = this.controls.map(([control]) => control), animated = dials.at(-1)?.kind === "time";
    this.toggle = element("button", { type: "button", onclick: () => (this.playing ? this.pause() : this.play()) }, "Play");
    this.parts.player.replaceChildren(...(animated ? [this.toggle, made.pop()] : []));
    const first = this.sheet === this.recording.sheets[0] && this.recording.show;
    const buttons = (first ? this.recording.buttons : []).map((label) =>
      element("button", { type: "button", onclick: this.doing }, label));
    this.parts.controls.replaceChildren(...made, ...buttons);
  }

  play() {
    const place = this.positions.length - 1, { entries } = this.sheet.dials[place];
    const from = entries[this.positions[place]] % 1, began = performance.now();
    const frame = () => {
      const share = from + (performance.now() - began) / 1000 / RUN_SECONDS;
      const at = entries.findLastIndex((entry) => entry <= share);
      this.playing = requestAnimationFrame(frame);
      if (share >= 1) this.pause();
      if (at !== this.positions[place]) {
        this.positions[place] = at;
        this.draw();
      }
    };
    // A sentence that changes at every frame should not be read aloud.
    this.parts.summary.ariaLive = "off";
    this.toggle.textContent = "Pause";
    frame();
  }

  pause() {
    cancelAnimationFrame(this.playing);
    this.playing = null;
    this.parts.summary.ariaLive = "polite";
    if (this.toggle) this.toggle.textContent = "Play";
  }

  get judged() { return this.recording.pieces[this.picture.judged]; }

  // Whether the controls on show can reach the goal of an exercise.
  get canBeSolved() {
    const { sheets, pieces } = this.recording;
    return sheets[0].pictures.some(([at]) => pieces[pieces[at].judged]?.outcome === "right");
  }

  draw() {
    const { pieces } = this.recording, { dials, pictures } = this.sheet;
    const [number, ...readings] = pictures[dials.reduce((at, { size }, i) => at * size + this.positions[i], 0)];
    this.picture = pieces[number];
    this.controls.forEach(([control, show], i) => {
      control.hidden = readings[i] === null;
      show(this.positions[i], readings[i]);
    });
    for (const name of ["question", "legend", "working", "error", "summary", "settings", "caption"]) {
      const part = this.parts[name], text = pieces[this.picture[name]];
      // Those two are HTML, in which the kit has escaped every word.
      if (part.shown !== text) part[name === "legend" || name === "working" ? "innerHTML" : "textContent"] = text;
      part.shown = text;
    }
    for (const empty of this.parts.working.querySelectorAll("th:empty")) empty.replaceWith(element("td"));
    this.drawPlots();
  }

  drawPlots() {
    const { pieces } = this.recording, rows = this.picture.rows, shape = rows.map((row) => row.length).join();
    if (shape !== this.shape) {
      this.shape = shape;
      this.panels = rows.map((row) => row.map(() => new Panel()));
      this.parts.plots.replaceChildren(...this.panels.map((row) => element("div", {}, ...row.map(({ svg }) => svg))));
    }
    const panels = this.panels.flat(), recorded = rows.flat().map((number) => pieces[number]);
    panels.forEach((panel, i) => panel.size(pieces[recorded[i].frame]));
    for (const row of this.parts.plots.children) row.classList.toggle("together", row.querySelector(".leaning") !== null);
    const widths = panels.map(({ svg }) => svg.getBoundingClientRect().width);
    panels.forEach((panel, i) => panel.draw(recorded[i], pieces, widths[i]));
  }
}
