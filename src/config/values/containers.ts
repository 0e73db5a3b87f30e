import { z } from 'zod';
import { nonEmptyList } from './basic.js';

export const mapping = z.strictObject;

/** A mapping that may be left out, since each of its keys has a default or is optional. */
export const section = <Shape extends z.ZodRawShape>(shape: Shape) =>
  mapping(shape).prefault({} as z.input<ReturnType<typeof mapping<Shape>>> & {});

export const list = <Item extends z.ZodType>(item: Item) => z.array(item).prefault([]);

/** An empty list could be read as "nobody" or as "everybody", so it is neither. */
export const restriction = <Item extends z.ZodType>(item: Item, everything: string) =>
  nonEmptyList(item, `list at least one, or remove the key to allow ${everything}`).optional();
