/** Asks the server for the page at the current address, and takes from it the content of the elements that show results. */
export async function showResults(selector: string, signal: AbortSignal) {
  const targets = [...document.querySelectorAll(selector)];
  targets.forEach(target => target.setAttribute('aria-busy', 'true'));
  const html = await fetch(location.href, { signal, headers: { Accept: 'text/html' } })
    .then(response => response.text())
    .catch(() => '');
  if (signal.aborted) return;

  // Rows of the old filter must not pass for those of the new. Loading the page shows the user what went wrong.
  const sources = new DOMParser().parseFromString(html, 'text/html').querySelectorAll(selector);
  if (sources.length !== targets.length) return location.reload();

  targets.forEach((target, at) => {
    target.replaceChildren(...sources[at]!.childNodes);
    target.removeAttribute('aria-busy');
  });
}
