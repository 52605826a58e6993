<script setup lang="ts">
import { computed, nextTick, ref, useId, useTemplateRef } from 'vue';
import { useContext } from '../context.ts';
import type { Option } from '../types.ts';
import Icon from './Icon.vue';
import IconButton from './IconButton.vue';

const props = defineProps<{
  label?: string;
  options: Option[];
  chosen: Option[];
  multiple?: boolean;
  /** The options are already those for the text of the last `search`. */
  remote?: boolean;
  notice?: string;
  placeholder?: string;
  describedBy?: string;
}>();
const emit = defineEmits<{ pick: [option: Option]; search: [text: string] }>();
const { say } = useContext();
const [id, box, popup] = [useId(), useTemplateRef('box'), useTemplateRef('popup')];
const [isOpen, opensBack, active, typed] = [ref(false), ref(false), ref(0), ref<string>()];

const mostShown = 200;
const fold = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
const isChosen = (option: Option) => props.chosen.some(other => other.id === option.id);
const reveal = () => popup.value?.querySelector('.refine-active')?.scrollIntoView({ block: 'nearest' });

const matching = computed(() => {
  const words = props.remote ? [] : fold(typed.value ?? '').split(/\s+/);
  return props.options.filter(option => words.every(word => fold(`${option.display} ${option.group ?? ''}`).includes(word)));
});
const sections = computed(() => {
  const names = [...new Set(matching.value.map(option => option.group))].sort((one, other) => Number(!other) - Number(!one));
  const share = Math.ceil(mostShown / names.length);
  return names.map(name => ({ name, members: matching.value.filter(option => option.group === name).slice(0, share) }));
});
const listed = computed(() => sections.value.flatMap(section => section.members));
const hint = computed(() => props.notice
  || (listed.value.length === 0 ? say('nothingFound') : listed.value.length < matching.value.length ? say('keepTyping') : ''));

async function open(text?: string) {
  const wasOpen = isOpen.value;
  [isOpen.value, typed.value] = [true, text];
  if (props.remote) emit('search', text ?? '');
  active.value = Math.max(0, listed.value.findIndex(option => (text ? fold(option.display) === fold(text) : isChosen(option))));
  void nextTick(reveal);
  if (wasOpen) return;

  opensBack.value = false;
  await nextTick();
  const { left = 0, right = 0 } = popup.value?.getBoundingClientRect() ?? {};
  opensBack.value = left < 0 || right > document.documentElement.clientWidth;
}

function close() {
  [isOpen.value, typed.value] = [false, undefined];
  // So that the next key starts a new search, and does not add to the chosen option's name.
  void nextTick(() => box.value?.matches(':focus') && box.value.select());
}

function pick(option: Option) {
  emit('pick', option);
  if (!props.multiple) close();
  else if (typed.value) void open();
  box.value?.focus();
}

function click() {
  box.value?.focus();
  if (typed.value !== undefined) return;
  box.value?.select();
  if (isOpen.value) close();
  else void open();
}

function press(event: KeyboardEvent) {
  const [count, last] = [listed.value.length, props.chosen.at(-1)];
  const step = { ArrowDown: 1, ArrowUp: count - 1 }[event.key];
  if (event.isComposing) return;
  if (!isOpen.value && (step !== undefined || event.key === 'Enter')) void open();
  else if (step !== undefined) active.value = (active.value + step) % count || 0;
  else if (event.key === 'Enter') listed.value.slice(active.value, active.value + 1).forEach(pick);
  else if (event.key === 'Escape' && isOpen.value) close();
  else if (event.key === 'Backspace' && props.multiple && !typed.value && last) emit('pick', last);
  else return;

  event.preventDefault();
  event.stopPropagation();
  void nextTick(reveal);
}
</script>

<template>
  <div class="refine-picker">
    <div class="refine-control refine-select" :class="{ 'refine-invalid': describedBy }" @mousedown.self.prevent="click">
      <span v-for="option in multiple ? chosen : []" :key="option.id" class="refine-chip">
        {{ option.display }}
        <IconButton icon="cross" :label="say('removeItem', option.display)" @click="pick(option)" />
      </span>
      <input
        ref="box"
        type="text"
        role="combobox"
        autocomplete="off"
        spellcheck="false"
        aria-autocomplete="list"
        :aria-label="label"
        :aria-expanded="isOpen && listed.length > 0"
        :aria-controls="isOpen && listed.length > 0 ? id : undefined"
        :aria-activedescendant="isOpen && listed[active] ? `${id}-${active}` : undefined"
        :aria-invalid="describedBy ? true : undefined"
        :aria-describedby="describedBy"
        :placeholder="multiple && chosen.length > 0 ? undefined : placeholder ?? say('choose')"
        :value="typed ?? (multiple ? '' : chosen[0]?.display ?? '')"
        @input="open(($event.target as HTMLInputElement).value)"
        @focus="box?.select()"
        @blur="close"
        @click="click"
        @keydown="press"
      >
    </div>
    <div v-if="isOpen" ref="popup" class="refine-popup" :class="{ 'refine-back': opensBack }" @mousedown.prevent>
      <div v-if="listed.length > 0" :id="id" role="listbox" tabindex="-1" :aria-label="label" :aria-multiselectable="multiple">
        <div v-for="{ name, members } in sections" :key="name ?? ''" :role="name ? 'group' : 'none'" :aria-label="name">
          <div v-if="name" class="refine-heading" aria-hidden="true">{{ name }}</div>
          <div
            v-for="option in members"
            :id="`${id}-${listed.indexOf(option)}`"
            :key="option.id"
            role="option"
            :class="{ 'refine-active': option === listed[active] }"
            :aria-selected="isChosen(option)"
            @mousemove="active = listed.indexOf(option)"
            @click="pick(option)"
          >
            <div>
              <div>{{ option.display }}</div>
              <div v-if="option.description" class="refine-label">{{ option.description }}</div>
            </div>
            <Icon v-if="isChosen(option)" name="tick" />
          </div>
        </div>
      </div>
      <p class="refine-note" aria-live="polite">{{ hint }}</p>
    </div>
  </div>
</template>
