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
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.min(Math.floor(high / step + 1e-9) - first + 1, 40) || 0;
  return Array.from({length: count}, (_, k) => {
    const value = snap((first + k) * step, step);
    const plain = value === 0 || (size < 1e5 && size > 1e-3);
    const label = plain ? String(value) : value.toExponential().replace('+', '');
    return {value, label: withMinus(label)};
  });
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
    this.left = 44;
    this.top = heading ? 18 : 6;
    this.width = Math.max(size.width - this.left - 10, 20);
    this.height = Math.max(size.height - this.top - 22, 20);
    const unit = Math.max((x[1] - x[0]) / this.width, (y[1] - y[0]) / this.height);
    /** @type {(extent: Pair, pixels: number) => Pair} */
    const widened = ([low, high], pixels) =>
      [(low + high - unit * pixels) / 2, (low + high + unit * pixels) / 2];
    this.x = equalUnits ? widened(x, this.width) : x;
    this.y = equalUnits ? widened(y, this.height) : y;

    layer.replaceChildren();
    const box = {x: this.left, y: this.top, width: this.width, height: this.height};
    /** Clips what is drawn in it to the frame. */
    this.inside = draw(layer, 'svg', {...box, viewBox: Object.values(box).join(' ')});
    draw(layer, 'rect', {...box, class: 'frame'});
    draw(layer, 'text', {x: this.left, y: 12, class: 'heading'}, heading);
    this.drawTicks(layer);
  }

  /** @param {Element} layer */
  drawTicks(layer) {
    let marks = '';
    for (const {value, label} of ticks(this.x, this.width, 48)) {
      const [x, y] = this.pixel([value, this.y[0]]);
      marks += `M${x},${y}v4`;
      draw(layer, 'text', {x, y: y + 16, 'text-anchor': 'middle'}, label);
    }
    for (const {value, label} of ticks(this.y, this.height, Math.min(this.height / 5, 48))) {
      const [x, y] = this.pixel([this.x[0], value]);
      marks += `M${x},${y}h-4`;
      const text = draw(layer, 'text', {x: x - 6, y: y + 4, 'text-anchor': 'end'}, label);
      if (label.length > 6) text.setAttribute('textLength', String(this.left - 7));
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
  const room = high > low ? margin * (high - low) : Math.abs(low) / 10 || 1;
  return [low - room, high + room];
}

