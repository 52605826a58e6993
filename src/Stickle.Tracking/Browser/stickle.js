// Stickle's browser script. It is served as written, and must stay under 3 KB gzipped.
(() => {
  'use strict';
  if (window.stickle) return;

  /** @typedef {{ type: 'page', url: string, referrer: string, unsure?: boolean }} View */
  /** @typedef {{ type: 'track', name: string, properties?: object }} Action */
  /** @typedef {(View | Action) & { id: string, at: number }} Queued */

  const script = /** @type {HTMLScriptElement} */ (document.currentScript);
  const endpoint = new URL('collect', script.src);
  const [load] = performance.getEntriesByType('navigation');
  const now = () => Date.now();
  /** @param {string} url */
  const pathOf = (url) => new URL(url, location.href).pathname;

  /** @type {Queued[]} */
  let queue = [];
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  let failures = 0;
  let shown = '';
  let referrer = document.referrer;

  // Pages that the server has counted, whether loaded whole or fetched by a router. Each excuses one view.
  /** @type {Map<string, number>} */
  const counted = new Map();
  /** @param {PerformanceEntry & Partial<PerformanceResourceTiming>} entry */
  const isCounted = (entry) => entry.transferSize !== 0 && entry.serverTiming?.some(({ name }) => name === 'stickle');
  new PerformanceObserver((list) => list.getEntries().filter(isCounted).forEach((entry) => {
    if (counted.size > 99) counted.delete(counted.keys().next().value ?? '');
    counted.set(pathOf(entry.name), now());
  })).observe({ type: 'resource' });

  /** @param {Queued} event */
  function isNew(event) {
    if (event.type !== 'page') return true;
    const path = pathOf(event.url);
    return !(Math.abs((counted.get(path) ?? Infinity) - event.at) < 5000 && counted.delete(path));
  }

  function schedule() {
    timer ??= setTimeout(() => flush(), 2000 * 2 ** Math.min(failures, 5));
  }

  /**
   * @param {Queued[]} events
   * @param {boolean} leaving
   * @returns {Promise<Queued[]>} Those to send again.
   */
  async function send(events, leaving) {
    const body = JSON.stringify({ leaving, sentAt: now(), events });
    // A browser refuses to keep a large request alive, and the server would never get to say that it is too large.
    const keepalive = new Blob([body]).size < 65536;
    const { status } = await fetch(endpoint, { method: 'POST', body, keepalive }).catch(() => ({ status: 503 }));
    return status === 429 || status >= 500 ? events : [];
  }

  async function flush(leaving = false) {
    clearTimeout(timer);
    timer = undefined;
    /** @type {Queued[][]} */
    const batches = [];
    let size = Infinity;
    for (const event of queue.splice(0).filter(isNew)) {
      const { length } = JSON.stringify(event);
      if ((size += length) > 16000) {
        batches.push([]);
        size = length;
      }
      batches.at(-1)?.push(event);
    }
    if (!batches.length) return;

    const failed = (await Promise.all(batches.map((events) => send(events, leaving)))).flat();
    // After the tenth try these are given up, and later events get ten of their own.
    failures = failed.length ? (failures + 1) % 10 : 0;
    if (failures) {
      queue = [...failed, ...queue].slice(0, 500);
      schedule();
    }
  }

  /** @param {View | Action} event */
  function add(event) {
    // A copy, so that later changes to the properties are not sent, and a cycle throws to the caller.
    const id = crypto.getRandomValues(new Uint32Array(3)).join('-');
    if (queue.length < 500) queue.push(JSON.parse(JSON.stringify({ ...event, id, at: now() })));
    if (queue.length >= 50 && !failures) flush();
    else schedule();
  }

  function page(path = location.href) {
    const url = new URL(path, location.href);
    const isLoad = !shown && load && url.pathname === pathOf(load.name);
    if (!(isLoad && isCounted(load))) {
      // Where the browser hides that header, the server decides.
      add({ type: 'page', url: url.pathname + url.search, referrer, unsure: isLoad && !('serverTiming' in load) });
      if (isLoad) flush();
    }
    shown = location.pathname;
    referrer = url.href;
  }

  function start() {
    const moved = () => shown !== location.pathname && page();
    for (const name of /** @type {const} */ (['pushState', 'replaceState'])) {
      const original = history[name];
      history[name] = function (...args) {
        original.apply(this, args);
        moved();
      };
    }
    addEventListener('popstate', moved);
    addEventListener('pageshow', (event) => event.persisted && page());
    page();
  }

  window.stickle = { page, track: (name, properties) => add({ type: 'track', name, properties }), flush: () => flush() };

  addEventListener('pagehide', () => flush(true));
  addEventListener('visibilitychange', () => document.hidden && flush(true));
  // Before a form can sign someone else in.
  addEventListener('submit', () => flush(true), true);

  if (script.dataset.auto === 'false') return;
  if (document.prerendering) document.addEventListener('prerenderingchange', start);
  else start();
})();
