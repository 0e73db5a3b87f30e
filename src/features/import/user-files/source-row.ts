/** One user as read from a file, before validation. */
export interface SourceRow {
  /** The position in the file, such as `line 3`. */
  place: string;
  fields: Record<string, unknown>;
  /** Why the row could not be read. Like every message about a file, it never quotes a secret. */
  problem?: string;
}
