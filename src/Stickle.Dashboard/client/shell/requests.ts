import type { Plugin } from '@hybridly/core'
import { ref } from 'vue'

/** Whether a page, or a part of one, is on its way. */
export const loading = ref(false)

/** Why the last request failed, until the next one starts. */
export const failure = ref<{ message: string, retry?: string }>()

/** What the last change did, for as long as it takes to read. */
export const message = ref<string>()

const unreachable = 'The server could not be reached.'
let underway = 0
let fading: ReturnType<typeof setTimeout> | undefined

export function tell(text: string) {
  message.value = text
  clearTimeout(fading)
  fading = setTimeout(() => message.value = undefined, 4000 + 50 * text.length)
}

function reasonOf(status: number, body: unknown) {
  const problem = (typeof body === 'object' ? body : null) as { detail?: string, title?: string } | null
  return problem?.detail ?? (status === 401 || status === 403
    ? 'You are not allowed to do that. If you have been signed out, load the page again.'
    : `The server answered with status ${status}. Its log has the cause.`)
}

/** A change that answers with lines of JSON as it goes, which the router cannot show. It gives the last one. */
export async function postForLines<Line>(address: string, heard: (line: Line) => void, signal: AbortSignal) {
  const lost = (): never => { throw new Error(unreachable) }
  const token = decodeURIComponent(/(?:^|; )XSRF-TOKEN=([^;]*)/.exec(document.cookie)?.[1] ?? '')
  const response = await fetch(address, { method: 'POST', headers: { 'X-XSRF-TOKEN': token }, redirect: 'manual', signal }).catch(lost)
  if (!response.ok) {
    // A redirect, which has no status here, is to the app's sign-in.
    throw new Error(reasonOf(response.status || 401, await response.json().catch(() => null)))
  }

  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader()
  let last: Line | undefined
  for (let rest = '', part; !(part = await reader.read().catch(lost)).done;) {
    const lines = (rest + part.value).split('\n')
    rest = lines.pop()!
    lines.forEach(line => heard(last = JSON.parse(line) as Line))
  }
  return last
}

/** Turns the state of requests into what the shell shows. */
export const requests: Plugin = {
  name: 'stickle:requests',
  before() {
    underway++
  },
  start({ pendingNavigation }) {
    loading.value = pendingNavigation?.options.progress !== false
    failure.value = undefined
  },
  data({ status, headers, data }, { pendingNavigation: pending }) {
    if (status >= 400 && !headers['x-hybrid'] && !headers['x-hybrid-external']) {
      failure.value = { message: reasonOf(status, data), retry: pending?.options.method === 'GET' ? pending.url.href : undefined }
      return false
    }
  },
  exception(_, { pendingNavigation: pending }) {
    failure.value = {
      message: unreachable,
      retry: pending?.options.method === 'GET' ? pending.url.href : undefined,
    }
  },
  after() {
    // A request that is overtaken ends after the next has begun.
    if (--underway === 0) {
      loading.value = false
    }
  },
}
