type Write = (fields: Record<string, unknown>, message: string) => void;

/** Where the gateway writes its log. A pino logger fits. */
export interface Logger {
  debug: Write;
  info: Write;
  warn: Write;
  error: Write;
}
