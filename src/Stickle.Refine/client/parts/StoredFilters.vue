<script setup lang="ts">
import { computed, nextTick, ref, useTemplateRef, watch } from 'vue';
import type { Refusal } from '../api.ts';
import { useContext } from '../context.ts';
import { criteriaOf, toBlueprint, toTree } from '../tree.ts';
import type { Blueprint, StoredFilter } from '../types.ts';
import Picker from './Picker.vue';

const props = defineProps<{ blueprint: () => Blueprint }>();
const emit = defineEmits<{ open: [blueprint: Blueprint]; stored: [stored: StoredFilter] }>();
const { say, api, root, configuration } = useContext();
const element = useTemplateRef('element');

const [list, last] = [ref<StoredFilter[]>([]), ref<StoredFilter>()];
const step = ref<'naming' | 'replacing' | 'deleting'>();
const [name, done, problem] = [ref(''), ref(''), ref('')];
let isBusy = false;

const optionOf = (stored: StoredFilter) => ({ id: stored.id, display: stored.name });
const canonical = (blueprint: Blueprint) => JSON.stringify(blueprint, (_, value) =>
  (value?.constructor === Object ? Object.entries(value).sort(([one], [other]) => one.localeCompare(other)) : value));
const forms = computed(() => list.value.map(stored =>
  canonical(toBlueprint(toTree(stored.blueprint, configuration.value), configuration.value))));

/** The stored filter that is on screen, however it got there. */
const shown = computed(() => {
  const form = canonical(props.blueprint());
  const same = list.value.filter((_, at) => forms.value[at] === form);
  return same.find(stored => stored.id === last.value?.id) ?? same[0];
});

async function go(to?: typeof step.value) {
  [step.value, done.value, problem.value] = [to, '', ''];
  if (to === 'naming') name.value = (shown.value ?? last.value)?.name ?? '';
  await nextTick();
  element.value?.querySelector<HTMLElement>('[data-first]')?.focus();
}

async function attempt(job: () => Promise<void>) {
  if (isBusy) return;
  isBusy = true;
  try {
    await job();
  } catch (error) {
    problem.value = (error as Refusal).message;
    if ((error as Refusal).status === 409) step.value = 'replacing';
  } finally {
    isBusy = false;
  }
}

async function finish(outcome: string) {
  list.value = await api.value.stored();
  await go();
  done.value = outcome;
}

const save = () => attempt(async () => {
  criteriaOf(root.value).forEach(criterion => (criterion.fresh = false));
  last.value = await api.value.store(name.value, props.blueprint(), step.value === 'replacing');
  emit('stored', last.value);
  await finish(say('saved', last.value.name));
});

const drop = (stored: StoredFilter) => attempt(async () => {
  await api.value.delete(stored.id);
  last.value = undefined;
  await finish(say('deleted', stored.name));
});

function open(id: string) {
  last.value = list.value.find(stored => stored.id === id)!;
  emit('open', last.value.blueprint);
}

watch(() => canonical(props.blueprint()), () => {
  [done.value, problem.value] = ['', ''];
  if (step.value === 'deleting' || root.value.children.length === 0) step.value = undefined;
  if (root.value.children.length === 0) last.value = undefined;
});
api.value.stored().then(stored => (list.value = stored), (error: Error) => (problem.value = error.message));
</script>

<template>
  <div ref="element" class="refine-stored" @keydown.esc="step && ($event.stopPropagation(), $event.preventDefault(), go())">
    <span class="refine-message" :class="problem ? 'refine-error' : 'refine-note'" aria-live="polite">{{ problem || done }}</span>
    <template v-if="step === 'deleting' && shown">
      <span>{{ say('confirmDelete', shown.name) }}</span>
      <button type="button" class="refine-button refine-danger" @click="drop(shown)">{{ say('delete') }}</button>
      <button type="button" class="refine-quiet" data-first @click="go()">{{ say('cancel') }}</button>
    </template>
    <template v-else-if="step">
      <input
        v-model="name"
        type="text"
        class="refine-control"
        autocomplete="off"
        data-first
        :aria-label="say('name')"
        :placeholder="say('name')"
        @input="(step = 'naming'), (problem = '')"
        @keydown.enter.prevent="$event.isComposing || $event.repeat || save()"
      >
      <button type="button" class="refine-button refine-primary" @click="save">
        {{ say(step === 'replacing' ? 'replace' : 'save') }}
      </button>
      <button type="button" class="refine-quiet" @click="go()">{{ say('cancel') }}</button>
    </template>
    <template v-else>
      <Picker
        v-if="list.length > 0"
        :label="say('stored')"
        :placeholder="say('stored')"
        :options="list.map(optionOf)"
        :chosen="shown ? [optionOf(shown)] : []"
        @pick="open($event.id)"
      />
      <button v-if="shown" type="button" class="refine-quiet" @click="go('deleting')">{{ say('delete') }}</button>
      <button type="button" class="refine-button" data-first :disabled="root.children.length === 0" @click="go('naming')">
        {{ say('saveAs') }}
      </button>
    </template>
  </div>
</template>
