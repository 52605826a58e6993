import { router } from '@hybridly/vue'
import { url } from 'virtual:hybridly/setup'

export { url }

type Query = Record<string, string | number | null | undefined>

/** An address with these parameters set, or removed where they are empty. */
export function withQuery(address: string, query: Query) {
  const target = new URL(address, location.origin)
  for (const [name, value] of Object.entries(query)) {
    if (value === null || value === undefined || value === '') {
      target.searchParams.delete(name)
    } else {
      target.searchParams.set(name, String(value))
    }
  }
  return target.pathname + target.search
}

/** Shows the current page with other parameters, and keeps its place and what has been typed. */
export const refine = (query: Query, options: { only?: string[], replace?: boolean } = {}) =>
  router.get(withQuery(location.href, query), { preserveState: true, preserveScroll: true, ...options })

export const explorerUrl = (model: string) => url(encodeURIComponent(model))

export const segmentsUrl = (model: string) => `${explorerUrl(model)}/segments`

// Servers and proxies rewrite or refuse these in a path.
const unsafeInPath = /[/\\%?#+]|^\.|\.$|^\s|\s$/

export const segmentUrl = (model: string, name: string, rest = '') => unsafeInPath.test(name) || name === '-'
  ? withQuery(`${segmentsUrl(model)}/-${rest}`, { segment: name })
  : `${segmentsUrl(model)}/${encodeURIComponent(name)}${rest}`

export const profileUrl = (model: string, key: string) => /^[\da-f-]+$/i.test(key)
  ? `${explorerUrl(model)}/${key}`
  : withQuery(`${explorerUrl(model)}/profile`, { key })
