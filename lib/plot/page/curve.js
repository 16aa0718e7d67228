// The curve, and its control points that can be dragged.

/** @typedef {{offset: number, origin: Origin}} Move A coordinate that the user has set. */

/** How many pixels from a point a press still takes it. */
const REACH = {mouse: 13, finger: 24};

/** The curve is a combination of the sampled basis, so it follows a point at once. */
class CurveEditor {
  /**
   * @param {Data} data
   * @param {() => void} onChange Called after each drawing.
   */
  constructor(data, onChange) {
    this.data = data;
    this.onChange = onChange;
    this.frame = data.frames[data.start];
    /**
     * The coordinates that the user has changed, by point. The others stay exact.
     * @type {(Move | undefined)[][]}
     */
    this.moved = data.file.points.map(() => []);
    /** The coordinates across and up. -1 is the variable x, for a curve with one coordinate. */
    this.plane = data.file.points[0].length === 1 ? [-1, 0] : [0, 1];
    /**
     * Kept while points move, so that they stay under the pointer. It was fitted to `points`.
     * @type {{x: Pair, y: Pair, points: string} | null}
     */
    this.view = null;
    this.layer = draw(byId('curve'), 'g');
    this.handles = data.file.points.map((_, index) => this.addHandle(index));
    this.followPointer(byId('curve'));
  }

  /** Counted from the origin of the frame. None where the frame has no curve. */
  points() {
    const {points = [], origin} = this.frame;
    return points.map((point, index) => point.map((value, k) => {
      const move = this.moved[index][k];
      return move ? move.offset + (move.origin.value - origin[k].value) : value;
    }));
  }

  /**
   * The exact coordinates of a point, as the space file has them.
   * @param {number} index
   */
  texts(index) {
    return this.data.file.points[index].map((text, k) => {
      const move = this.moved[index][k];
      if (!move) return text;
      if (move.origin.text === '0') return String(move.offset);
      return `${move.origin.text} ${move.offset < 0 ? '-' : '+'} ${Math.abs(move.offset)}`;
    });
  }

  /**
   * @param {number[]} point
   * @param {number} x
   * @returns {Pair}
   */
  project(point, x) {
    return [this.plane[0] < 0 ? x : point[this.plane[0]], point[this.plane[1]]];
  }

  /** The corners of the control polygon. A closed one repeats its first points. */
  polygon() {
    const points = this.points();
    if (points.length === 0) return [];
    const count = this.frame.abscissae?.length ?? points.length + Number(this.data.closed);
    return Array.from({length: count}, (_, k) =>
      this.project(points[k % points.length], this.frame.abscissae?.[k]));
  }

  /**
   * The curve on each interval. The basis is rounded, so it multiplies only differences between
   * the points of an interval: it sums to 1, and their distance from 0 then adds no error.
   * @returns {Pair[][]}
   */
  pieces() {
    const points = this.points();
    if (points.length === 0) return [];
    const point = (/** @type {number} */ index) => points[index % points.length];
    return piecesOf(this.frame).map(({first, samples}) =>
      samples.map(({x, values}) => {
        const coordinates = point(first).map((base, k) =>
          base + values.reduce((sum, value, j) => sum + value * (point(first + j)[k] - base), 0));
        return this.project(coordinates, x);
      }));
  }

  /** @param {boolean} withCurve A suitable space keeps its curve within the polygon's hull. */
  fit(withCurve) {
    const all = [...this.polygon(), ...(withCurve ? this.pieces().flat() : [])];
    const [x, y] = [0, 1].map((axis) => extentOf(all.map((point) => point[axis]), 0.12));
    // A curve along one axis takes its scale from its length.
    const along = [0, 1].filter((axis) => all.some((point) => point[axis] !== all[0][axis]));
    const thin = (/** @type {number} */ axis) => [all[0][axis], all[0][axis]];
    const straight = this.plane[0] >= 0 && along.length === 1;
    this.view = {
      x: straight && along[0] === 1 ? thin(0) : x,
      y: straight && along[0] === 0 ? thin(1) : y,
      points: this.givenPoints(),
    };
  }

  /** Differs between two frames if the parameter moves a point. */
  givenPoints() {
    return JSON.stringify([this.frame.points, this.frame.origin]);
  }

  /** @param {Frame} frame */
  show(frame = this.frame) {
    this.frame = frame;
    if (!this.view || (frame.points && this.view.points !== this.givenPoints())) this.fit(false);
    const graph = this.plane[0] < 0;
    const across = graph ? extentOf([...(frame.knots ?? []), ...(frame.abscissae ?? [])], 0.04)
                         : this.view.x;
    this.chart = new Chart(this.layer, across, this.view.y, {equalUnits: !graph});
    const polygon = this.polygon();
    if (frame.points) this.drawCurve(polygon);
    else this.chart.note('no curve at this value');
    this.handles.forEach((handle, index) => {
      handle.style.display = frame.points ? '' : 'none';
      if (!frame.points) return;
      handle.setAttribute('transform', `translate(${this.chart.pixel(polygon[index])})`);
      handle.setAttribute('aria-label', `Control point ${index} at ${this.texts(index).join(', ')}`);
    });
    this.onChange();
  }

  /** @param {Pair[]} polygon */
  drawCurve(polygon) {
    const {chart, frame} = this;
    const pieces = this.pieces();
    if (frame.failing) {
      chart.lines([pieces[frame.knots.lastIndexOf(frame.failing[0], -2)]], {class: 'failing'});
    }
    chart.lines([polygon], {class: 'polygon'});
    const colour = `var(--${frame.verdict})`;
    chart.lines(pieces, {class: 'curve', style: `stroke: ${colour}`});
    const knots = [...pieces.map((piece) => piece[0]), pieces.at(-1).at(-1)];
    for (const [cx, cy] of knots.map((point) => chart.pixel(point))) {
      if (Math.abs(cx) + Math.abs(cy) < 1e6) {
        draw(chart.inside, 'circle', {cx, cy, r: 3, style: `fill: ${colour}`});
      }
    }
    if (pieces.flat().every(([, y]) => Number.isNaN(y))) chart.note('no values to draw');
    if (this.plane[0] < 0 && frame.axis !== 'x') chart.note(`across: ${frame.axis}`);
    this.plane.forEach((k, axis) => {
      if (k >= 0 && frame.origin[k].text !== '0') {
        chart.note(`${['across', 'up'][axis]}: counted from ${withMinus(frame.origin[k].text)}`);
      }
    });
  }

  /**
   * Moves a point to a pixel of the frame, with no more digits than the pixel gives.
   * @param {number} index
   * @param {(number | null)[]} pixel Null leaves that coordinate as it is.
   */
  moveTo(index, [x, y]) {
    const {chart} = this;
    const parts = [x === null ? null : (x - chart.left) / chart.width,
                   y === null ? null : 1 - (y - chart.top) / chart.height];
    [chart.x, chart.y].forEach(([low, high], axis) => {
      if (parts[axis] !== null && this.plane[axis] >= 0) {
        const value = low + Math.min(Math.max(parts[axis], 0), 1) * (high - low);
        const step = 10 ** Math.floor(Math.log10((high - low) / 200));
        const k = this.plane[axis];
        this.moved[index][k] = {offset: snap(value, step), origin: this.frame.origin[k]};
      }
    });
    this.show();
  }

  /** Makes room once a point has reached the edge. */
  widenIfNeeded() {
    const {left, top, width, height} = this.chart;
    const atEdge = this.polygon().map((point) => this.chart.pixel(point)).some(([x, y]) =>
      x < left + 4 || x > left + width - 4 || y < top + 4 || y > top + height - 4);
    if (atEdge) this.fit(false);
    this.show();
  }

  /**
   * The point nearest to the pointer, if one is within reach. Of several in one place, the last.
   * @param {PointerEvent} event
   * @returns {{index: number, grip: Pair} | null} `grip` leads from the pointer to the point.
   */
  pointAt(event) {
    const {left, top} = byId('curve').getBoundingClientRect();
    let least = event.pointerType === 'touch' ? REACH.finger : REACH.mouse;
    let found = null;
    this.polygon().slice(0, this.handles.length).forEach((point, index) => {
      const [x, y] = this.chart.pixel(point);
      const distance = Math.hypot(left + x - event.clientX, top + y - event.clientY);
      if (distance <= least) {
        least = distance;
        found = {index, grip: [x - event.clientX, y - event.clientY]};
      }
    });
    return found;
  }

  /** @param {HTMLElement} svg */
  followPointer(svg) {
    /** @type {{index: number, grip: Pair, pointer: number} | null} */
    let drag = null;
    const highlight = (/** @type {{index: number} | null} */ point) => {
      this.handles.forEach((handle, k) => handle.classList.toggle('near', k === point?.index));
      svg.style.cursor = point ? 'grab' : '';
    };
    svg.addEventListener('pointerdown', (event) => {
      const point = !drag && event.button === 0 && this.pointAt(event);
      if (!point) return;
      drag = {...point, pointer: event.pointerId};
      svg.setPointerCapture(event.pointerId);
      this.handles[point.index].focus({preventScroll: true, focusVisible: false});
    });
    // A press on a point neither scrolls the page nor takes the focus away. Elsewhere it may.
    for (const type of ['touchstart', 'mousedown']) {
      svg.addEventListener(type, (event) => drag && event.preventDefault(), {passive: false});
    }
    svg.addEventListener('pointermove', (event) => {
      if (!drag) highlight(this.pointAt(event));
      if (drag?.pointer !== event.pointerId) return;
      const target = [event.clientX + drag.grip[0], event.clientY + drag.grip[1]];
      const [x, y] = this.chart.pixel(this.polygon()[drag.index] ?? [NaN, NaN]);
      // A mere press leaves the coordinates exact.
      if (Math.hypot(target[0] - x, target[1] - y) > 0.5) this.moveTo(drag.index, target);
    });
    svg.addEventListener('pointerleave', () => highlight(null));
    svg.addEventListener('lostpointercapture', (event) => {
      if (drag?.pointer !== event.pointerId) return;
      drag = null;
      this.widenIfNeeded();
    });
  }

  /** @param {number} index */
  addHandle(index) {
    const handle = draw(byId('curve'), 'g', {class: 'handle', tabindex: 0, role: 'application'});
    draw(handle, 'circle', {class: 'reach', r: REACH.mouse});
    draw(handle, 'circle', {class: 'ring', r: this.moved.length > 40 ? 3 : 5.5});
    handle.addEventListener('keydown', (event) => {
      const step = event.shiftKey ? 30 : 6;
      const [x, y] = this.chart.pixel(this.polygon()[index]);
      const target = {
        ArrowLeft: [x - step, null],
        ArrowRight: [x + step, null],
        ArrowUp: [null, y - step],
        ArrowDown: [null, y + step],
      }[event.key];
      // Alt and an arrow is the browser's Back or Forward.
      if (target && !event.altKey) {
        event.preventDefault();
        this.moveTo(index, target);
        this.widenIfNeeded();
      }
    });
    return handle;
  }

  reset() {
    this.moved = this.moved.map(() => []);
    this.view = null;
    this.show();
  }
}

