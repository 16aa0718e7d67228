// Frames, axes and lines in SVG.

/** @typedef {[number, number]} Pair A point, or the two ends of a stretch. */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} text */
const withMinus = (text) => text.replaceAll('-', '−');

/**
 * Appends an SVG element to `parent`.
 * @param {Element} parent
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 */
function draw(parent, name, attributes = {}, text = '') {
  const element = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.textContent = text;
  return parent.appendChild(element);
}

/**
 * The smallest of 1, 2 or 5 times a power of ten that is at least `least`.
 * @param {number} least
 */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/**
 * The multiple of `step` nearest to `value`, without the noise of binary fractions.
 * @param {number} value
 * @param {number} step
 */
const snap = (value, step) => Number((Math.round(value / step) * step).toPrecision(15));

/**
 * Round ticks at least `spacing` apart on an axis that is `pixels` long.
 * @param {Pair} extent
 * @param {number} pixels
 * @param {number} spacing
 * @returns {{value: number, label: string}[]}
 */
function ticks([low, high], pixels, spacing) {
  const step = roundStep(((high - low) * spacing) / pixels);
  const size = Math.max(-low, high);
  const plain = size > 1e-3 && (size < 1e6 || step < 1e3);
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.min(Math.floor(high / step + 1e-9) - first + 1, 40) || 0;
  return Array.from({length: count}, (_, k) => {
    const value = snap((first + k) * step, step);
    const label = plain || value === 0 ? String(value) : value.toExponential().replace('+', '');
    return {value, label: withMinus(label)};
  });
}

const ruler = document.createElement('canvas').getContext('2d');

/**
 * The width in pixels of the widest of these labels, in the font of `layer`.
 * @param {Element} layer
 * @param {{label: string}[]} marks
 */
function widestLabel(layer, marks) {
  const {fontSize, fontFamily} = getComputedStyle(layer);
  ruler.font = `${fontSize} ${fontFamily}`;
  return Math.max(0, ...marks.map(({label}) => Math.ceil(ruler.measureText(label).width)));
}

/** A frame with axes. Drawing a new one replaces the contents of its layer. */
class Chart {
  /**
   * @param {Element} layer An SVG element, or a group in one.
   * @param {Pair} x
   * @param {Pair} y
   * @param {{equalUnits?: boolean, heading?: string}} [options]
   */
  constructor(layer, x, y, {equalUnits = false, heading = ''} = {}) {
    const size = layer.closest('svg').getBoundingClientRect();
    this.top = heading ? 18 : 6;
    this.height = Math.max(size.height - this.top - 22, 20);
    // With equal units the labels depend on the width, which in turn depends on the labels.
    let margin = 44;
    do {
      this.left = margin;
      this.width = Math.max(size.width - this.left - 10, 20);
      [this.x, this.y] = equalUnits ? this.withEqualUnits(x, y) : [x, y];
      margin = widestLabel(layer, this.ticksUp()) + 8;
    } while (margin > this.left);

    layer.replaceChildren();
    const box = {x: this.left, y: this.top, width: this.width, height: this.height};
    /** Clips what is drawn in it to the frame. */
    this.inside = draw(layer, 'svg', {...box, viewBox: Object.values(box).join(' ')});
    draw(layer, 'rect', {...box, class: 'frame'});
    draw(layer, 'text', {x: this.left, y: 12, class: 'heading'}, heading);
    this.drawTicks(layer);
  }

  /**
   * The view that holds `x` and `y`, and has the same scale on both axes.
   * @param {Pair} x
   * @param {Pair} y
   */
  withEqualUnits(x, y) {
    const unit = Math.max((x[1] - x[0]) / this.width, (y[1] - y[0]) / this.height);
    /** @type {(extent: Pair, pixels: number) => Pair} */
    const widened = ([low, high], pixels) =>
      [(low + high - unit * pixels) / 2, (low + high + unit * pixels) / 2];
    return [widened(x, this.width), widened(y, this.height)];
  }

  ticksUp() {
    return ticks(this.y, this.height, Math.min(this.height / 5, 48));
  }

  /** @param {Element} layer */
  drawTicks(layer) {
    const spacing = Math.max(48, widestLabel(layer, ticks(this.x, this.width, 48)) + 12);
    let marks = '';
    for (const tick of ticks(this.x, this.width, spacing)) {
      const [x, y] = this.pixel([tick.value, this.y[0]]);
      marks += `M${x},${y}v4`;
      const half = widestLabel(layer, [tick]) / 2;
      if (x >= half && x + half <= this.left + this.width + 10) {
        draw(layer, 'text', {x, y: y + 16, 'text-anchor': 'middle'}, tick.label);
      }
    }
    for (const {value, label} of this.ticksUp()) {
      const [x, y] = this.pixel([this.x[0], value]);
      marks += `M${x},${y}h-4`;
      draw(layer, 'text', {x: x - 6, y: y + 4, 'text-anchor': 'end'}, label);
    }
    draw(layer, 'path', {class: 'axis', d: marks});
  }

  /**
   * @param {Pair} point
   * @returns {Pair}
   */
  pixel([x, y]) {
    return [
      this.left + ((x - this.x[0]) / (this.x[1] - this.x[0])) * this.width,
      this.top + ((this.y[1] - y) / (this.y[1] - this.y[0])) * this.height,
    ];
  }

  /**
   * Draws polylines. A point that does not exist, or lies too far out for SVG, lifts the pen.
   * @param {Pair[][]} lines
   * @param {Record<string, string>} attributes
   */
  lines(lines, attributes) {
    let d = '';
    for (const line of lines) {
      let pen = 'M';
      for (const [x, y] of line.map((point) => this.pixel(point))) {
        const drawable = Math.abs(x) + Math.abs(y) < 1e6;
        if (drawable) d += `${pen}${x.toFixed(2)},${y.toFixed(2)}`;
        pen = drawable ? 'L' : 'M';
      }
    }
    draw(this.inside, 'path', {...attributes, d});
  }

  /**
   * Fills the lowest `height` pixels of the frame over a stretch of the horizontal axis.
   * @param {Pair} stretch
   * @param {number} height
   * @param {string} role
   */
  stretch(stretch, height, role) {
    const [from, to] = stretch.map((x) => this.pixel([x, 0])[0]);
    const width = Math.max(to - from, 2);
    const y = this.top + this.height - height;
    draw(this.inside, 'rect', {class: role, x: (from + to - width) / 2, y, width, height});
  }

  /**
   * The knots, the line of zero and the marks of failure, for a chart over the domain.
   * @param {Frame} frame
   * @param {Pair[]} negative
   */
  markDomain(frame, negative) {
    if (frame.failing) this.stretch(frame.failing, this.height, 'failing');
    const few = frame.knots.length < this.width / 12;
    const guides = few ? frame.knots.map((x) => this.y.map((y) => [x, y])) : [];
    this.lines([...guides, this.x.map((x) => [x, 0])], {class: 'guide'});
    for (const stretch of negative) this.stretch(stretch, 5, 'negative');
    const shape = few ? 'l3.5,-6l3.5,6z' : 'm3,0v-4h1v4z';
    const places = frame.knots.map((x) => this.pixel([x, this.y[0]]));
    const d = places.map(([x, y]) => `M${x - 3.5},${y}${shape}`).join('');
    draw(this.inside, 'path', {class: 'knots', d});
    if (frame.axis !== 'x') this.note(frame.axis);
  }

  /**
   * A few words in the top left corner.
   * @param {string} text
   */
  note(text) {
    const row = this.inside.querySelectorAll('text').length;
    draw(this.inside, 'text', {x: this.left + 5, y: this.top + 13 * (row + 1)}, text);
  }
}

/**
 * The stretch that holds the finite `values`, with a margin.
 * @param {number[]} values
 * @param {number} margin A part of its length.
 * @returns {Pair}
 */
function extentOf(values, margin) {
  const finite = values.filter(Number.isFinite);
  const low = finite.reduce((a, b) => Math.min(a, b), finite[0] ?? 0);
  const high = finite.reduce((a, b) => Math.max(a, b), low);
  const apart = high - low > 1e-13 * Math.abs(low);
  const room = apart ? margin * (high - low) : Math.abs(low) / 10 || 1;
  return [low - room, high + room];
}

