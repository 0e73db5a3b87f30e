/** What each row of the table in docs/sessions.md answers with. */
export const OUTCOMES = {
  '3': 'served',
  '4 no rotation': 'access',
  '4 forward auth': 'access',
  '4 just delivered': 'access',
  '5': 'both',
  '6': 'both',
  '6 forward auth': 'access',
  '7 cookie': 'served',
  '7 body': 'both',
  '7 body, far behind': 'both',
  '8': 'TOKEN_STALE',
  '9': 'SESSION_ENDED',
  '9 no grace': 'SESSION_ENDED',
};

/**
 * The manual's table, worked out from the whole history of presentations and never from the stored record.
 * `history` is what the store has been told and has not lost. Returns the rows that apply, the deciding one last.
 */
export function expectedRows(history, policy, { generation, hasAccess, requestKind }, now) {
  const rows = [];
  if (generation > history.generation) {
    rows.push('2 lost write');
    Object.assign(history, { generation, refreshedAt: now });
  }
  if (generation === history.generation && !history.presented.has(generation)) {
    rows.push('2 first use');
    history.presented.set(generation, now);
  }
  const row = hasAccess ? '3' : decide(history, policy, generation, requestKind, now);
  if (row === '5') history.generation++;
  if (['access', 'both'].includes(OUTCOMES[row])) history.refreshedAt = now;
  return [...rows, row];
}

function decide(history, { rotates, delivery, reuseGrace }, generation, requestKind, now) {
  const behind = history.generation - generation;
  const isCookie = delivery === 'cookie';
  if (behind === 0) {
    if (!rotates) return '4 no rotation';
    if (requestKind === 'forward-auth') return '4 forward auth';
    return isCookie && now - history.presented.get(generation) < reuseGrace ? '4 just delivered' : '5';
  }
  if (reuseGrace === 0) return '9 no grace';
  const laterUses = [...history.presented].filter(([each]) => each > generation).map(([, time]) => time);
  if (laterUses.length === 0) return requestKind === 'forward-auth' ? '6 forward auth' : '6';
  if (now - Math.min(...laterUses) < reuseGrace) {
    if (isCookie) return '7 cookie';
    return behind === 1 ? '7 body' : '7 body, far behind';
  }
  return isCookie && behind === 1 && requestKind === 'upload' ? '8' : '9';
}
