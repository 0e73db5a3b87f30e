import type { EventContext, EventType, GatewayEvent } from './event.js';

/** The parts that an event's description is put together from. */
export interface DescriptionParts {
  /** The name of the target, or of the actor if there is no target. */
  user: string;
  /** ` by NAME`, or empty if there is no actor or the actor is the target. */
  by: string;
  /** ` for NAME`, or empty if there is no target. */
  concerning: string;
  tenant: string;
  /** Returns `prefix` followed by the named detail, or an empty string if the event does not have it. */
  detail: (name: string, prefix: string) => string;
}

export interface EventDefinition<Type extends EventType> {
  /** Returns the line of English that the audit log shows and searches. */
  describe(parts: DescriptionParts): string;
  /** Returns the ids of the users, sessions or other credentials whose cached identities the event makes stale. */
  invalidates?(event: GatewayEvent<Type>): readonly string[];
  /**
   * Whether the change has revoked all of the target's sessions, or all but one, by incrementing their token
   * version.
   */
  revokesSessions?(event: GatewayEvent<Type>): boolean;
}

export type EventDefinitions = { [Type in EventType]?: EventDefinition<Type> };

const targetId = ({ target }: EventContext) => (target ? [target.id] : []);
const revokedIds = (event: GatewayEvent<'logout' | 'token_theft' | 'sessions_revoked'>) =>
  event.details.sessions ?? targetId(event);

/** The effects of an event that revokes its target's sessions. Spread it into the event's definition. */
export const REVOKES_SESSIONS = { invalidates: targetId, revokesSessions: () => true };

export const CORE_EVENTS: EventDefinitions = {
  login_success: { describe: ({ user }) => `${user} signed in` },
  login_failed: { describe: ({ concerning }) => `Sign-in failed${concerning}` },
  logout: { describe: ({ user }) => `${user} signed out`, invalidates: revokedIds },
  token_theft: {
    describe: ({ user }) => `A replaced token of ${user} was used again, so its session was ended`,
    invalidates: revokedIds,
  },
  sessions_revoked: {
    describe: ({ user, by }) => `Sessions of ${user} were ended${by}`,
    invalidates: revokedIds,
    revokesSessions: ({ details }) => details.reason === 'all',
  },
  user_created: { describe: ({ user, by }) => `${user} was created${by}` },
  user_updated: {
    describe: ({ user, by }) => `${user} was changed${by}`,
    invalidates: targetId,
    revokesSessions: ({ details }) => details.fields.includes('password') || details.fields.includes('pin'),
  },
  user_disabled: { describe: ({ user, by }) => `${user} was disabled${by}`, ...REVOKES_SESSIONS },
  user_enabled: { describe: ({ user, by }) => `${user} was enabled${by}`, invalidates: targetId },
  user_deleted: { describe: ({ user, by }) => `${user} was deleted${by}`, ...REVOKES_SESSIONS },
  device_verified: { describe: ({ user }) => `${user} verified a new device` },
  second_factor_added: { describe: ({ user, by }) => `A second factor was added for ${user}${by}` },
  second_factor_removed: { describe: ({ user, by }) => `A second factor of ${user} was removed${by}` },
  second_factor_proven: { describe: ({ user }) => `${user} proved a second factor` },
  tenant_created: { describe: ({ tenant, by }) => `Tenant ${tenant} was created${by}` },
};
