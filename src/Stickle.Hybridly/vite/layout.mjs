/** Gives a view the layouts that its template names, or else its own, or else the app's default. */
export function withLayout([{ default: view }, ...named], fallback) {
  if (named.length > 0 || view.layout === undefined) {
    const isGetter = typeof fallback === 'function' && fallback.length === 0
    const value = named.length > 0 ? named.map(module => module.default) : isGetter ? fallback() : fallback
    // Hot reloading removes the enumerable options that the file itself does not define.
    Object.defineProperty(view, 'layout', { value, configurable: true, writable: true })
  }
  return view
}
