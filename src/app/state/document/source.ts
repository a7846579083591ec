import { useStore } from '../store.ts';
import { setView } from './history.ts';

/** Opens the editor on a line of one of the circuit's files. */
export function showLine(file: string, line?: number): void {
  setView({ file });
  useStore.setState({ editing: true, dialog: undefined, wantedLine: { line } });
}
