// A module of its own, so that the site's chunk for Yosys bears this name and stays out of the offline cache.
export { runYosys } from '@yowasp/yosys';
