import { readdirSync, readFileSync } from 'node:fs'
import { join, relative } from 'node:path'

const NOT_MARKUP = /<!--[\s\S]*?-->|<(script|style)[\s>][\s\S]*?<\/\1\s*>/g
const ROOT_TEMPLATE = /<template(\s[^>]*)?>/
const LAYOUT = /\slayout(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?(?=\s|$)/

/** Lists the views in the folders, each with its own file and those of the layouts that its template names. */
export function discover(folders) {
  const layouts = find(folders, '.layout.vue')
  return [...find(folders, '.view.vue')].map(([identifier, file]) => ({
    identifier,
    files: [file, ...layoutsOf(file).map((name) => {
      if (!layouts.has(name)) {
        throw new Error(`${file} names the layout "${name}", which does not exist. Layouts: ${[...layouts.keys()].join(', ') || 'none'}.`)
      }
      return layouts.get(name)
    })],
  }))
}

function layoutsOf(file) {
  const source = readFileSync(file, 'utf8').replace(NOT_MARKUP, '')
  const match = LAYOUT.exec(ROOT_TEMPLATE.exec(source)?.[1] ?? '')
  return match ? (match[1] || match[2] || match[3] || 'default').split(',').map(name => name.trim()) : []
}

/** users/index.view.vue is users.index, or billing::users.index in the folder of the namespace billing. */
function find(folders, suffix) {
  const found = new Map()
  for (const { name, path } of folders) {
    for (const file of walk(path, folders).filter(other => other.endsWith(suffix)).sort()) {
      const identifier = (name && `${name}::`) + relative(path, file).slice(0, -suffix.length).replace(/[\\/]/g, '.')
      if (found.has(identifier)) {
        throw new Error(`${found.get(identifier)} and ${file} are both "${identifier}". Rename one.`)
      }
      found.set(identifier, file.replaceAll('\\', '/'))
    }
  }
  return found
}

function walk(folder, folders) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name)
    if (entry.name.startsWith('.') || entry.name === 'node_modules' || folders.some(other => other.path === path)) {
      return []
    }
    return entry.isDirectory() ? walk(path, folders) : [path]
  })
}
