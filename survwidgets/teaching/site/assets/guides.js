// A guide: one step at a time above its picture, which loads when it is scrolled to.

class Guide {
  constructor(box) {
    Object.assign(this, { box, name: box.dataset.guide, replay: new Replay(box.querySelector(".replay")) });
    this.steps = [...box.querySelectorAll(".step")];
    this.cards = this.steps.map((step) => makeCard(step.firstElementChild, this));
    this.buttons = Object.fromEntries([...box.querySelectorAll(".turning button")].map((b) => [b.dataset.do, b]));
    this.buttons.back.onclick = () => this.turn(-1);
    this.buttons.next.onclick = () => this.turn(1);
    this.buttons.again.onclick = () => this.replay.recording && this.replay.restart();
    const left = readWork().guides[this.name]?.step;
    this.open(Math.max(this.cards.findIndex(({ key }) => key === left), 0));
    whenWorkChanges((work) => this.showPosition(work));
    new IntersectionObserver((entries) => {
      if (!entries.at(-1).isIntersecting) this.replay.pause();
      else if (!this.seen) this.load();
    }, { rootMargin: "300px" }).observe(box);
  }

  keep(...done) { if (this.name) keepPlace(this.name, this.cards[this.index].key, done); }

  turn(by) {
    const pressed = document.activeElement;
    this.open(this.index + by);
    // A button that greys out would drop the keyboard's focus.
    if (pressed.disabled) this.buttons[by > 0 ? "back" : "next"].focus();
    this.keep();
    this.load();
  }

  open(index) {
    this.index = index;
    this.steps.forEach((step, at) => { step.hidden = at !== index; });
    this.buttons.back.disabled = index === 0;
    this.buttons.next.disabled = index === this.steps.length - 1;
  }

  async load() {
    const index = this.index, card = this.cards[index], names = this.steps.map((step) => step.dataset.recording);
    this.seen = true;
    // Until the new picture is here, the last one must not answer for it.
    this.box.ariaBusy = "true";
    const guarded = [this.replay.box, ...card.box.querySelectorAll("[data-do=show]")];
    guarded.forEach((part) => { part.inert = true; });
    try {
      const recording = await loadRecording(names[index]);
      if (index !== this.index) return;
      this.replay.open(recording, () => card.show());
      card.ready(this.replay);
      if (index + 1 < names.length) loadRecording(names[index + 1]).catch(() => {});
    } catch (error) {
      if (index === this.index) this.replay.tell(error.message, () => this.load());
    } finally {
      if (index === this.index) {
        guarded.forEach((part) => { part.inert = false; });
        this.box.ariaBusy = "false";
      }
    }
  }

  showPosition(work) {
    const dots = this.cards.map(({ kind, key }, at) => {
      const done = isDone(work, kind, kind === "task" ? `${this.name}/${key}` : key);
      return element("i", { className: `${done ? "done" : ""} ${at === this.index ? "here" : ""}` });
    });
    const words = `Step ${this.index + 1} of ${this.steps.length} `, position = this.box.querySelector(".position");
    if (position.firstChild?.data !== words) position.replaceChildren(words, element("span", { ariaHidden: "true" }));
    position.lastChild.replaceChildren(...dots);
  }
}

for (const box of document.querySelectorAll(".guide")) new Guide(box);
for (const box of document.querySelectorAll(".card")) if (!box.closest(".guide")) makeCard(box);
// The keyboard must reach whatever scrolls.
for (const part of document.querySelectorAll("main table, main pre")) {
  if (part.scrollWidth > part.clientWidth) part.tabIndex = 0;
}
