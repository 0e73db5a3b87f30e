export interface CredentialTables {
  spent_challenges: { id: string; expires_at: number };
  totp_secrets: TotpRow;
  recovery_codes: { user_id: string; code_hash: string };
  passkeys: PasskeyRow;
  provider_links: { issuer: string; subject: string; user_id: string; created_at: number };
  api_keys: ApiKeyRow;
}

export interface TotpRow {
  user_id: string;
  /** Encrypted, with the key that `key_id` names. */
  secret: string;
  key_id: string;
  /** The time step of the last code that was accepted. Until a first one is, the secret is no factor. */
  last_step: number | null;
  created_at: number;
}

export interface PasskeyRow {
  /** The credential's id and, below, its COSE key, in base64url. */
  id: string;
  user_id: string;
  name: string;
  rp_id: string;
  public_key: string;
  counter: number;
  transports: string;
  created_at: number;
  last_used_at: number | null;
}

export interface ApiKeyRow {
  id: string;
  user_id: string;
  name: string;
  key_hash: string;
  /** Null means whatever its owner has. */
  permissions: string | null;
  created_at: number;
  expires_at: number | null;
  last_used_at: number | null;
}
