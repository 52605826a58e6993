<script setup lang="ts">
import { reactive, shallowRef } from 'vue'
import { segmentsUrl } from '../shell/links'
import { nounFor } from '../shell/shell'
import Field from '../ui/Field.vue'
import Modal from '../ui/Modal.vue'
import { useChange } from './change'

/** With no `segment`, it makes a new one. */
const props = defineProps<{ model: string, segment?: string }>()
const emit = defineEmits<{ close: [] }>()

const fields = reactive({ name: props.segment ?? '', column: '', mode: props.segment ? 'append' : 'create' })
const file = shallowRef<File>()
const change = useChange(() => emit('close'))

const upload = () => change.send('POST', `${segmentsUrl(props.model)}/-/upload`, { ...fields, file: file.value })
</script>

<template>
  <Modal
    :title="segment ? 'Upload members' : 'Upload a list'" action="Upload" :busy="change.busy" :error="change.errors.form"
    :description="`A static segment holds the ${nounFor(model)} whose keys you give it.`" @submit="upload" @close="emit('close')"
  >
    <Field v-if="!segment" v-slot="field" label="Name" :error="change.errors.name">
      <input v-bind="field" v-model="fields.name" class="input" required>
    </Field>
    <Field v-slot="field" label="File" hint="CSV, or one key on each line." :error="change.errors.file">
      <input v-bind="field" class="input" type="file" required @change="file = ($event.target as HTMLInputElement).files?.[0]">
    </Field>
    <Field v-slot="field" label="Column of keys (optional)" hint="Its header or its position. One such as key or id is found by itself.">
      <input v-bind="field" v-model="fields.column" class="input">
    </Field>
    <div v-if="segment" role="radiogroup" aria-label="Present members">
      <label class="row"><input v-model="fields.mode" type="radio" name="mode" value="append">Add to the present members</label>
      <label class="row"><input v-model="fields.mode" type="radio" name="mode" value="replace">Replace them</label>
    </div>
  </Modal>
</template>

<style scoped>
label { min-height: 1.75rem; }
</style>
