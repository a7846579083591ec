import { useEffect, useRef, useState } from 'react';
import { notifyError } from '../../state/notices.ts';

/** Work that a click starts. It says whether any is under way, and cancels it when the component goes. */
export function useErrand(): [busy: boolean, start: (work: (signal: AbortSignal) => Promise<void>) => void] {
  const [busy, setBusy] = useState(false);
  const current = useRef<AbortController>(undefined);
  useEffect(() => () => current.current?.abort(), []);
  const start = (work: (signal: AbortSignal) => Promise<void>): void => {
    current.current?.abort();
    const controller = new AbortController();
    current.current = controller;
    setBusy(true);
    work(controller.signal)
      .catch(notifyError)
      .finally(() => setBusy(current.current !== controller));
  };
  return [busy, start];
}
