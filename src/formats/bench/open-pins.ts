/** A pin that is not wired yet reads an undriven net with a name such as `?1`, which makes it an X source. */
export const isOpenPin = (net: string): boolean => /^\?\d+$/.test(net);
