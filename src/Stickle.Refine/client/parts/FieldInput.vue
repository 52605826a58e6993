<script setup lang="ts">
import { computed, useId } from 'vue';
import { useContext } from '../context.ts';
import { idsOf } from '../inputs.ts';
import type { Condition, Field } from '../types.ts';
import DateInput from './DateInput.vue';
import OptionInput from './OptionInput.vue';
import Picker from './Picker.vue';

const props = defineProps<{ field: Field; condition: Condition; value: unknown; describedBy?: string }>();
const emit = defineEmits<{ change: [value: unknown, typedIn?: string] }>();
const { say } = useContext();
const id = useId();

// These read as a sentence after their condition. Any other needs its label in sight.
const plain = ['clause', 'value', 'value1', 'value2', 'date1', 'date2', 'days', 'modifier', 'selected'];
const longestList = 15;

const isLabelled = computed(() => !plain.includes(props.field.name) && props.field.type !== 'boolean');
const isNumber = computed(() => props.field.type === 'number' || props.field.type === 'integer');
const text = computed(() => idsOf(props.value).join());
const choice = computed(() => props.field.choices?.find(candidate => candidate.id === text.value));
const choices = computed(() => [...props.field.required ? [] : [{ id: '', display: '—' }], ...props.field.choices ?? []]);
const aria = computed(() => ({
  'aria-label': props.field.label,
  'aria-invalid': props.describedBy ? true : undefined,
  'aria-describedby': props.describedBy,
}));

function type(event: Event) {
  const { value } = event.target as HTMLInputElement;
  // A number that JavaScript would round or rewrite goes as text, which the server reads exactly.
  emit('change', isNumber.value && String(Number(value)) === value ? Number(value) : value, id);
}
</script>

<template>
  <div class="refine-field">
    <span v-if="isLabelled" class="refine-label" aria-hidden="true">{{ field.label }}</span>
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
      <select v-bind="aria" class="refine-control" :value="text" @change="emit('change', ($event.target as HTMLSelectElement).value)">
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
