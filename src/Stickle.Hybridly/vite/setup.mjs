/* global document, location */
import { initializeHybridly as initialize, router } from '@hybridly/vue'
import { withLayout } from 'virtual:hybridly/layout'
import views from 'virtual:hybridly/views'
import 'virtual:hybridly/progress.css'

let root = ''

export const url = (path = '') => `${root}/${path.replace(/^\/+/, '')}`

export function initializeHybridly({ layout, plugins = [], progress, ...options } = {}) {
  root = document.getElementById(options.id ?? 'root')?.dataset.root ?? ''
  const loaders = { 'hybridly::blank': async () => [{ default: { render: () => null } }], ...views }
  const actions = { name: 'hybridly.action', uri: url('_hybridly/actions'), method: ['POST'] }

  return initialize({
    components: { views: Object.keys(loaders).map(identifier => ({ identifier, path: identifier })) },
    imported: Object.fromEntries(Object.entries(loaders).map(([name, load]) => [name, async () => withLayout(await load(), layout)])),
    ...options,
    routing: { url: location.origin, defaults: {}, ...options.routing, routes: { ...options.routing?.routes, [actions.name]: actions } },
    // The client's own styles for the bar are inline, which a content security policy forbids.
    progress: progress !== false && { includeCSS: false, ...progress },
    plugins: [adapter(), ...plugins],
  })
}

const isObject = value => value !== null && typeof value === 'object' && !Array.isArray(value)

const merge = (old, fresh) => isObject(old) && isObject(fresh)
  ? { ...old, ...Object.fromEntries(Object.entries(fresh).map(([name, value]) => [name, merge(old[name], value)])) }
  : fresh

/** Fills three gaps in version 0.7.19 of the client, through its own hooks. */
function adapter() {
  let deferred = []

  return {
    name: 'stickle:hybridly',

    // Going back relies on knowing the page, which a referrer policy may keep from the server.
    before(options) {
      options.headers = { ...options.headers, 'x-hybrid-referer': location.pathname + location.search }
    },

    navigating({ type, payload, preserveState, hasDialog }, context) {
      const view = payload?.view
      deferred = []
      if (type !== 'server' || !view) {
        return
      }

      if (!view.component) {
        // The client merges a response of properties alone into its history, but gives the view only the new ones.
        context.view.properties = { ...context.view.properties, errors: {}, flash: {} }
        view.properties = merge(context.view.properties, view.properties)
      } else if (view.component === context.view.component && (preserveState || hasDialog)) {
        // The client fetches deferred properties when a view mounts, and this one stays mounted.
        deferred = view.deferred
        view.deferred = []
      }
    },

    after() {
      const only = deferred
      deferred = []
      if (only.length > 0) {
        setTimeout(() => router.active() || router.reload({ only }))
      }
    },
  }
}
