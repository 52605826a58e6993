import { router } from '@hybridly/vue'
import type { HybridRequestOptions } from '@hybridly/core'
import { reactive } from 'vue'
import { failure } from '../shell/requests'

/** A request that changes something, from a dialog. An error belongs to a field, or to the `form` as a whole. */
export function useChange(done: () => void = () => {}) {
  const change = reactive({
    busy: false,
    errors: {} as Record<string, string | undefined>,
    async send(method: 'POST' | 'PUT' | 'DELETE', url: string, data: HybridRequestOptions['data'] = {}) {
      Object.assign(change, { busy: true, errors: {} })
      await router.navigate({
        method,
        url,
        data,
        preserveState: true,
        preserveScroll: ({ payload }) => payload?.url === location.href,
        hooks: { error: errors => change.errors = errors as Record<string, string>, success: () => done() },
      })
      change.busy = false

      // A dialog hides the shell's own message from the keyboard and from screen readers.
      if (failure.value && document.querySelector('.modal')) {
        change.errors = { form: failure.value.message }
        failure.value = undefined
      }
    },
  })
  return change
}
