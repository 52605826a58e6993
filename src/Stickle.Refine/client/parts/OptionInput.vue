<script setup lang="ts">
import { computed, onUnmounted, ref, watch } from 'vue';
import { useContext } from '../context.ts';
import type { Condition, Option } from '../types.ts';
import Picker from './Picker.vue';

const props = defineProps<{ condition: Condition; ids: string[]; multiple: boolean; optional: boolean }>();
const emit = defineEmits<{ change: [ids: string[]] }>();
const { say, api, displays } = useContext();
const found = ref<Option[]>([]);
const notice = ref('');

const searchPause = 200;
const idsPerRequest = 40;
const keyOf = (id: string) => JSON.stringify([api.value.filter, props.condition.id, id]);
const displayOf = (id: string) => props.condition.options?.find(option => option.id === id)?.display ?? displays.get(keyOf(id));
const remember = (options: Option[]) => options.forEach(option => displays.set(keyOf(option.id), option.display));

const chosen = computed(() =>
  props.ids.slice(0, props.multiple ? undefined : 1).map(id => ({ id, display: displayOf(id) ?? id })));
const options = computed(() => [
  ...props.optional && !props.multiple && props.ids.length > 0 ? [{ id: '', display: '—' }] : [],
  ...props.condition.deferred ? found.value : props.condition.options ?? [],
]);

let work = new AbortController();
onUnmounted(() => work.abort());

async function search(text: string) {
  work.abort();
  const { signal } = (work = new AbortController());
  [found.value, notice.value] = [[], say('loading')];
  await new Promise(resolve => setTimeout(resolve, text ? searchPause : 0));
  try {
    const answer = await api.value.options(props.condition, [['search', text]], signal);
    remember(answer);
    if (!signal.aborted) [found.value, notice.value] = [answer, ''];
  } catch (error) {
    if (!signal.aborted) notice.value = (error as Error).message;
  }
}

function pick({ id }: Option) {
  if (!props.multiple) emit('change', id ? [id] : []);
  else emit('change', props.ids.includes(id) ? props.ids.filter(other => other !== id) : [...props.ids, id]);
}

watch(() => JSON.stringify(props.ids), () => {
  const unknown = props.condition.deferred ? props.ids.filter(id => displayOf(id) === undefined) : [];
  while (unknown.length > 0) {
    // Where this fails the id stands in for its display, and the criterion still works.
    api.value.options(props.condition, unknown.splice(0, idsPerRequest).map(id => ['find', id])).then(remember, () => {});
  }
}, { immediate: true });
</script>

<template>
  <Picker
    :options="options"
    :chosen="chosen"
    :multiple="multiple"
    :remote="condition.deferred"
    :notice="notice"
    :placeholder="optional ? say('optional') : undefined"
    @search="search"
    @pick="pick"
  />
</template>
