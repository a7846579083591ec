// What `xlens serve FILE…` tells the page.

/** Relative to the page. */
export const SERVED_PATHS = { state: 'served/state', circuit: 'served/circuit', patterns: 'served/patterns' } as const;

/** A stamp changes whenever its files do. */
export interface Served {
  /** The stamp of the circuit's files. */
  readonly circuit: string;
  readonly patterns?: { readonly name: string; readonly stamp: string };
  /** Why the circuit's files could not be read again. */
  readonly problem?: string;
  readonly settings: {
    readonly scope?: string;
    readonly clock?: string;
    readonly xSources: readonly string[];
    /** The X report's. */
    readonly triage: object;
  };
}
