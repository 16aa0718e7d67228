// The curve, and its control points that can be dragged.

/** The curve is a combination of the sampled basis, so it follows a point at once. */
class CurveEditor {
  /**
   * @param {Data} data
   * @param {() => void} onMove Called after a control point has changed.
   */
  constructor(data, onMove) {
    this.data = data;
    this.onMove = onMove;
    this.frame = data.frames[data.start];
    /**
     * The coordinates that the user has changed, by point. The others stay exact.
     * @type {(number | undefined)[][]}
     */
    this.moved = data.points.map(() => []);
    /** The coordinates across and up. -1 is the variable x, for a curve with one coordinate. */
    this.plane = data.points[0].length === 1 ? [-1, 0] : [0, 1];
    /** @type {[Pair, Pair] | null} Kept while points move, so that they stay under the pointer. */
    this.view = null;
    this.layer = draw(byId('curve'), 'g');
    this.handles = data.points.map((_, index) => this.addHandle(index));
  }

  points() {
    return (this.frame.points ?? this.data.points).map((point, index) =>
      point.map((value, k) => this.moved[index][k] ?? value));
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
    const count = this.frame.abscissae?.length ?? points.length + Number(this.data.closed);
    return Array.from({length: count}, (_, k) =>
      this.project(points[k % points.length], this.frame.abscissae?.[k] ?? NaN));
  }

  /**
   * The curve on each interval.
   * @returns {{x: number, point: Pair}[][]}
   */
  pieces() {
    const points = this.points();
    return piecesOf(this.frame).map(({first, samples}) =>
      samples.map(({x, values}) => {
        const point = points[0].map((_, k) =>
          values.reduce((sum, value, j) => sum + value * points[(first + j) % points.length][k], 0));
        return {x, point: this.project(point, x)};
      }));
  }

  /** @param {boolean} withCurve A suitable space keeps its curve within the polygon's hull. */
  fit(withCurve) {
    const curve = withCurve ? this.pieces().flat().map(({point}) => point) : [];
    const all = [...this.polygon(), ...curve];
    this.view = [extentOf(all.map(([x]) => x), 0.12), extentOf(all.map(([, y]) => y), 0.12)];
  }

  /** @param {Frame} frame */
  show(frame = this.frame) {
    const pointsFollow = frame !== this.frame && (frame.points || this.frame.points);
    this.frame = frame;
    if (!this.view || pointsFollow) this.fit(false);
    const graph = this.plane[0] < 0;
    const across = graph ? extentOf([...(frame.knots ?? []), ...(frame.abscissae ?? [])], 0.04)
                         : this.view[0];
    this.chart = new Chart(this.layer, across, this.view[1], {equalUnits: !graph});
    const polygon = this.polygon();
    if (frame.pieces) this.drawCurve(polygon);
    const points = this.points();
    this.handles.forEach((handle, index) => {
      const [x, y] = this.chart.pixel(polygon[index]);
      handle.style.display = Number.isFinite(x + y) ? '' : 'none';
      if (Number.isFinite(x + y)) handle.setAttribute('transform', `translate(${x},${y})`);
      handle.setAttribute('aria-label', `Control point ${index} at ${points[index].join(', ')}`);
    });
  }

  /** @param {Pair[]} polygon */
  drawCurve(polygon) {
    const {chart, frame} = this;
    const pieces = this.pieces();
    /** The samples over a stretch. Their x are rounded, hence the slack. */
    const over = (/** @type {Pair} */ [from, to]) => {
      const slack = 1e-5 * (frame.knots.at(-1) - frame.knots[0]);
      return pieces.map((piece) =>
        piece.filter(({x}) => x >= from - slack && x <= to + slack).map(({point}) => point));
    };
    if (frame.failing) chart.lines(over(frame.failing), {class: 'failing'});
    chart.lines([polygon], {class: 'polygon'});
    const colour = `var(--${frame.verdict})`;
    chart.lines(over([-Infinity, Infinity]), {class: 'curve', style: `stroke: ${colour}`});
    const knots = [...pieces.map((piece) => piece[0]), pieces.at(-1).at(-1)];
    for (const [cx, cy] of knots.map(({point}) => chart.pixel(point))) {
      if (Math.abs(cx) + Math.abs(cy) < 1e6) {
        draw(chart.inside, 'circle', {cx, cy, r: 3, style: `fill: ${colour}`});
      }
    }
    if (pieces.flat().every(({point}) => Number.isNaN(point[1]))) chart.note('no values to draw');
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
        this.moved[index][this.plane[axis]] = snap(value, step);
      }
    });
    this.show();
    this.onMove();
  }

  /** Makes room once a point has reached the edge. */
  widenIfNeeded() {
    const {left, top, width, height} = this.chart;
    const atEdge = this.polygon().map((point) => this.chart.pixel(point)).some(([x, y]) =>
      x < left + 4 || x > left + width - 4 || y < top + 4 || y > top + height - 4);
    if (atEdge) this.fit(false);
    this.show();
  }

  /** @param {number} index */
  addHandle(index) {
    const handle = draw(byId('curve'), 'g', {class: 'handle', tabindex: 0, role: 'application'});
    draw(handle, 'circle', {class: 'reach', r: 13});
    draw(handle, 'circle', {class: 'ring', r: this.data.points.length > 40 ? 3 : 5.5});
    const pixel = () => this.chart.pixel(this.polygon()[index]);
    /** @type {Pair} From the pointer to the middle of the point. */
    let grip = [0, 0];
    handle.addEventListener('pointerdown', (event) => {
      grip = [pixel()[0] - event.clientX, pixel()[1] - event.clientY];
      handle.setPointerCapture(event.pointerId);
    });
    handle.addEventListener('pointermove', (event) => {
      if (handle.hasPointerCapture(event.pointerId)) {
        this.moveTo(index, [event.clientX + grip[0], event.clientY + grip[1]]);
      }
    });
    handle.addEventListener('lostpointercapture', () => this.widenIfNeeded());
    handle.addEventListener('keydown', (event) => {
      const step = event.shiftKey ? 30 : 6;
      const [x, y] = pixel();
      const target = {
        ArrowLeft: [x - step, null],
        ArrowRight: [x + step, null],
        ArrowUp: [null, y - step],
        ArrowDown: [null, y + step],
      }[event.key];
      if (target) {
        event.preventDefault();
        this.moveTo(index, target);
        this.widenIfNeeded();
      }
    });
    return handle;
  }

  reset() {
    this.moved = this.data.points.map(() => []);
    this.view = null;
    this.show();
    this.onMove();
  }
}

