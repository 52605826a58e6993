<script setup lang="ts">
import { computed } from 'vue';
import { useContext } from '../context.ts';
import { askedFields, fillIn } from '../inputs.ts';
import type { Condition, Field, Input } from '../types.ts';
import FieldInput from './FieldInput.vue';

const props = defineProps<{ condition: Condition; input: Input; faults: string[]; errorsId: string }>();
const emit = defineEmits<{ change: [input: Input, typedIn?: string] }>();
const { say } = useContext();

const fields = computed(() => {
  const { inputs, clauses } = props.condition;
  const asked = askedFields(props.condition, props.input);
  const clause: Field = { name: 'clause', type: 'choice', label: say('clause'), required: true, choices: clauses };
  return [
    ...asked.filter(field => inputs.includes(field)),
    ...clauses.length > 0 ? [clause] : [],
    ...asked.filter(field => !inputs.includes(field)),
  ];
});

// The standard inputs read as a sentence after their condition. Among others, each needs its label in sight.
const standard = ['clause', 'value', 'value1', 'value2', 'date1', 'date2', 'days', 'modifier', 'selected'];
const isSentence = computed(() => fields.value.every(field => standard.includes(field.name)));

const set = (name: string, value: unknown, typedIn?: string) =>
  emit('change', fillIn(props.condition, { ...props.input, [name]: value }), typedIn);
</script>

<template>
  <template v-for="field in fields" :key="`${field.name} ${field.type}`">
    <span v-if="isSentence && field.name.endsWith('2')" class="refine-note refine-joint">{{ say('and') }}</span>
    <FieldInput
      :field="field"
      :condition="condition"
      :value="input[field.name]"
      :is-labelled="!isSentence && field.name !== 'clause'"
      :described-by="faults.includes(field.name) ? errorsId : undefined"
      @change="(value, typedIn) => set(field.name, value, typedIn)"
    />
  </template>
</template>
