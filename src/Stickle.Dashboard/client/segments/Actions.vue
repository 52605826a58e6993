<script setup lang="ts">
import { computed, ref } from 'vue'
import { segmentUrl } from '../shell/links'
import { shell } from '../shell/shell'
import Field from '../ui/Field.vue'
import Icon from '../ui/Icon.vue'
import Menu from '../ui/Menu.vue'
import Modal from '../ui/Modal.vue'
import { useChange } from './change'
import EditDialog, { type Definition } from './EditDialog.vue'
import type { Segment } from './segment'
import UploadDialog from './UploadDialog.vue'

const props = defineProps<{ segment: Segment, definition: Definition, canBackfill: boolean }>()
const emit = defineEmits<{ backfill: [] }>()

const dialog = ref<'edit' | 'upload' | 'copy' | 'delete'>()
const copyName = ref('')
const close = () => dialog.value = undefined
const change = useChange(close)
const at = (rest = '') => segmentUrl(props.segment.model, props.segment.name, rest)

const items = computed(() => {
  const { kind, isArchived } = props.segment
  const item = (label: string, opens: typeof dialog.value) => ({ label, danger: opens === 'delete', choose: () => open(opens) })
  return [
    ...kind === 'saved' ? [item('Edit…', 'edit')] : [],
    ...kind === 'static' ? [item('Upload members…', 'upload')] : [],
    ...props.canBackfill ? [{ label: 'Backfill history…', choose: () => emit('backfill') }] : [],
    ...kind !== 'class' ? [item('Copy…', 'copy')] : [],
    ...kind !== 'class' || isArchived ? [item('Delete…', 'delete')] : [],
  ]
})

function open(which: typeof dialog.value) {
  change.errors = {}
  copyName.value = `${props.segment.title} copy`
  dialog.value = which
}
</script>

<template>
  <a class="button" :href="at('/members.csv')" download><Icon name="download" /><span class="unseen">Download </span>CSV</a>
  <template v-if="shell.canChange">
    <button
      v-if="!segment.isArchived" class="button" title="Work out its members again" :aria-busy="change.busy"
      @click="change.busy || change.send('POST', at('/export'))"
    >
      <Icon name="refresh" />{{ change.busy && !dialog ? 'Exporting…' : 'Export now' }}
    </button>
    <Menu v-if="items.length > 0" :items="items" aria-label="More actions"><Icon name="more" /></Menu>
  </template>

  <EditDialog v-if="dialog === 'edit'" :segment="segment" :definition="definition" @close="close" />
  <UploadDialog v-if="dialog === 'upload'" :model="segment.model" :segment="segment.name" @close="close" />
  <Modal
    v-if="dialog === 'copy'" title="Copy the segment" description="The copy starts a history of its own." action="Copy"
    :busy="change.busy" :error="change.errors.form" @submit="change.send('POST', at('/copy'), { name: copyName })" @close="close"
  >
    <Field v-slot="field" label="Name" :error="change.errors.name">
      <input v-bind="field" v-model="copyName" class="input" required>
    </Field>
  </Modal>
  <Modal
    v-if="dialog === 'delete'" :title="`Delete ${segment.title}?`" action="Delete" danger
    description="Its history and statistics go with it, and cannot be brought back. Its members keep their own data."
    :busy="change.busy" :error="change.errors.form" @submit="change.send('DELETE', at())" @close="close"
  />
</template>
