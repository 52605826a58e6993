<script setup lang="ts">
import { computed } from 'vue';
import { useContext } from '../context.ts';
import { append, conditionOf, criteriaOf, heightOf, isGroup, newCriterion, newGroup, opposite, type Group } from '../tree.ts';
import type { Word } from '../types.ts';
import CriterionRow from './CriterionRow.vue';
import Icon from './Icon.vue';

const props = defineProps<{ group: Group; level: number }>();
const { say, configuration, root, changed, focus } = useContext();

const first = computed(() => conditionOf(configuration.value, configuration.value.default_condition_id));
const isFull = computed(() => criteriaOf(root.value).length >= configuration.value.limits.criteria);
const fits = (height: number) => !isFull.value && props.level + height <= configuration.value.limits.depth;
const canAdd = (word: Word) => fits(word === props.group.word ? 0 : heightOf(props.group));

function edit(change: (group: Group) => void) {
  change(props.group);
  changed();
}

function add(word: Word, besideChild?: number) {
  const criterion = newCriterion(first.value!);
  edit((group) => {
    if (besideChild === undefined) append(group, word, criterion);
    else group.children[besideChild] = newGroup(word, [group.children[besideChild]!, criterion]);
  });
  focus(criterion);
}
</script>

<template>
  <div
    class="refine-group"
    :class="{ 'refine-nested': level > 0 }"
    :role="group.children.length > 1 ? 'group' : undefined"
    :aria-label="group.children.length > 1 ? say(group.word === 'and' ? 'allOf' : 'anyOf') : undefined"
  >
    <div v-for="(child, at) in group.children" :key="child.key" class="refine-line">
      <span v-if="at === 0" class="refine-lead refine-note">{{ isGroup(child) ? '' : say('where') }}</span>
      <button
        v-else
        type="button"
        class="refine-lead refine-word"
        :aria-label="say('switchTo', say(group.word), say(opposite(group.word)))"
        :title="say('switchTo', say(group.word), say(opposite(group.word)))"
        @click="edit(edited => (edited.word = opposite(edited.word)))"
      >
        {{ say(group.word) }}
      </button>
      <CriteriaGroup v-if="isGroup(child)" :group="child" :level="level + 1" />
      <CriterionRow
        v-else
        :criterion="child"
        :can-group="group.children.length > 1 && fits(1)"
        @group="add(opposite(group.word), at)"
      />
    </div>
    <div v-if="group.children.length === 0" class="refine-actions">
      <button type="button" class="refine-button refine-add" :disabled="!first" @click="add('and')">
        <Icon name="plus" />{{ say('add') }}
      </button>
      <span class="refine-note">{{ say('empty') }}</span>
    </div>
    <div v-else class="refine-actions refine-indented">
      <button type="button" class="refine-link" :disabled="!canAdd('and')" @click="add('and')">
        <Icon name="plus" />{{ say('addAnd') }}
      </button>
      <button type="button" class="refine-link" :disabled="!canAdd('or')" @click="add('or')">
        <Icon name="plus" />{{ say('addOr') }}
      </button>
      <span v-if="isFull && level === 0" class="refine-note">{{ say('full', configuration.limits.criteria) }}</span>
    </div>
  </div>
</template>
