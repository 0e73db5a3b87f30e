import type { SessionView } from '../../core/sessions/own-sessions.js';
import { Action, Badge, Row, Time } from './parts.js';

// The first match counts, since most browsers also name those that they descend from.
const BROWSERS = {
  Edge: /Edg\w*\//,
  Opera: /OPR\//,
  Firefox: /Firefox|FxiOS/,
  Chrome: /Chrome|CriOS/,
  Safari: /Safari/,
};
const SYSTEMS = {
  iPhone: /iPhone/,
  iPad: /iPad/,
  Android: /Android/,
  Windows: /Windows/,
  macOS: /Mac OS X/,
  ChromeOS: /CrOS/,
  Linux: /Linux/,
};

export function deviceName({ device, userAgent }: SessionView): string {
  const first = (patterns: Record<string, RegExp>) =>
    Object.entries(patterns).find(([, pattern]) => pattern.test(userAgent ?? ''))?.[0];
  const guess = [first(BROWSERS), first(SYSTEMS)].filter(Boolean).join(' on ');
  return [device?.name, device?.model, guess, userAgent?.slice(0, 60)].find(Boolean) ?? 'Unknown device';
}

function methodName(method: string): string {
  return method === 'pin' ? 'PIN' : method.replace(/^oidc:(.*)/, 'single sign-on ($1)');
}

/** `endAt` gives the address at which a session can be ended. */
export function SessionRows({
  sessions,
  endAt,
}: {
  sessions: SessionView[];
  endAt?: (id: string) => string;
}) {
  if (sessions.length === 0) return <p class="empty">Not signed in anywhere.</p>;
  return (
    <ul class="rows">
      {sessions.map((session) => (
        <Row
          title={
            <>
              <bdi>{deviceName(session)}</bdi> {session.current && <Badge tone="good">This session</Badge>}
            </>
          }
          lead={
            <>
              {session.address ?? 'Unknown address'} · By {methodName(session.method)}
              {session.secondFactor && session.method !== 'passkey' && ' and a second factor'} · Last used{' '}
              <Time at={session.lastUsedAt} />
            </>
          }
        >
          {endAt && !session.current && (
            <Action href={endAt(session.id)} label="End" of={deviceName(session)} />
          )}
        </Row>
      ))}
    </ul>
  );
}
