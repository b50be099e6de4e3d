// Judges a typed number as questions/_judge_number.py does. A browser test holds the two together.

const FUNCTIONS = new Map([["exp", Math.exp], ["ln", Math.log], ["log", Math.log], ["sqrt", Math.sqrt]]);
const USUAL_TOLERANCE = 0.005;

// The value of text such as "1/4", "25%" or "exp(-2)"; null if it is not arithmetic.
function workOut(typed) {
  if (typed.length > 100) return null;
  const text = typed.trim().replaceAll("−", "-").replaceAll("×", "*").replaceAll("^", "**").replaceAll(",", ".");
  const tokens = text.replace(/%$/, "").match(/(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[a-z]+|\*\*|\S/gi) ?? [];
  const take = (...wanted) => (wanted.includes(tokens[0]) ? tokens.shift() : null);
  const finite = (value) => (Number.isFinite(value) ? value : NaN);
  const refuse = () => { throw new SyntaxError(); };
  function bracketed() {
    const value = sum();
    return take(")") ? value : refuse();
  }
  function atom() {
    const token = tokens.shift() ?? refuse();
    if (token === "(") return bracketed();
    if (FUNCTIONS.has(token)) return take("(") ? finite(FUNCTIONS.get(token)(bracketed())) : refuse();
    return token === "e" ? Math.E : /^\.?\d/.test(token) ? Number(token) : refuse();
  }
  function signed() {
    const sign = take("-", "+");
    if (sign) return sign === "-" ? -signed() : signed();
    const base = atom();
    return take("**") ? finite(base ** signed()) : base;
  }
  function product() {
    let value = signed();
    for (let sign; (sign = take("*", "/")); ) value = sign === "*" ? value * signed() : finite(value / signed());
    return value;
  }
  function sum() {
    let value = product();
    for (let sign; (sign = take("+", "-")); ) value += sign === "+" ? product() : -product();
    return value;
  }
  try {
    const value = sum();
    return tokens.length ? null : text.endsWith("%") ? value / 100 : value;
  } catch {
    return null;
  }
}

// The arithmetic in an answer such as "about 38 months", or a verdict on its unit.
function withoutUnit(typed, words) {
  const text = typed.replace(/^\s*(?:about|roughly|approx\w*\.?|[~≈]|\p{L}[\p{L}\w(),. ]{0,11}[=≈])\s*/iu, "")
    .replace(/\s*(?:per ?cent|%)/gi, "%").trim();
  const found = /(?<=[\d)%])\s*(\/?\s*\p{L}\D*|\.)$/u.exec(text);
  if (!found) return text;
  const given = (found[1].toLowerCase().match(/\p{L}+/gu) ?? []).map((word) => word.replace(/(?<=.)s$/, ""))
    .map((stem) => (Object.hasOwn(words.short, stem) ? words.short[stem] : stem));
  if (given.some((word) => words.ruled_out.includes(word))) {
    return { outcome: "value", message: `Check the unit. The question wants: ${words.wanted}.` };
  }
  return given.every((word) => words.known.includes(word)) ? text.slice(0, found.index) : text;
}

function judgeNumber(text, { answer, mistakes, tolerance, words }) {
  const say = (outcome, message) => ({ outcome, message });
  if (!text.trim()) return say("unanswered", "Type a number into the box.");
  if (/(?<![\d.])[1-9]\d{0,2},\d{3}(?!\d)/.test(text)) {
    return say("type", "That comma can be read two ways. Use a point for decimals only.");
  }
  let value = workOut(text);
  if (value === null) {
    const bare = withoutUnit(text, words);
    if (typeof bare !== "string") return bare;
    value = workOut(bare);
  }
  if (value === null) return say("type", "That is not a number. Write it like 0.25, 25%, 1/4 or exp(-2).");
  if (!Number.isFinite(value)) return say("value", "That is not a finite number. Did you divide by zero?");

  const rounded = (number, digits) => Number(number.toPrecision(digits));
  const near = (target, within = tolerance) =>
    Math.abs(value - target) <= Math.max(within * Math.max(Math.abs(value), Math.abs(target)), target ? 0 : 1e-12);
  const rounds = (target) => near(rounded(target, 2), 1e-9);
  if (near(answer)) return say("right", `It is ${rounded(answer, 4)}.`);
  const known = mistakes.find(([wrong]) => near(wrong));
  if (known) return say("mistake", known[1]);
  if (rounds(answer)) {
    return tolerance < USUAL_TOLERANCE || mistakes.some(([wrong]) => rounds(wrong))
      ? say("mistake", "That is right as far as it goes. Give more digits.")
      : say("right", `But rough: with more digits it is ${rounded(answer, 4)}.`);
  }
  if (near(-answer)) return say("value", "The size is right, but the sign is not.");
  if (near(100 * answer)) return say("value", "That is 100 times too large. If you mean per cent, add a % sign.");
  if (near(answer, 0.05)) return say("value", `${rounded(value, 6)} is close. Check each step, and keep more digits.`);
  return say("value", `${rounded(value, 6)} is too ${value > answer ? "large" : "small"}.`);
}
