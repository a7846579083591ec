const TICK_MS = 100;

/**
 * Rejects if storage has not answered in time, which a browser's may never do. The time is counted in ticks, so that a
 * page that was merely busy does not blame its storage.
 */
export function within<T>(seconds: number, answer: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    let ticks = (1000 * seconds) / TICK_MS;
    const timer = setInterval(() => {
      if (--ticks > 0) return;
      clearInterval(timer);
      reject(new Error("This browser's storage does not answer."));
    }, TICK_MS);
    answer.then(resolve, reject).finally(() => clearInterval(timer));
  });
}
