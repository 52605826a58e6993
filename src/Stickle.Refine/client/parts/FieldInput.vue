<script setup lang="ts">
import { computed, useId } from 'vue';
import { useContext } from '../context.ts';
import { idsOf } from '../inputs.ts';
import type { Condition, Field } from '../types.ts';
import DateInput from './DateInput.vue';
import OptionInput from './OptionInput.vue';
import Picker from './Picker.vue';

const props = defineProps<{ field: Field; condition: Condition; value: unknown; isLabelled: boolean; describedBy?: string }>();
const emit = defineEmits<{ change: [value: unknown, typedIn?: string] }>();
const { say } = useContext();
const id = useId();

const longestList = 15;

const isNumber = computed(() => props.field.type === 'number' || props.field.type === 'integer');
const text = computed(() => idsOf(props.value).join());
const choice = computed(() => props.field.choices?.find(candidate => candidate.id === text.value));
const choices = computed(() => [...props.field.required ? [] : [{ id: '', display: '—' }], ...props.field.choices ?? []]);
const aria = computed(() => ({
  'aria-label': props.field.label,
  'aria-invalid': props.describedBy ? true : undefined,
  'aria-describedby': props.describedBy,
}));

const select = (event: Event) => emit('change', (event.target as HTMLSelectElement).value);

function type(event: Event) {
  const { value } = event.target as HTMLInputElement;
  // A number that JavaScript would round or rewrite goes as text, which the server reads exactly.
  emit('change', isNumber.value && String(Number(value)) === value ? Number(value) : value, id);
}
</script>

<template>
  <div class="refine-field">
    <span v-if="isLabelled && field.type !== 'boolean'" class="refine-label" aria-hidden="true">{{ field.label }}</span>
    <OptionInput
      v-if="field.type === 'option' || field.type === 'options'"
      :condition="condition"
      :label="field.label"
      :ids="idsOf(value)"
      :multiple="field.type === 'options'"
      :optional="!field.required"
      :described-by="describedBy"
      @change="emit('change', $event)"
    />
    <Picker
      v-else-if="field.type === 'choice' && choices.length > longestList"
      :label="field.label"
      :options="choices"
      :chosen="text ? [choice ?? { id: text, display: text }] : []"
      :described-by="describedBy"
      @pick="emit('change', $event.id)"
    />
    <span v-else-if="field.type === 'choice'" class="refine-select">
      <select v-bind="aria" class="refine-control" :value="text" @change="select">
        <option v-if="!choice && (text || field.required)" :value="text" disabled>{{ text || say('choose') }}</option>
        <option v-for="option in choices" :key="option.id" :value="option.id">{{ option.display }}</option>
      </select>
    </span>
    <label v-else-if="field.type === 'boolean'" class="refine-check">
      <input v-bind="aria" type="checkbox" :checked="text === 'true'" @change="emit('change', text !== 'true')">
      {{ field.label }}
    </label>
    <DateInput v-else-if="field.type === 'date'" v-bind="aria" :value="text" @change="emit('change', $event, id)" />
    <input
      v-else
      v-bind="aria"
      class="refine-control"
      autocomplete="off"
      :type="isNumber ? 'number' : 'text'"
      :step="field.type === 'number' ? 'any' : undefined"
      :min="field.min"
      :max="field.max"
      :placeholder="!field.required ? say('optional') : isLabelled ? undefined : field.label"
      :value="text"
      @input="type"
    >
  </div>
</template>
