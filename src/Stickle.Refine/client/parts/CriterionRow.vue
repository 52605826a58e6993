<script setup lang="ts">
import { computed, nextTick, onMounted, onUnmounted, useId, useTemplateRef } from 'vue';
import { useContext } from '../context.ts';
import { fillIn, isBlank, refinementOf, valueAt } from '../inputs.ts';
import { amend, conditionOf, criteriaOf, remove, type Criterion } from '../tree.ts';
import type { Condition, Input } from '../types.ts';
import ConditionInputs from './ConditionInputs.vue';
import Icon from './Icon.vue';
import IconButton from './IconButton.vue';
import Picker from './Picker.vue';

const props = defineProps<{ criterion: Criterion; canGroup: boolean }>();
defineEmits<{ group: [] }>();
const { say, configuration, root, changed, focus } = useContext();
const [element, errorsId] = [useTemplateRef('element'), useId()];

const condition = computed(() => conditionOf(configuration.value, props.criterion.conditionId));
const choices = computed(() => configuration.value.conditions.map(({ id, display, meta }) => ({ ...meta, id, display })));
const position = computed(() => criteriaOf(root.value).findIndex(other => other.key === props.criterion.key));
const refinements = (used: boolean) =>
  condition.value?.refinements.filter(refinement => Boolean(refinementOf(props.criterion.input, refinement)) === used) ?? [];
const offered = computed(() =>
  refinements(false).filter((refinement, _, unused) => !unused.some(first => refinement.id === `second_${first.id}`)));
const errors = computed(() => props.criterion.errors.filter(({ field }) =>
  !props.criterion.fresh || !field || field === 'input' || !isBlank(valueAt(props.criterion.input, field))));
const faultsUnder = (prefix: string) =>
  errors.value.flatMap(({ field }) => (field?.startsWith(prefix) ? [field.slice(prefix.length)] : []));

function choose(id: string) {
  if (id !== props.criterion.conditionId) setInput(fillIn(conditionOf(configuration.value, id)!), undefined, id);
}

function setInput(input: Input, typedIn?: string, conditionId = props.criterion.conditionId) {
  // An error that was held back would otherwise flash up beside the first character that mends it.
  amend(props.criterion, typedIn ? { input, errors: errors.value } : { input, conditionId, errors: [], fresh: true });
  changed(typedIn);
}

const refine = (by: Condition, input?: Input, typedIn?: string) =>
  setInput({ ...props.criterion.input, [by.id]: input }, typedIn);

async function toggle(refinement: Condition, input?: Input) {
  refine(refinement, input);
  await nextTick();
  const part = element.value?.querySelector<HTMLElement>(`[data-refinement="${refinement.id}"]`);
  (part?.querySelector<HTMLElement>('select, input') ?? part)?.focus();
}

function drop() {
  const at = position.value;
  remove(root.value, props.criterion);
  changed();
  focus(criteriaOf(root.value)[Math.max(0, at - 1)]);
}

// Not on blur: a message that appeared between press and release would move the button from under the pointer.
function settle() {
  if (props.criterion.fresh && !element.value?.matches(':focus-within')) amend(props.criterion, { fresh: false });
}

onMounted(() => ['click', 'keyup'].forEach(type => document.addEventListener(type, settle, true)));
onUnmounted(() => ['click', 'keyup'].forEach(type => document.removeEventListener(type, settle, true)));
</script>

<template>
  <div
    ref="element"
    class="refine-criterion"
    role="group"
    :aria-label="say('criterion', position + 1)"
    :data-criterion="criterion.key"
  >
    <div class="refine-body">
      <div class="refine-inputs">
        <Picker
          class="refine-condition"
          :label="say('condition')"
          :options="choices"
          :chosen="[{ id: criterion.conditionId, display: condition?.display ?? criterion.conditionId }]"
          :described-by="condition ? undefined : errorsId"
          @pick="choose($event.id)"
        />
        <ConditionInputs
          v-if="condition"
          :key="condition.id"
          :condition="condition"
          :input="criterion.input"
          :faults="faultsUnder('')"
          :errors-id="errorsId"
          @change="setInput"
        />
        <button
          v-for="refinement in offered"
          :key="refinement.id"
          type="button"
          class="refine-quiet"
          :data-refinement="refinement.id"
          :aria-label="say('refine', refinement.display)"
          @click="toggle(refinement, fillIn(refinement))"
        >
          <Icon name="plus" />{{ refinement.display }}
        </button>
      </div>
      <div
        v-for="refinement in refinements(true)"
        :key="refinement.id"
        class="refine-inputs refine-refinement"
        role="group"
        :aria-label="refinement.display"
        :data-refinement="refinement.id"
      >
        <span class="refine-note refine-joint">{{ refinement.display }}</span>
        <ConditionInputs
          :condition="refinement"
          :input="refinementOf(criterion.input, refinement)!"
          :faults="faultsUnder(`${refinement.id}.`)"
          :errors-id="errorsId"
          @change="(input, typedIn) => refine(refinement, input, typedIn)"
        />
        <IconButton icon="cross" :label="say('removeItem', refinement.display)" @click="toggle(refinement)" />
      </div>
      <div :id="errorsId" aria-live="polite">
        <p v-for="(error, at) in errors" :key="at" class="refine-error">{{ error.message }}</p>
      </div>
    </div>
    <div class="refine-tools">
      <IconButton v-if="canGroup" icon="brackets" :label="say('group')" @click="$emit('group')" />
      <IconButton icon="cross" :label="say('remove')" @click="drop" />
    </div>
  </div>
</template>
