// The slider's track: the colour of each verdict, the thresholds, and a scale.

/**
 * The exact value, or the digits that both ends of the bracket share.
 * @param {Threshold} threshold
 */
function thresholdText({exact, lower, upper}) {
  if (exact !== null) return withMinus(exact);
  let shared = 0;
  while (shared < lower.length && lower[shared] === upper[shared]) shared += 1;
  if (shared > 10 && !/e/.test(lower + upper)) return `${withMinus(lower.slice(0, shared))}…`;
  return `≈ ${withMinus(String(Number(Number(lower).toPrecision(12))))}`;
}

/**
 * Appends a label centred at `part` of the parent's width, but not past its ends.
 * @param {HTMLElement} parent
 * @param {number} part
 * @param {string} text
 * @returns {{label: HTMLElement, place: Pair}}
 */
function addLabel(parent, part, text) {
  const label = parent.appendChild(document.createElement('span'));
  label.textContent = text;
  const room = parent.clientWidth - label.offsetWidth;
  const left = Math.max(0, Math.min(part * parent.clientWidth - label.offsetWidth / 2, room));
  label.style.left = `${left}px`;
  return {label, place: [left, left + label.offsetWidth]};
}

/**
 * @param {Pair} place
 * @param {Pair[]} taken
 * @param {number} gap
 */
const isFree = ([left, right], taken, gap) =>
  taken.every((other) => left > other[1] + gap || right < other[0] - gap);

/** @param {Data} data */
function drawThresholds({thresholds, frames}) {
  const rowHeight = 17;
  const marks = byId('marks');
  marks.replaceChildren();
  /** @type {Pair[][]} */
  const rows = [];
  for (const threshold of thresholds) {
    const part = threshold.position / (frames.length - 1);
    const {label, place} = addLabel(marks, part, `threshold ${thresholdText(threshold)}`);
    let row = rows.findIndex((taken) => isFree(place, taken, 10));
    if (row < 0) row = rows.push([]) - 1;
    rows[row].push(place);
    label.style.bottom = `${row * rowHeight}px`;
    const line = marks.appendChild(document.createElement('i'));
    line.style.left = `${100 * part}%`;
    line.style.height = '22px';
  }
  marks.style.height = `${rows.length * rowHeight}px`;
}

/**
 * Labels the ends, and then the shortest values that there is room for.
 * @param {Frame[]} frames
 */
function drawScale(frames) {
  const scale = byId('scale');
  scale.replaceChildren();
  const last = frames.length - 1;
  /** @param {number} k */
  const rank = (k) => (k === 0 || k === last ? -1 : frames[k].value.replace(/^-|0+$/g, '').length);
  const order = [...frames.keys()].filter((k) => frames[k].value.length <= 12);
  /** @type {Pair[]} */
  const taken = [];
  for (const k of order.sort((a, b) => rank(a) - rank(b)).slice(0, 150)) {
    const {label, place} = addLabel(scale, k / last, withMinus(frames[k].value));
    if (isFree(place, taken, 22)) taken.push(place);
    else label.remove();
  }
}

/** @param {Frame} frame */
const colourOf = ({verdict, fault}) => `var(--${fault ? 'invalid' : verdict})`;

/** @param {Data} data */
function drawTrack(data) {
  const {frames, thresholds} = data;
  /** The colour changes halfway between two values, or at a threshold that is one of them. */
  const border = (/** @type {number} */ k) => {
    const atValue = thresholds.find(({position}) => position === k || position === k + 1);
    return `${(100 * (atValue?.position ?? k + 0.5)) / (frames.length - 1)}%`;
  };
  const stops = frames.map((frame, k) => `${colourOf(frame)} ${border(k - 1)} ${border(k)}`);
  byId('slider').style.setProperty('--verdicts', `linear-gradient(90deg, ${stops.join()})`);
  drawThresholds(data);
  drawScale(frames);
}

/** @param {Data} data */
function listBrackets({parameter, thresholds}) {
  for (const {exact, lower, upper} of thresholds) {
    const where = exact === null ? `lies between ${lower} and ${upper}` : `is exactly ${exact}`;
    const item = byId('brackets').appendChild(document.createElement('li'));
    item.textContent = `Proved: a threshold of ${parameter} ${where}.`;
  }
}

