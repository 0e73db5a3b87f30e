import type { ErrorCode } from 'yaml';

export const QUOTE_IT = 'put the value in single quotes';
const LINE_UP = 'line up the keys of one level, close each bracket, and quote a value that holds `: `';

/** Word processors and chat programs put these in, and they would silently become part of the value. */
export const CURLY_QUOTES = {
  pattern: /^[“”„‘’]/,
  cause: 'the value starts with a curly quote',
  fix: 'use straight quotes',
};

// The parser's own messages may quote the file, and so a secret.
const FAULTS: Partial<Record<ErrorCode, [cause: string, fix: string]>> = {
  TAB_AS_INDENT: ['a tab is used to indent', 'indent with spaces'],
  BAD_INDENT: ['the indentation is wrong, or a bracket above is not closed', LINE_UP],
  BLOCK_AS_IMPLICIT_KEY: ['a key stands inside the value of another', LINE_UP],
  MULTILINE_IMPLICIT_KEY: ['a key is not followed by a colon and a space', 'write `key: value`'],
  MISSING_CHAR: ['the indentation is wrong, or a quote, bracket, comma, colon or space is missing', LINE_UP],
  BAD_DQ_ESCAPE: ['a backslash in double quotes starts an escape', QUOTE_IT],
  BAD_SCALAR_START: ['a value starts with a reserved character', QUOTE_IT],
  TAG_RESOLVE_FAILED: ['a value that starts with `!` is read as a tag', QUOTE_IT],
  MULTIPLE_DOCS: ['a second document starts here', 'remove the `---`'],
};

export function describeFault(code: ErrorCode, line: string): [cause: string, fix: string] {
  if (/^\s*```/.test(line)) return ['this is a Markdown code fence', 'remove the lines that start with ```'];
  if (/\[[\da-f]*:[\da-f:]+\]:\d/i.test(line))
    return ['an IPv6 address in brackets is read as a list', QUOTE_IT];
  return FAULTS[code] ?? ['something unexpected stands here', LINE_UP];
}

// In `{ url: ${URL} }` YAML would take the reference's braces for its own. Unicode's noncharacters stand in for them.
const FLOW_MARKS = '{}[],';
const FIRST_STAND_IN = 0xfdd0;

/** Makes a file as people write it fit for the parser, with every line in its place. */
export function prepare(text: string): string {
  return (
    text
      .replace(/\r\n?/g, '\n')
      // Text copied from a web page has no-break spaces in its indentation and around its keys.
      .replace(/^[ \u00A0-]*([\w.-]+[ \u00A0]*:[ \u00A0]*)?/gm, (lead) => lead.replaceAll('\u00A0', ' '))
      .replace(/\$\{\w+(:?[-?][^}\n'"]*)?\}/g, (reference) =>
        reference.replace(/[{}[\],]/g, (mark) =>
          String.fromCharCode(FIRST_STAND_IN + FLOW_MARKS.indexOf(mark)),
        ),
      )
  );
}

/** Gives a parsed scalar back the characters that `prepare` hid. */
export function unmask(text: string): string {
  return text.replace(/[\uFDD0-\uFDD4]/g, (standIn) =>
    FLOW_MARKS.charAt(standIn.charCodeAt(0) - FIRST_STAND_IN),
  );
}
