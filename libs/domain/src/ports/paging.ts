export interface Paging {
  limit: number;
  offset?: number;
  /** The `next` of the page before. */
  before?: string;
}

/** It may hold fewer items than were asked for, if they are large. Only `next` tells the end. */
export interface Page<T> {
  items: T[];
  next: string | null;
}

/** What the reader may see or sent; or, for admins, all of the org. */
export type Scope = 'mine' | 'org';
