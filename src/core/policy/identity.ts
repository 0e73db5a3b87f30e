export interface Scope {
  type: string;
  id: string | number | null;
  label: string | null;
}

export type AttributeValue = string | number | boolean | null;

/** A user as the API shows one. */
export interface User {
  id: string;
  number: number;
  username: string | null;
  email: string | null;
  phone: string | null;
  name: string | null;
  roles: string[];
  /** What the roles grant, with umbrellas expanded. */
  permissions: string[];
  tenant: string | null;
  scope: Scope | null;
  attributes: Record<string, AttributeValue>;
  disabled: boolean;
}

/**
 * Who is asking. It is never changed: a change to the user makes a new one, so whatever is worked out
 * from an identity can be cached against the object.
 */
export interface Identity {
  readonly user: Readonly<User>;
  /** Missing for a bearer credential, which has no session. */
  readonly sessionId?: string;
  /** Whether the session has passed a second factor. */
  readonly secondFactor?: boolean;
}
