import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { discover } from './discover.mjs'

const VIEWS = 'virtual:hybridly/views'

// As virtual modules, these find the app's node_modules wherever this folder is.
const RUNTIME = new Map([
  ['virtual:hybridly/setup', 'setup.mjs'],
  ['virtual:hybridly/layout', 'layout.mjs'],
  ['virtual:hybridly/progress.css', 'progress.css'],
])

/** Finds views and layouts, and builds what HybridlyOptions.Assets expects. */
export default function hybridly({ entry = 'main.ts', views = '.', namespaces = {} } = {}) {
  let folders
  let served

  return {
    name: 'stickle:hybridly',

    config: config => ({
      // Files find each other by relative address, so the server can put them under any prefix.
      base: config.base ?? './',
      build: {
        manifest: 'manifest.json',
        // A content security policy of 'self' forbids data: addresses.
        assetsInlineLimit: config.build?.assetsInlineLimit ?? 0,
        rollupOptions: config.build?.rollupOptions?.input ? {} : { input: resolve(config.root ?? '.', entry) },
      },
      optimizeDeps: { include: ['@hybridly/vue'] },
    }),

    configResolved({ root }) {
      folders = Object.entries({ '': views, ...namespaces }).map(([name, folder]) => ({ name, path: resolve(root, folder) }))
    },

    resolveId: id => (id === VIEWS || RUNTIME.has(id) ? `\0${id}` : undefined),

    load(id) {
      if (id === `\0${VIEWS}`) {
        return (served = viewsModule(folders))
      }
      const file = RUNTIME.get(id.slice(1))
      return file && readFileSync(new URL(file, import.meta.url), 'utf8')
    },

    configureServer(server) {
      server.watcher.add(folders.map(folder => folder.path))
      server.watcher.on('all', (_, file) => {
        const module = server.moduleGraph.getModuleById(`\0${VIEWS}`)
        if (module && /\.(view|layout)\.vue$/.test(file) && !isCurrent(served, folders)) {
          server.moduleGraph.invalidateModule(module)
          server.ws.send({ type: 'full-reload' })
        }
      })
    },
  }
}

function isCurrent(served, folders) {
  try {
    return served === viewsModule(folders)
  } catch {
    // Loading the module again shows the error in the browser.
    return false
  }
}

/** Maps each identifier to a function that loads the view and then its layouts, outermost first. */
function viewsModule(folders) {
  const lines = discover(folders).map(({ identifier, files }) =>
    `  ${JSON.stringify(identifier)}: () => Promise.all([${files.map(file => `import(${JSON.stringify(file)})`).join(', ')}]),`)
  return `export default {\n${lines.join('\n')}\n}\n`
}
