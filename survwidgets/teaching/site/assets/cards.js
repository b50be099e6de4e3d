// The tasks and the questions. A card inside a guide is given that guide, for its picture.

const HEADINGS = {
  right: "Right.", unanswered: "Not answered yet.", type: "Wrong type.", value: "Wrong value.", mistake: "Not quite.",
};

class Card {
  constructor(box, guide) {
    Object.assign(this, { box, guide, kind: box.dataset.kind, facts: JSON.parse(box.dataset.facts) });
    this.key = this.facts.key;
    box.addEventListener("click", ({ target }) => target.dataset.do && this[target.dataset.do]());
  }

  get earlier() { return readWork().answers[this.key]; }

  button(action) { return this.box.querySelector(`[data-do=${action}]`); }

  say({ outcome, message }) {
    const verdict = this.box.querySelector(".verdict");
    verdict.dataset.outcome = outcome;
    verdict.replaceChildren(element("b", {}, HEADINGS[outcome]), ` ${message}`);
  }

  conclude(verdict, answer) {
    this.say(verdict);
    if (verdict.outcome !== "unanswered") recordAnswer(this.key, answer, verdict.outcome === "right");
  }

  // Called once the step's recording is on show.
  ready(replay) { this.button("show").hidden = !replay.recording.show; }

  show() { this.guide.replay.showResult(); }
}

class TaskCard extends Card {
  unfold() {
    this.box.querySelector(".answer").hidden = false;
    this.guide.keep(this.key);
  }

  show() {
    super.show();
    this.unfold();
  }
}

class ChoiceCard extends Card {
  constructor(box, guide) {
    super(box, guide);
    const at = this.facts.options.findIndex(([text]) => text === this.earlier?.answer);
    if (at >= 0) {
      box.querySelectorAll("input")[at].checked = true;
      this.check();
    }
  }

  ready() { if (this.committed) super.ready(this.guide.replay); }

  check() {
    const chosen = this.box.querySelector("input:checked"), { options } = this.facts;
    if (!chosen) return this.say({ outcome: "unanswered", message: "Pick an option first." });
    const [text, right, why] = options[chosen.value], verdict = { outcome: right ? "right" : "mistake", message: why };
    if (this.kind !== "prediction") return this.conclude(verdict, text);
    if (!right) verdict.message += ` The right option is “${options.find(([, holds]) => holds)[0].replace(/\.$/, "")}”.`;
    this.committed = true;
    this.button("check").textContent = "Explain this option";
    if (this.guide.replay.recording) this.ready();
    // A prediction keeps the first choice.
    return this.earlier ? this.say(verdict) : this.conclude(verdict, text);
  }
}

class NumberCard extends Card {
  constructor(box, guide) {
    super(box, guide);
    this.input = box.querySelector("input");
    this.input.addEventListener("keydown", ({ key }) => key === "Enter" && this.check());
    const { earlier, facts: { prefix = "" } } = this;
    if (earlier?.answer.startsWith(prefix)) {
      this.input.value = earlier.answer.slice(prefix.length);
      this.say(judgeNumber(this.input.value, this.facts));
    } else if (earlier?.right) {
      this.say({ outcome: "right", message: "You solved this earlier." });
    }
  }

  check() { this.conclude(judgeNumber(this.input.value, this.facts), (this.facts.prefix ?? "") + this.input.value); }
}

class ExerciseCard extends Card {
  ready(replay) {
    super.ready(replay);
    this.button("check").hidden = !replay.canBeSolved;
    if (this.earlier?.right) this.say({ outcome: "right", message: "You solved this earlier." });
    else if (!replay.canBeSolved) {
      this.say({ outcome: "unanswered", message: "This one needs the full explorer. Think it through, then look." });
    }
  }

  check() {
    const { judged } = this.guide.replay;
    this.conclude(judged, judged.answer);
  }
}

function makeCard(box, guide) {
  const kinds = { task: TaskCard, prediction: ChoiceCard, concept: ChoiceCard, number: NumberCard, exercise: ExerciseCard };
  return new kinds[box.dataset.kind](box, guide);
}
