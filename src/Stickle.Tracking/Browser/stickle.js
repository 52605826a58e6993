// Stickle's browser script. It is served as written, and must stay under 3 KB gzipped.
(() => {
  'use strict';
  if (window.stickle) return;

  const script = document.currentScript;
  const endpoint = new URL('collect', script.src);
  const [load] = performance.getEntriesByType('navigation');
  const now = () => Date.now();
  const pathOf = (url) => new URL(url, location.href).pathname;

  let queue = [];
  let timer;
  let failures = 0;
  let shown;
  let referrer = document.referrer;

  // Pages that the server has counted, whether loaded whole or fetched by a router. Each excuses one view.
  const counted = new Map();
  const isCounted = (entry) => entry.transferSize !== 0 && entry.serverTiming?.some(({ name }) => name === 'stickle');
  new PerformanceObserver((list) => list.getEntries().filter(isCounted).forEach((entry) => {
    if (counted.size > 99) counted.delete(counted.keys().next().value);
    counted.set(pathOf(entry.name), now());
  })).observe({ type: 'resource' });

  function isNew({ type, url, at }) {
    if (type !== 'page' || !(Math.abs(counted.get(pathOf(url)) - at) < 5000)) return true;
    return !counted.delete(pathOf(url));
  }

  function schedule() {
    timer ??= setTimeout(flush, 2000 * 2 ** Math.min(failures, 5));
  }

  async function send(events, leaving) {
    const body = JSON.stringify({ leaving, sentAt: now(), events });
    const { status } = await fetch(endpoint, { method: 'POST', body, keepalive: true }).catch(() => ({ status: 503 }));
    if (status !== 429 && status < 500) {
      failures = 0;
    } else if (++failures < 10) {
      queue = [...events, ...queue].slice(0, 500);
      schedule();
    }
  }

  function flush(leaving) {
    clearTimeout(timer);
    timer = undefined;
    const batches = [];
    let size = Infinity;
    for (const event of queue.splice(0).filter(isNew)) {
      const { length } = JSON.stringify(event);
      if ((size += length) > 16000) {
        batches.push([]);
        size = length;
      }
      batches.at(-1).push(event);
    }
    return Promise.all(batches.map((events) => send(events, leaving === true)));
  }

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
      add({ type: 'page', url: url.pathname + url.search, referrer, unsure: isLoad && !load.serverTiming });
      if (isLoad) flush();
    }
    shown = location.pathname;
    referrer = url.href;
  }

  function start() {
    const moved = () => shown !== location.pathname && page();
    for (const name of ['pushState', 'replaceState']) {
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
