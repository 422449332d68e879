// When each cylinder needs the technician. Moments and spans are in seconds, and nothing here touches the page.
//
// A cylinder is {plan: {times, stirring, restirAfter}, starts: [first, second], rows: [{time, read}]}. A start is the
// end of a stirring, or null. It lies in the future while the stirring lasts.

const HANDLING = 30; // to put the hydrometer in before a reading, and to rinse it after
const EARLY = 8;
const EARLIEST_SHARE = 0.6; // of its planned time, before which no reading counts as taken early

/** Which start a row counts from. A 5-minute reading taken at 304 s still belongs to the first. */
export function clockOf({ plan, rows }, index) {
  const { times, restirAfter } = plan;
  if (restirAfter === null || rows[index].time <= restirAfter) return 0;
  const firstLater = times.findIndex((time) => time > restirAfter);
  return index < firstLater && rows[index].time < times[firstLater] ? 0 : 1;
}

function rowsOn(cylinder, clock) {
  const rows = cylinder.rows.map((row, index) => ({ ...row, index }));
  return rows.filter(({ time, index }) => time > 0 && clockOf(cylinder, index) === clock);
}

export const hasReadings = (cylinder, clock) => rowsOn(cylinder, clock).some(({ read }) => read);

/** Whether a row's turn is over: a later row is read or nearly due, or the suspension is being stirred again. */
export function isPassed(cylinder, index, now) {
  const clock = clockOf(cylinder, index);
  if (clock === 0 && cylinder.starts[1] !== null) return true;
  const elapsed = now - (cylinder.starts[clock] ?? Infinity);
  const later = rowsOn(cylinder, clock).filter(({ time }) => time > cylinder.rows[index].time);
  return later.some(({ time, read }) => read || elapsed >= time - Math.max(EARLY, time / 10));
}

/** Whether a reading made now can be this row's. If not, it is being copied from paper, or typed in the wrong row. */
export function isInTurn(cylinder, index, now) {
  const elapsed = now - (cylinder.starts[clockOf(cylinder, index)] ?? Infinity);
  return elapsed > cylinder.rows[index].time * EARLIEST_SHARE && !isPassed(cylinder, index, now);
}

function toRead(cylinder, clock, now) {
  return rowsOn(cylinder, clock).filter(({ read, index }) => !read && !isPassed(cylinder, index, now));
}

/** The spans in which the technician is taken, if the given stirring ends at `start`. */
function spansFrom(cylinder, clock, start, now) {
  const { stirring, restirAfter } = cylinder.plan;
  if (clock === 0 && restirAfter !== null) {
    // The first readings come too close together to leave the cylinder, and the second stirring follows at once.
    const restart = start + restirAfter + HANDLING + stirring;
    return [[start - stirring, restart], ...spansFrom(cylinder, 1, restart, now)];
  }
  const readings = toRead(cylinder, clock, now).map(({ time }) => [start + time - HANDLING, start + time + HANDLING]);
  return [[start - stirring, start], ...readings];
}

function earliestStart(cylinder, clock, taken, now) {
  const spans = spansFrom(cylinder, clock, 0, now);
  let start = now + cylinder.plan.stirring;
  for (let moved = true; moved; ) {
    moved = false;
    for (const [from, to] of spans) {
      const clash = taken.find(([begin, end]) => start + from < end - 0.01 && start + to > begin + 0.01);
      if (clash) [start, moved] = [clash[1] - from, true];
    }
  }
  return start;
}

/** The stirring that is still to do, if any. */
export function nextStirring(cylinder) {
  if (cylinder.starts[0] === null) return 0;
  return cylinder.starts[1] === null && rowsOn(cylinder, 1).some(({ read }) => !read) ? 1 : null;
}

/**
 * All that is to do, soonest first, as {cylinder, kind, at}. The kinds are stir, restir, release (the end of a
 * stirring) and read, which has a `row`. Each stirring gets the earliest moment whose readings meet no others.
 */
export function tasksOf(cylinders, now) {
  const tasks = [];
  const taken = [];
  const unplanned = [];
  for (const cylinder of cylinders) {
    const clock = cylinder.starts[1] === null ? 0 : 1;
    const start = cylinder.starts[clock];
    const rows = start === null ? [] : toRead(cylinder, clock, now);
    if (start > now) tasks.push({ cylinder, kind: "release", at: start });
    tasks.push(...rows.map(({ time, index }) => ({ cylinder, kind: "read", at: start + time, row: index })));
    if (rows.length) taken.push(...spansFrom(cylinder, clock, start, now));
    else if (nextStirring(cylinder) !== null) unplanned.push(cylinder);
  }
  for (const cylinder of unplanned.sort((one, other) => nextStirring(other) - nextStirring(one))) {
    const clock = nextStirring(cylinder);
    const start = earliestStart(cylinder, clock, taken, now);
    taken.push(...spansFrom(cylinder, clock, start, now));
    tasks.push({ cylinder, kind: clock ? "restir" : "stir", at: start - cylinder.plan.stirring });
  }
  return tasks.sort((one, other) => one.at - other.at);
}

/** What is due about now goes before what is long overdue, so that one missed reading does not cost another. */
export function mostUrgent(tasks, now) {
  return tasks.find(({ kind, at }) => ["read", "release"].includes(kind) && Math.abs(at - now) <= HANDLING) ?? tasks[0];
}
