// Draws one recorded panel as SVG, at whatever size it has. kit/_export/drawing.py has the format.

const GRID = 2000;
const SYMBOLS = {
  circle: (r) => `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
  cross: (r) => `m${-r} ${-r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`,
  diamond: (r) => `m0 ${-1.5 * r}l${r} ${1.5 * r}l${-r} ${1.5 * r}l${-r} ${-1.5 * r}z`,
  triangle: (r) => `m0 ${-1.2 * r}l${1.2 * r} ${2 * r}h${-2.4 * r}z`,
  square: (r) => `m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`,
};
let clips = 0;

const escaped = (text) => text.replace(/[&<>]/g, (letter) => `&#${letter.charCodeAt(0)};`);
const svgElement = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);

// Calls visit(x, y, opens) for each point, in pixels.
function eachPlace(places, width, height, visit) {
  let at = 0, x = 0, y = 0;
  function step() {
    let number = 0, letter, shift = 0;
    do {
      letter = places.charCodeAt(at++) - 63;
      number |= (letter & 31) << shift;
      shift += 5;
    } while (letter >= 32);
    return number & 1 ? ~(number >> 1) : number >> 1;
  }
  while (at < places.length) {
    const opens = at === 0 || places[at] === " ";
    if (places[at] === " ") at++;
    x += step();
    y += step();
    visit(Math.round((10 * x * width) / GRID) / 10, Math.round((10 * y * height) / GRID) / 10, opens);
  }
}

function markText({ places, texts }, style, width, height, clip) {
  const colour = `var(--sw-${style.colour})`, parts = [];
  if (style.kind === "labels") {
    eachPlace(places, width, height, (x, y) => parts.push(
      `<text x="${x + style.shift[0]}" y="${y + style.shift[1]}">${escaped(texts[parts.length])}</text>`));
    return `<g class="words" fill="${colour}" font-size="${style.size}" text-anchor="${style.align}">${parts.join("")}</g>`;
  }
  if (style.kind === "points") {
    const ring = style.symbol === "ring", outline = SYMBOLS[ring ? "circle" : style.symbol];
    const symbol = outline(Math.round(5 * Math.sqrt(style.size)) / 10);
    eachPlace(places, width, height, (x, y) => parts.push(`M${x} ${y}${symbol}`));
    return `<path d="${parts.join("")}" fill="${ring ? "var(--sw-paper)" : colour}" stroke="${colour}" `
      + `stroke-width="1.3" opacity="${style.opacity}"/>`;
  }
  const joint = style.kind === "steps" ? (x, y) => `H${x}V${y}` : (x, y) => `L${x} ${y}`;
  eachPlace(places, width, height, (x, y, opens) => parts.push(opens ? `M${x} ${y}` : joint(x, y)));
  const paint = `clip-path="url(#${clip})" stroke="${colour}" stroke-width="${style.width}"`;
  if (style.kind === "area") {
    return `<path d="${parts.join("")}" ${paint} fill="${colour}" fill-opacity="${style.opacity}"/>`;
  }
  // Pale curves are separate paths, so that they darken where they overlap.
  const paths = style.opacity < 1 ? parts.join("").split(/(?=M)/) : [parts.join("")];
  return `<g ${paint} fill="none" stroke-dasharray="${style.dashes}" stroke-opacity="${style.opacity}">`
    + `${paths.map((d) => `<path d="${d}"/>`).join("")}</g>`;
}

// Where ticks would collide on a narrow screen, only some keep their text.
function spaced(ticks, length) {
  const widest = Math.max(1, ...ticks.map(([, text]) => text.length)) * 7 + 4;
  const least = Math.min(...ticks.slice(1).map(([at], i) => Math.abs(at - ticks[i][0]))) * length / GRID;
  const stride = Math.max(1, Math.ceil(widest / least));
  return ticks.map(([at, text], i) => [at, i % stride ? "" : text]);
}

function axesText({ x, y, margins, title, bare }, width, height) {
  const lines = [`M0 0V${height}H${width}`], words = [];
  const write = (right, down, text, more) => words.push(`<text x="${right}" y="${down}" ${more}>${escaped(text)}</text>`);
  // A long label is squeezed, where it would otherwise be cut off.
  const within = (text, room) => (text.length * 6.6 > room ? `textLength="${room}" lengthAdjust="spacingAndGlyphs"` : "");
  const across = width + 2 * Math.min(margins.left, margins.right);
  for (const [at, text] of spaced(x.ticks, width)) {
    lines.push(`M${(at * width) / GRID} ${height}v5`);
    write((at * width) / GRID, height + 14, text, 'text-anchor="middle"');
  }
  for (const [at, text] of y.ticks) {
    lines.push(`M0 ${(at * height) / GRID}h-5`);
    write(-8, (at * height) / GRID, text, 'text-anchor="end"');
  }
  write(width / 2, height + 31, x.label, `class="name" ${within(x.label, across)}`);
  write(-height / 2, 12 - margins.left, y.label, `class="name" transform="rotate(-90)" ${within(y.label, height + 16)}`);
  write(width / 2, -14, title, `class="name title" ${within(title, across)}`);
  return `${bare ? "" : `<path d="${lines.join("")}" fill="none" stroke="var(--sw-grey)"/>`}${words.join("")}`;
}

// One plot. Only the marks that differ from those on show are drawn again.
class Panel {
  constructor() {
    this.svg = svgElement("svg");
    this.clip = `clip-${clips++}`;
    this.svg.innerHTML = `<g><clipPath id="${this.clip}"><rect/></clipPath><g></g><g class="axes"></g></g>`;
    [this.marks, this.axes] = this.svg.querySelectorAll("g > g");
  }

  size(frame) {
    this.svg.style.flex = `${frame.width} 1 0`;
    this.svg.setAttribute("height", frame.height);
    // A plot with no axis of its own must stay beside its neighbour.
    const leans = this.svg.previousSibling !== null && frame.y.ticks.every(([, text]) => !text);
    this.svg.classList.toggle("leaning", leans);
  }

  draw(panel, pieces, whole) {
    const frame = pieces[panel.frame], { left, right, top, bottom } = frame.margins;
    const width = Math.max(whole - left - right, 10), height = frame.height - top - bottom;
    const paint = (group, piece, text) => {
      if (group.piece !== piece || group.room !== `${width} ${height}`) group.innerHTML = text();
      Object.assign(group, { piece, room: `${width} ${height}` });
    };
    this.svg.firstChild.setAttribute("transform", `translate(${left} ${top})`);
    for (const [name, value] of Object.entries({ width, height })) this.svg.querySelector("rect").setAttribute(name, value);
    paint(this.axes, frame, () => axesText(frame, width, height));
    while (this.marks.children.length > panel.marks.length) this.marks.lastChild.remove();
    panel.marks.map((number) => pieces[number]).forEach((mark, at) => {
      const group = this.marks.children[at] ?? this.marks.appendChild(svgElement("g"));
      paint(group, mark, () => markText(mark, pieces[mark.style], width, height, this.clip));
    });
  }
}
