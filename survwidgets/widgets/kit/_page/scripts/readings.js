// What a plot shows at a place, worked out from the numbers that the browser already has.

const NEAR = 12, MOST_ROWS = 8;

// One direction of a plot, between pixels on the screen and values.
class Direction {
  constructor(about, scale, from, to) {
    Object.assign(this, about, {from, to});
    [this.low, this.high] = [scale.get("min"), scale.get("max")].map((end) => this.stretched(end));
  }
  stretched(value) { return this.log ? Math.log10(value) : value; }
  pixel(value) {
    return this.from + (this.to - this.from) * (this.stretched(value) - this.low) / (this.high - this.low);
  }
  exact(pixel) {
    const value = this.low + (this.high - this.low) * (pixel - this.from) / (this.to - this.from);
    return this.log ? 10 ** value : value;
  }
  // As round as the pixels allow, so that what is read out belongs to the number that is shown.
  value(pixel) {
    const width = Math.abs(this.exact(pixel + 1) - this.exact(pixel));
    const step = 10 ** Math.round(Math.log10(width));
    return Number((Math.round(this.exact(pixel) / step) * step).toPrecision(12));
  }
  holds(pixel) { return (pixel - this.from) * (pixel - this.to) <= 0; }
  text(value, digits = 3) {
    if (this.names.length) return least(this.names, ([at]) => Math.abs(at - value))[1];
    const meant = this.origin + this.unit * value, size = Math.abs(meant);
    const plain = size === 0 || (size >= 1e-4 && size < 1e9);
    const most = size >= 10 ** digits ? {maximumFractionDigits: 0} : {maximumSignificantDigits: digits};
    return (plain ? meant.toLocaleString("en", most) : meant.toExponential(2)).replace(/-/g, "−");
  }
}

function least(items, measure) {
  return items.reduce((best, item) => (measure(item) < measure(best) ? item : best), items[0]);
}

// bqplot keeps a bundle as an array of rows, and a single curve as one typed array.
function curvesOf(mark) {
  const rows = (values) => (Array.isArray(values) && values[0]?.length ? values : [values]);
  const [xs, ys] = [rows(mark.get("x")), rows(mark.get("y"))];
  return ys.map((y, row) => [xs[row] ?? xs[0], y]);
}

// Each pixel along `up` at which a curve passes the value `at` of `along`.
function crossings([xs, ys], at, along, up, {steps = false, closed = false} = {}) {
  const found = [], place = along.pixel(at), last = ys.length - 1;
  for (let i = 0; i < last + closed; i++) {
    const j = i < last ? i + 1 : 0;
    // The numbers arrive in single precision, and a step belongs to the time at which it falls.
    if ((xs[i] <= Math.fround(at)) === (xs[j] <= Math.fround(at))) continue;
    const [from, to] = [along.pixel(xs[i]), along.pixel(xs[j])];
    const rise = steps ? 0 : (up.pixel(ys[j]) - up.pixel(ys[i])) * (place - from) / (to - from);
    if (Number.isFinite(from + to + up.pixel(ys[i]) + rise)) found.push(up.pixel(ys[i]) + rise);
  }
  return found;
}

function readLayer(layer, {x, y}, pointer) {
  const curves = curvesOf(layer.mark), at = x.value(pointer.x);
  const value = (pixel) => Number(y.exact(pixel).toPrecision(7)) * (Math.abs(pixel - y.pixel(0)) > 1e-6 || y.log);
  if (layer.kind === "points") {
    const [xs, ys] = curves[0];
    const away = (i) => Math.hypot(x.pixel(xs[i]) - pointer.x, y.pixel(ys[i]) - pointer.y);
    const i = least([...xs.keys()], away);
    const text = () => `${x.text(xs[i], 4)}; ${y.text(ys[i])}`;
    return away(i) <= NEAR && {text: text(), x: x.pixel(xs[i]), y: y.pixel(ys[i])};
  }
  if (layer.spans === "x") return {text: y.text(curves[0][1][0]), y: y.pixel(curves[0][1][0])};
  if (layer.spans === "y") return layer.kind === "area" && at >= curves[0][0][0] && {text: ""};
  if (layer.kind === "area") {
    const ends = crossings(curves[0], at, x, y, {closed: true}).map(value);
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    return ends.length && {text: low === 0 ? y.text(high) : `${y.text(low)} to ${y.text(high)}`};
  }
  const found = curves.flatMap((curve) => crossings(curve, at, x, y, {steps: layer.kind === "steps"}));
  const nearest = least(found, (pixel) => Math.abs(pixel - pointer.y));
  // Of a bundle, or of a curve that turns back, only the piece under the pointer is meant.
  if (!found.length || (found.length > 1 && Math.abs(nearest - pointer.y) > NEAR)) return null;
  return {text: y.text(value(nearest)), y: nearest};
}

// A plot that lies on its side, such as a density along the wear axis, is read across.
function turned(plot) {
  const layers = plot.layers.map((layer) => ({
    ...layer,
    spans: {x: "y", y: "x"}[layer.spans],
    mark: {get: (name) => layer.mark.get({x: "y", y: "x"}[name] ?? name)},
  }));
  return {x: plot.y, y: plot.x, layers};
}

// A heading, and for each mark under the pointer its label, its text and its place in pixels.
function readPlot(plot, pointer) {
  if (plot.sideways) {
    const {heading, rows} = readPlot(turned(plot), {x: pointer.y, y: pointer.x});
    return {heading, rows: rows.map((row) => ({...row, x: row.y, y: row.x}))};
  }
  const at = plot.x.value(pointer.x);
  let rows = [];
  for (const layer of plot.layers.filter(({mark}) => mark.get("visible"))) {
    if (layer.covers && at > layer.mark.get("x")[0]) rows = [];
    const reading = layer.label && readLayer(layer, plot, pointer);
    if (reading) rows.push({x: plot.x.pixel(at), ...reading, label: layer.label, colour: layer.colour});
  }
  if (!rows.length && plot.y.label) {
    rows.push({label: plot.y.label, text: plot.y.text(plot.y.value(pointer.y), 4)});
  }
  return {heading: {label: plot.x.label, text: plot.x.text(at, 5)}, rows: rows.slice(-MOST_ROWS)};
}
