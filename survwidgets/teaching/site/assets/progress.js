// The learner's work: kept in the browser, in the format of the notebooks' progress file.

const FORMAT = "survwidgets-progress", VERSION = 1, LARGEST_FILE = 2e6, LONGEST_ANSWER = 5000;
// One host may serve several courses.
const STORE = `${FORMAT}:${new URL(".", location.href).pathname}`;
let unsaved = null;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
// With no prototype, a key such as "constructor" is a key like any other.
const table = (entries = []) => Object.assign(Object.create(null), Object.fromEntries(entries));
const now = () => new Date().toISOString().replace("Z", "+00:00");

function decode(text) {
  let file;
  try { file = JSON.parse(text); } catch { throw new Error("it is not JSON"); }
  if (!isTable(file) || file.format !== FORMAT) throw new Error("it is not a survwidgets progress file");
  if (file.version > VERSION) throw new Error("a later version of survwidgets wrote it");
  const sound = (r) => isTable(r) && typeof r.answer === "string" && typeof r.right === "boolean"
    && Number.isInteger(r.attempts) && typeof r.time === "string";
  if (file.version !== VERSION || !isTable(file.answers) || !Object.values(file.answers).every(sound)) {
    throw new Error("its answers are malformed");
  }
  const isPlace = ([, p]) => isTable(p) && typeof p.step === "string" && typeof p.time === "string"
    && isTable(p.state) && Array.isArray(p.done) && p.done.every((step) => typeof step === "string");
  const guides = isTable(file.guides) ? Object.entries(file.guides).filter(isPlace) : [];
  return { answers: table(Object.entries(file.answers)), guides: table(guides) };
}

const encode = (work) => `${JSON.stringify({ format: FORMAT, version: VERSION, ...work }, null, 1)}\n`;

function readWork() {
  let text = null;
  try {
    text = unsaved ?? localStorage.getItem(STORE);
    if (text !== null) return decode(text);
  } catch {
    // What cannot be read is put aside, and never written over.
    try { if (text !== null) localStorage.setItem(`${STORE}:damaged`, text); } catch { /* no room */ }
  }
  return { answers: table(), guides: table() };
}

// It reads first, since another tab may have written.
function changeWork(change) {
  const work = readWork();
  change(work);
  try {
    localStorage.setItem(STORE, encode(work));
    unsaved = null;
  } catch {
    if (unsaved === null) warnOfNoStorage();
    unsaved = encode(work);
  }
  document.dispatchEvent(new Event("progress"));
}

function warnOfNoStorage() {
  const words = "This browser does not let the page keep your answers. Before you leave this page: ";
  document.body.append(element("p", { className: "warning", role: "alert" }, words, downloadButton()));
}

function recordAnswer(key, answer, right) {
  changeWork(({ answers }) => {
    const earlier = answers[key], text = answer.slice(0, LONGEST_ANSWER);
    if (earlier && ((earlier.right && !right) || earlier.answer === text)) return;
    answers[key] = { answer: text, right, attempts: (earlier?.attempts ?? 0) + 1, time: now() };
  });
}

function keepPlace(guide, step, done = []) {
  changeWork(({ guides }) => {
    const all = [...new Set([...(guides[guide]?.done ?? []), ...done])].sort();
    guides[guide] = { step, done: all, state: {}, time: now() };
  });
}

// A right answer wins, and otherwise the later answer or place.
function merge(ours, theirs) {
  for (const [key, record] of Object.entries(theirs.answers)) {
    const own = ours.answers[key];
    if (!own || (own.right === record.right ? record.time > own.time : record.right)) ours.answers[key] = record;
  }
  for (const [name, place] of Object.entries(theirs.guides)) {
    const own = ours.guides[name] ?? place, done = [...new Set([...own.done, ...place.done])].sort();
    ours.guides[name] = { ...(own.time > place.time ? own : place), done };
  }
}

function isDone(work, kind, name) {
  if (kind === "prediction") return name in work.answers;
  if (kind !== "task") return work.answers[name]?.right === true;
  const cut = name.lastIndexOf("/");
  return work.guides[name.slice(0, cut)]?.done.includes(name.slice(cut + 1)) === true;
}

function tally(work, items) {
  return `${items.filter(([kind, name]) => isDone(work, kind, name)).length} of ${items.length}`;
}

function downloadButton() {
  return element("button", { type: "button", onclick() {
    const href = URL.createObjectURL(new Blob([encode(readWork())], { type: "application/json" }));
    element("a", { href, download: `${FORMAT}.json` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  } }, "Download my progress");
}

function showProgress(box) {
  const notice = element("p", { role: "status" }), rows = element("tbody");
  const upload = element("input", { type: "file", accept: ".json", async onchange() {
    const [file] = upload.files;
    if (!file) return;
    try {
      if (file.size > LARGEST_FILE) throw new Error("it is far too large");
      const theirs = decode(await file.text());
      changeWork((ours) => merge(ours, theirs));
      notice.textContent = "Added. Open a lesson again to see its answers in place.";
    } catch (error) {
      notice.textContent = `That file cannot be used: ${error.message}. Nothing has changed.`;
    }
    upload.value = "";
  } });
  const line = (tag, cells) => element("tr", {}, ...cells.map((text) => element(tag, {}, text)));
  const head = line("th", ["Lesson", "Tasks tried", "Predictions made", "Exercises solved"]);
  if (!("brief" in box.dataset)) box.append(element("table", {}, element("thead", {}, head), rows));
  const adding = element("label", {}, "Add a progress file ", upload);
  box.append(element("p", { className: "row" }, downloadButton(), adding), notice);
  return (work) => rows.replaceChildren(...survwidgetsCourse.map(({ title, work: items }) => line("td", [
    title, ...["task", "prediction", "exercise"].map((kind) => tally(work, items.filter(([k]) => k === kind))),
  ])));
}

function showTile(tile) {
  const items = survwidgetsCourse.find(({ name }) => name === tile.dataset.lesson)?.work ?? [];
  return (work) => {
    const begun = items.some(([kind, name]) => isDone(work, kind, name));
    tile.querySelector(".done").textContent = begun ? `${tally(work, items)} done.` : "";
  };
}

function whenWorkChanges(refresh) {
  const run = () => refresh(readWork());
  document.addEventListener("progress", run);
  addEventListener("storage", run);
  addEventListener("pageshow", run);
  run();
}

for (const box of document.querySelectorAll(".progress")) whenWorkChanges(showProgress(box));
for (const tile of document.querySelectorAll("[data-lesson]")) whenWorkChanges(showTile(tile));
