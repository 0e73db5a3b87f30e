import type { SessionView } from '../../core/sessions/own-sessions.js';
import { t } from '../messages.js';
import type { Text } from '../text.js';
import { Action, Badge, LastUse, Row, Time } from './parts.js';

// The first match counts, since a user agent names other browsers too: Edge's has Chrome and Safari.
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

export function deviceName({ device, userAgent }: SessionView): Text {
  const first = (patterns: Record<string, RegExp>) =>
    Object.entries(patterns).find(([, pattern]) => pattern.test(userAgent ?? ''))?.[0];
  const [browser, system] = [first(BROWSERS), first(SYSTEMS)];
  const guess = browser && system ? t('session.browserOnSystem', { browser, system }) : (browser ?? system);
  return (
    [device?.name, device?.model, guess, userAgent?.slice(0, 60)].find(Boolean) ?? t('session.unknownDevice')
  );
}

const METHOD_LABELS = new Map<string, Text>([
  ['password', t('session.method.password')],
  ['pin', t('field.pin')],
  ['passkey', t('session.method.passkey')],
  ['email_code', t('session.method.emailCode')],
  ['registration', t('session.method.registration')],
  ['invitation', t('session.method.invitation')],
]);

function methodLabel(method: string): Text {
  const [kind, name = ''] = method.split(':');
  if (kind === 'oidc') return t('session.method.provider', { provider: name });
  if (kind === 'ldap') return t('session.method.directory', { directory: name });
  return METHOD_LABELS.get(method) ?? method;
}

export const actorName = ({ name, username, email, id }: NonNullable<SessionView['actor']>): string =>
  name ?? username ?? email ?? id;

function describeSignIn({ method, secondFactor, actor }: SessionView): Text {
  if (actor) return t('session.byActor', { actor: actorName(actor) });
  return t(secondFactor && method !== 'passkey' ? 'session.byMethodAndSecondFactor' : 'session.byMethod', {
    method: methodLabel(method),
  });
}

/** `endAt` returns the URL at which a session can be ended. */
export function SessionRows({
  sessions,
  endAt,
  heading,
}: {
  sessions: SessionView[];
  endAt?: (id: string) => string;
  heading?: 'h2';
}) {
  if (sessions.length === 0) return <p class="empty">{t('session.none')}</p>;
  return (
    <ul class="rows">
      {sessions.map((session) => (
        <Row
          heading={heading}
          title={
            <>
              <bdi>{deviceName(session)}</bdi>{' '}
              {session.current && <Badge tone="good">{t('session.current')}</Badge>}{' '}
              {session.bound && <Badge>{t('session.bound')}</Badge>}
            </>
          }
          lead={
            <>
              {session.address ?? t('session.unknownAddress')} · {describeSignIn(session)} ·{' '}
              {t('session.began', { time: <Time at={session.createdAt} seconds /> })} ·{' '}
              <LastUse at={session.lastUsedAt} />
            </>
          }
        >
          {endAt && !session.current && (
            <Action
              href={endAt(session.id)}
              label={t('session.end')}
              ariaLabel={t('session.endNamed', { device: deviceName(session) })}
            />
          )}
        </Row>
      ))}
    </ul>
  );
}
