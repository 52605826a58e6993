<script setup lang="ts">
import { ref } from 'vue'
import type { Blueprint, Stabilized } from '../../../Stickle.Refine/client/types'
import FilterEditor from '../explorer/FilterEditor.vue'
import { segmentUrl } from '../shell/links'
import Field from '../ui/Field.vue'
import Modal from '../ui/Modal.vue'
import { useChange } from './change'
import type { Segment } from './segment'

export interface Definition {
  words: string
  json: string | null
  /** Null unless it was made in the builder. */
  origin: { filter: string, blueprint: Blueprint } | null
}

const props = defineProps<{ segment: Segment, definition: Definition }>()
const emit = defineEmits<{ close: [] }>()

const description = ref(props.segment.description ?? '')
const json = ref(props.definition.json ?? '')
const built = ref<string | null>()
const change = useChange(() => emit('close'))

function save() {
  if (props.definition.origin && !built.value) {
    change.errors = { form: 'Finish the filter first.' }
    return
  }

  const definition = props.definition.origin ? { filter: built.value } : { json: json.value }
  void change.send('PUT', segmentUrl(props.segment.model, props.segment.name), { description: description.value, ...definition })
}
</script>

<template>
  <Modal
    :title="`Edit ${segment.title}`" description="Its members change at once, and its history stays." action="Save" wide
    :busy="change.busy" :error="change.errors.form" @submit="save" @close="emit('close')"
  >
    <Field v-slot="field" label="Description (optional)">
      <input v-bind="field" v-model="description" class="input" maxlength="500">
    </Field>
    <FilterEditor
      v-if="definition.origin" :filter="definition.origin.filter" :blueprint="definition.origin.blueprint"
      @filter-unstable="built = undefined" @filter-stabilized="built = ($event as Stabilized).stableId"
    />
    <Field v-else v-slot="field" label="Filter" hint="It was saved as JSON, which can say more than the builder.">
      <textarea v-bind="field" v-model="json" class="input" rows="8" required spellcheck="false" />
    </Field>
  </Modal>
</template>

<style scoped>
textarea { font-family: ui-monospace, monospace; resize: vertical; }
</style>
