// Ties the slider to the verdict, the pictures and the space file.

/**
 * @typedef {object} Frame One value of the parameter. Without a valid space, only the first three.
 * @property {string} value Exact.
 * @property {'suitable' | 'not_suitable' | 'undecided' | 'invalid'} verdict
 * @property {string} reason
 * @property {'double' | 'multiprecision' | 'exact'} [arithmetic]
 * @property {number} [bits]
 * @property {Pair | null} [failing] The interval that fails.
 * @property {string} [axis] The name of the horizontal axis.
 * @property {number[]} [knots]
 * @property {{first: number, samples: (number | null)[][]}[]} [pieces] For each interval: its first
 *     basis function, and rows of the part of the way through the domain and the functions' values.
 * @property {{y: Pair, path: string, negative: Pair[]}[]} [weights] Paths in a square of side 100.
 * @property {number[][]} [points] The control points, less the origin.
 * @property {Origin[]} [origin] For each coordinate. It is 0 unless doubles would merge the points.
 * @property {number[]} [abscissae] Where to draw control points that have one coordinate.
 * @property {string} [fault] Why a valid space has no `points`, and perhaps no `pieces`.
 *
 * @typedef {{text: string, value: number}} Origin
 *
 * @typedef {{position: number, lower: string, upper: string, exact: string | null}} Threshold
 *
 * @typedef {object} Data
 * @property {string} parameter
 * @property {number} start The frame shown first.
 * @property {boolean} closed
 * @property {Threshold[]} thresholds
 * @property {{before: string, after: string, points: string[][]}} file Cut at the parameter's value.
 * @property {Frame[]} frames
 */

const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const VERDICTS = {
  suitable: 'suitable',
  not_suitable: 'not suitable',
  undecided: 'undecided',
  invalid: 'not a valid space',
};

/**
 * The samples of the basis, with NaN for a value that does not exist.
 * @param {Frame} frame
 */
function piecesOf({pieces = [], knots}) {
  return pieces.map(({first, samples}) => ({
    first,
    samples: samples.map(([part, ...values]) => ({
      x: knots[0] + part * (knots.at(-1) - knots[0]),
      values: values.map((value) => value ?? NaN),
    })),
  }));
}

/** @param {Frame} frame */
const negativeOf = (frame) => frame.weights.flatMap(({negative}) => negative);

/** @param {Frame} frame */
const verdictText = ({verdict, fault}) => VERDICTS[verdict] + (fault ? ', no curve' : '');

/** @param {Frame} frame */
function reasonText({verdict, reason, arithmetic, bits, fault}) {
  const sentence = reason && `${reason[0].toUpperCase()}${reason.slice(1)}`.replace(/\.?$/, '. ');
  const noCurve = fault ? `No curve at this value: ${fault}.` : '';
  if (verdict === 'invalid' || verdict === 'undecided') return sentence + noCurve;
  const means = {
    double: 'double-precision intervals',
    multiprecision: `${bits}-bit intervals`,
    exact: 'exact arithmetic',
  }[arithmetic];
  return `${sentence}Proved with ${means}. ${noCurve}`;
}

/**
 * @param {Data} data
 * @param {Frame} frame
 */
function showVerdict({parameter}, frame) {
  const value = `${parameter} = ${withMinus(frame.value)}`;
  byId('value').textContent = value;
  byId('slider').setAttribute('aria-valuetext', `${value}, ${verdictText(frame)}`);
  byId('verdict').textContent = verdictText(frame);
  byId('verdict').style.background = colourOf(frame);
  byId('reason').textContent = reasonText(frame);
}

/**
 * Makes room for the longest texts, so that the slider and the pictures stay put as they change.
 * @param {Data} data
 */
function reserveRoom(data) {
  /** @type {[string, (frame: Frame) => string][]} */
  const places = [['status', (frame) => frame.value + verdictText(frame)], ['reason', reasonText]];
  for (const [id, textOf] of places) {
    byId(id).style.minHeight = '';
    const longest = [...data.frames].sort((a, b) => textOf(b).length - textOf(a).length);
    const heights = longest.slice(0, 20).map((frame) => {
      showVerdict(data, frame);
      return byId(id).getBoundingClientRect().height;
    });
    byId(id).style.minHeight = `${Math.max(...heights)}px`;
  }
}

/**
 * @param {Data} data
 * @param {Frame} frame
 */
function showBasis({file: {points}}, frame) {
  const pieces = piecesOf(frame);
  const all = pieces.flatMap(({samples}) => samples.flatMap(({values}) => values));
  const domain = extentOf(frame.knots ?? [], 0.012);
  const chart = new Chart(byId('basis'), domain, extentOf([0, 1, ...all], 0.05));
  if (frame.pieces) chart.markDomain(frame, negativeOf(frame));
  if (!all.some(Number.isFinite)) chart.note('no values to draw');
  /** @type {Pair[][][]} */
  const graphs = points.map(() => []);
  for (const {first, samples} of pieces) {
    samples[0].values.forEach((_, j) =>
      graphs[(first + j) % points.length].push(samples.map(({x, values}) => [x, values[j]])));
  }
  graphs.forEach((graph, k) =>
    chart.lines(graph, {class: 'graph', style: `stroke: ${PALETTE[k % PALETTE.length]}`}));
}

/** @param {Frame} frame */
function showWeights(frame) {
  [...byId('weights').children].forEach((svg, k) => {
    const weight = frame.weights?.[k];
    const heading = `w${String(k + 1).replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[digit])}`;
    const chart = new Chart(svg, extentOf(frame.knots ?? [], 0.02), weight?.y ?? [0, 1], {heading});
    if (weight) {
      chart.markDomain(frame, weight.negative);
      const [left, right] = extentOf(frame.knots, 0).map((x) => chart.pixel([x, 0])[0]);
      const scale = `scale(${(right - left) / 100},${chart.height / 100})`;
      const transform = `translate(${left},${chart.top}) ${scale}`;
      draw(chart.inside, 'path', {class: 'graph', d: weight.path, transform});
    }
  });
}

/**
 * Quotes what a TOML reader could round or refuse.
 * @param {string} text
 */
const tomlValue = (text) => (/^-?\d+(\.\d+)?$/.test(text) && text.length <= 15 ? text : `"${text}"`);

/**
 * @param {Data} data
 * @param {CurveEditor} editor
 */
function spaceFile({file}, editor) {
  const rows = file.points.map((_, k) => `  [${editor.texts(k).map(tomlValue).join(', ')}],\n`);
  const curve = `\n[curve]\npoints = [\n${rows.join('')}]\n`;
  return file.before + tomlValue(editor.frame.value) + file.after + curve;
}

async function copyFile() {
  const file = /** @type {HTMLTextAreaElement} */ (byId('file'));
  try {
    await navigator.clipboard.writeText(file.value);
    byId('copied').textContent = 'Copied';
  } catch {
    file.select();
    byId('copied').textContent = document.execCommand('copy') ? 'Copied' : 'Press Ctrl+C to copy';
  }
}

/**
 * Offers a choice of two coordinates, for a curve that has more.
 * @param {CurveEditor} editor
 * @param {number} count
 */
function offerPlanes(editor, count) {
  const select = /** @type {HTMLSelectElement} */ (byId('plane'));
  select.hidden = count < 3;
  for (let up = 1; up < count; up += 1) {
    for (let across = 0; across < Math.min(up, 3); across += 1) {
      select.add(new Option(`Coordinates ${across + 1} and ${up + 1}`, `${across},${up}`));
    }
  }
  select.value = editor.plane.join();
  select.addEventListener('change', () => {
    editor.plane = select.value.split(',').map(Number);
    editor.view = null;
    editor.show();
  });
}

/** @param {Data} data */
function start(data) {
  const slider = /** @type {HTMLInputElement} */ (byId('slider'));
  slider.max = String(data.frames.length - 1);
  const tuning = recall(data);
  const tuned = data.frames.findIndex(({value}) => value === tuning?.value);
  slider.value = String(tuned < 0 ? data.start : tuned);

  const weightCount = Math.max(...data.frames.map(({weights = []}) => weights.length));
  byId('weights-section').hidden = byId('negative-key').hidden = weightCount === 0;
  for (let k = 1; k <= weightCount; k += 1) {
    draw(byId('weights'), 'svg', {role: 'img', 'aria-label': `Weight ${k}`});
  }

  const editor = new CurveEditor(data, () => {
    byId('file').value = spaceFile(data, editor);
    byId('copied').textContent = '';
    remember(data, editor);
  });
  Object.assign(editor, tuning?.curve);
  const showFrame = () => {
    const frame = data.frames[slider.valueAsNumber];
    showVerdict(data, frame);
    editor.show(frame);
    showBasis(data, frame);
    showWeights(frame);
  };
  const showAll = () => {
    drawTrack(data);
    reserveRoom(data);
    showFrame();
  };

  slider.addEventListener('input', showFrame);
  window.addEventListener('resize', showAll);
  byId('copy').addEventListener('click', copyFile);
  byId('reset').addEventListener('click', () => editor.reset());
  byId('fit').addEventListener('click', () => {
    editor.fit(true);
    editor.show();
  });
  offerPlanes(editor, data.file.points[0].length);
  listBrackets(data);
  showAll();
}

start(JSON.parse(byId('data').textContent));
