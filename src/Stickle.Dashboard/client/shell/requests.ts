import type { Plugin } from '@hybridly/core'
import { ref } from 'vue'

/** Whether a page, or a part of one, is on its way. */
export const loading = ref(false)

/** Why the last request failed, until the next one starts. */
export const failure = ref<{ message: string, retry?: string }>()

let underway = 0

function reasonOf(status: number, body: unknown) {
  const problem = (typeof body === 'object' ? body : null) as { detail?: string, title?: string } | null
  return problem?.detail ?? (status === 401 || status === 403
    ? 'You are not allowed to do that. If you have been signed out, load the page again.'
    : `The server answered with status ${status}. Its log has the cause.`)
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
      message: 'The server could not be reached.',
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
