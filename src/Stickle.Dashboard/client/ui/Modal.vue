<script setup lang="ts">
import { DialogClose, DialogContent, DialogDescription, DialogOverlay, DialogPortal, DialogRoot, DialogTitle } from 'reka-ui'
import Icon from './Icon.vue'

/** A form in a dialog, which is open for as long as it is rendered. */
defineProps<{ title: string, description: string, action: string, busy?: boolean, danger?: boolean, wide?: boolean, error?: string }>()
const emit = defineEmits<{ submit: [], close: [] }>()

// Escape in a field with an open list closes that list alone.
const keepOpen = (event: KeyboardEvent) => (event.target as Element).matches('[role=combobox]') && event.preventDefault()
</script>

<template>
  <DialogRoot open @update:open="emit('close')">
    <DialogPortal>
      <DialogOverlay class="modal-overlay">
        <DialogContent class="modal" :class="{ wide }" @interact-outside.prevent @escape-key-down="keepOpen">
          <form class="stack" @submit.prevent="busy || emit('submit')">
            <div>
              <DialogTitle class="modal-title wrap">{{ title }}</DialogTitle>
              <DialogDescription class="muted wrap">{{ description }}</DialogDescription>
            </div>
            <slot />
            <p v-if="error" class="alert" role="alert">{{ error }}</p>
            <div class="row end">
              <DialogClose class="button">Cancel</DialogClose>
              <button class="button" :class="danger ? 'danger' : 'primary'" :aria-busy="busy">{{ busy ? 'Working…' : action }}</button>
            </div>
          </form>
          <DialogClose class="button quiet modal-close" aria-label="Close"><Icon name="close" /></DialogClose>
        </DialogContent>
      </DialogOverlay>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
.modal-overlay { position: fixed; z-index: 40; inset: 0; padding: min(12vh, 6rem) .75rem 1rem; overflow-y: auto; background: #0a0c1299; }
.modal {
  position: relative; max-width: 28rem; margin: 0 auto; padding: 1.25rem; border: 1px solid var(--border); border-radius: 12px;
  outline: none; background: var(--surface); box-shadow: var(--shadow);
}
.modal.wide { max-width: 56rem; }
.modal-title { padding-right: 2rem; font-size: 1.0625rem; }
.modal-close { position: absolute; top: .75rem; right: .75rem; }
</style>
