/**
 * Orders a graph so that each node follows all that it reads: nodes without fan-in first, then level by level. Node `n`
 * reads `edges[start[n] .. start[n] + count[n]]`. Where there is no such order, gives one loop in signal direction.
 */
export function topologicalOrder(
  size: number,
  start: Int32Array,
  count: Int32Array,
  edges: Int32Array,
): { order: Int32Array } | { loop: number[] } {
  const UNSEEN = -1;
  const OPEN = -2;
  const level = new Int32Array(size).fill(UNSEEN);
  const done = new Int32Array(size);
  const path = new Int32Array(size);
  const firstOfLevel = new Int32Array(size + 1);
  for (let root = 0; root < size; root++) {
    if (level[root] !== UNSEEN) continue;
    level[root] = OPEN;
    path[0] = root;
    for (let top = 0; top >= 0; ) {
      const node = path[top];
      if (done[node] < count[node]) {
        const read = edges[start[node] + done[node]++];
        if (level[read] === OPEN) return { loop: [read, ...path.slice(path.indexOf(read) + 1, top + 1).reverse()] };
        if (level[read] !== UNSEEN) continue;
        level[read] = OPEN;
        path[++top] = read;
      } else {
        let deepest = 0;
        for (let i = 0; i < count[node]; i++) deepest = Math.max(deepest, level[edges[start[node] + i]] + 1);
        level[node] = deepest;
        firstOfLevel[deepest + 1]++;
        top--;
      }
    }
  }
  for (let i = 0; i < size; i++) firstOfLevel[i + 1] += firstOfLevel[i];
  const order = new Int32Array(size);
  for (let node = 0; node < size; node++) order[firstOfLevel[level[node]]++] = node;
  return { order };
}

/**
 * By node, a number that two nodes share exactly when they lie on a loop together (Tarjan). A node's number is no lower
 * than those of the nodes that it reads. The graph is as above.
 */
export function strongComponents(size: number, start: Int32Array, count: Int32Array, edges: Int32Array): Int32Array {
  const component = new Int32Array(size).fill(-1);
  const [index, low, done, path, waiting] = Array.from({ length: 5 }, () => new Int32Array(size));
  let [visited, waitingCount, found] = [0, 0, 0];
  const enter = (node: number): number => {
    index[node] = low[node] = ++visited;
    waiting[waitingCount++] = node;
    return node;
  };
  for (let root = 0; root < size; root++) {
    if (index[root]) continue;
    path[0] = enter(root);
    for (let top = 0; top >= 0; ) {
      const node = path[top];
      if (done[node] < count[node]) {
        const read = edges[start[node] + done[node]++];
        if (!index[read]) path[++top] = enter(read);
        else if (component[read] < 0) low[node] = Math.min(low[node], index[read]);
        continue;
      }
      if (low[node] === index[node]) {
        while (component[node] < 0) component[waiting[--waitingCount]] = found;
        found++;
      }
      if (--top >= 0) low[path[top]] = Math.min(low[path[top]], low[node]);
    }
  }
  return component;
}
