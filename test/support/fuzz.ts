import fc from 'fast-check';

const OPTIONS = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 500) };

/** `assertProperty(arbitrary, …, check)` checks a property. `FUZZ_SEED` and `FUZZ_RUNS` choose other and more cases. */
export const assertProperty = (...parts) => fc.assert(fc.property(...parts), OPTIONS);
export const assertAsyncProperty = (...parts) => fc.assert(fc.asyncProperty(...parts), OPTIONS);

export const oneOf = fc.constantFrom;

/** Text made of pieces that mean something to a parser, which random characters would seldom spell. */
export const textFromPieces = (pieces, maxLength = 8) =>
  fc.array(oneOf(...pieces), { maxLength }).map((chosen) => chosen.join(''));

/** One piece from each list, or from each arbitrary, in turn. */
export const concatenated = (...parts) =>
  fc.tuple(...parts.map((part) => (Array.isArray(part) ? oneOf(...part) : part))).map((all) => all.join(''));

export const inAnyCase = (...words) => fc.mixedCase(oneOf(...words));

/** Any well-formed text. */
export const anyText = (maxLength = 12) =>
  fc.string({ unit: fc.oneof(fc.string({ minLength: 1, maxLength: 1 }), anyCharacter), maxLength });

const anyCharacter = fc.string({ unit: 'binary', minLength: 1, maxLength: 1 });

/** Returns the result of `read`, or undefined if it throws the error of that name. Any other error fails the test. */
export function undefinedIfThrows(name, read) {
  try {
    return read();
  } catch (error) {
    if (error.constructor.name !== name) throw error;
    return undefined;
  }
}
