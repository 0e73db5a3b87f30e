import { labelOf } from '../../core/users/account.js';
import type { User } from '../../core/policy/identity.js';

export const figure = (number: number): string => number.toLocaleString('en');

export const count = (number: number, thing: string): string =>
  `${figure(number)} ${thing}${number === 1 ? '' : 's'}`;

export const displayName = (user: User): string => user.name ?? labelOf(user);
