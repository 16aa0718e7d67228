// Keeps the tuning in the tab's storage, for Reload and Back.

/**
 * @typedef {object} Tuning
 * @property {string} space The file that was tuned.
 * @property {string} value
 * @property {Pick<CurveEditor, 'moved' | 'plane' | 'view'>} curve
 */

const STORAGE_KEY = `ecspline ${location.pathname}`;

/**
 * Tells this page from an earlier one of the same name.
 * @param {Data} data
 */
const identityOf = ({file, frames, start}) => JSON.stringify([file, frames[start].value]);

/**
 * @param {Data} data
 * @param {CurveEditor} editor
 */
function remember(data, {frame, moved, plane, view}) {
  const tuning = {space: identityOf(data), value: frame.value, curve: {moved, plane, view}};
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(tuning));
  } catch {
    // A sandboxed frame, as in Jupyter, has no storage. The page works without.
  }
}

/**
 * Nothing for a page that is opened afresh, or that was written again from another file.
 * @param {Data} data
 * @returns {Tuning | null}
 */
function recall(data) {
  if (performance.getEntriesByType('navigation')[0]?.type === 'navigate') return null;
  try {
    const tuning = JSON.parse(sessionStorage.getItem(STORAGE_KEY));
    return tuning?.space === identityOf(data) ? tuning : null;
  } catch {
    return null;
  }
}

