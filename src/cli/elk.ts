import type { ElkNode } from 'elkjs';

/** ELK takes long to load, and no other command should pay for that when --help lists them all. */
export async function loadElk(): Promise<(graph: ElkNode) => Promise<ElkNode>> {
  const elk = new (await import('elkjs/lib/elk.bundled.js')).default({ algorithms: ['layered'] });
  return (graph) => elk.layout(graph);
}
