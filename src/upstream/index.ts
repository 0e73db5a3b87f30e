/**
 * `gatehouse/upstream`: for a service behind the gateway to check who is asking. It trusts only the signed
 * `X-User-Assertion` header, so a request that went round the gateway cannot pose as anyone.
 */
export { authenticate } from './middleware.js';
export type { GatehouseUser } from './user.js';
export { VerificationError } from './verification-error.js';
export { createVerifier, type VerifierOptions } from './verifier.js';
