// An alias until its importers have moved.
export { presentedTokens as tokensIn } from './inbound.js';
