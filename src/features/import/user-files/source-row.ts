/** One user as a file gives them, not yet checked. */
export interface SourceRow {
  /** Such as `line 3`. */
  place: string;
  fields: Record<string, unknown>;
  /** What made the row unreadable. Like every message about a file, it repeats no secret. */
  problem?: string;
}
