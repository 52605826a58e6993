<script setup lang="ts">
import { computed, nextTick, provide, reactive, useTemplateRef } from 'vue';
import { Api, type HeaderSource } from './api.ts';
import { contextKey } from './context.ts';
import CriteriaGroup from './parts/CriteriaGroup.vue';
import StoredFilters from './parts/StoredFilters.vue';
import { useSession, type Emit } from './session.ts';
import type { Criterion } from './tree.ts';
import type { Blueprint, DatePicker, Events } from './types.ts';
import { speaker, type Words } from './words.ts';

const props = defineProps<{
  /** Where Refine's routes are mapped, with the path base. */
  endpoint: string;
  /** The name that the filter is registered under. */
  filter: string;
  /** The state to show. The builder follows changes to it. */
  stableId?: string | null;
  /** The state to show where there is no stable id. */
  blueprint?: Blueprint | null;
  hideCount?: boolean;
  hideStored?: boolean;
  datePicker?: DatePicker;
  words?: Partial<Words>;
  headers?: HeaderSource;
}>();
const emit = defineEmits<Events>();

const say = speaker(() => props.words);
const api = computed(() => new Api(props.endpoint, props.filter, say, () => props.headers?.() ?? {}));
const { configuration, root, verdict, blueprint: current, changed, replace, open, retry } = useSession(api, props, emit as Emit);
const element = useTemplateRef('element');

const status = computed(() => {
  if (verdict.count !== undefined) {
    return say(verdict.count === 1 ? 'oneMatch' : 'matches', verdict.count.toLocaleString());
  }

  return verdict.state === 'invalid' && root.value.children.length > 0 ? say('unfinished') : '';
});

async function focus(criterion?: Criterion) {
  await nextTick();
  element.value?.querySelector<HTMLElement>(criterion ? `[data-criterion="${criterion.key}"] input` : '.refine-add')?.focus();
}

function clear() {
  replace([]);
  void focus();
}

provide(contextKey, {
  say,
  api,
  configuration: computed(() => configuration.value!),
  root,
  datePicker: computed(() => props.datePicker),
  displays: reactive(new Map<string, string>()),
  changed,
  focus,
});
defineExpose({ reset: open });
</script>

<template>
  <div ref="element" class="refine" role="group" :aria-label="say('builder')" :data-state="verdict.state">
    <CriteriaGroup v-if="configuration" :key="root.key" :group="root" :level="0" />
    <p v-else-if="!verdict.problem" class="refine-note refine-loading">{{ say('loading') }}</p>
    <p v-if="verdict.problem" class="refine-problem" role="alert">
      {{ verdict.problem }}
      <button v-if="verdict.state === 'failed'" type="button" class="refine-button" @click="retry">{{ say('retry') }}</button>
    </p>
    <div v-if="configuration" class="refine-footer">
      <p class="refine-count" :class="{ 'refine-note': verdict.counting || verdict.count === undefined }" role="status">
        {{ status }}
      </p>
      <button v-if="root.children.length > 0 || verdict.state === 'invalid'" type="button" class="refine-quiet" @click="clear">
        {{ say('clear') }}
      </button>
      <StoredFilters
        v-if="!hideStored"
        :blueprint="current"
        @open="replace"
        @stored="emit('filter-stored', { storedFilterId: $event.id, name: $event.name })"
      />
    </div>
  </div>
</template>

<style src="./styles/layout.css"></style>
<style src="./styles/controls.css"></style>
