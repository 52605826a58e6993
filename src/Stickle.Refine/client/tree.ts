import { adopt, fillIn, toSend } from './inputs.ts';
import type { Blueprint, Condition, Configuration, Input, RefineError, Word } from './types.ts';

export interface Criterion {
  key: number;
  conditionId: string;
  input: Input;
  errors: RefineError[];
  /** The user is still filling it in, so an empty field is not yet shown as a mistake. */
  fresh: boolean;
}

export interface Group {
  key: number;
  word: Word;
  children: Node[];
}

export type Node = Criterion | Group;

let keys = 0;

export const isGroup = (node: Node): node is Group => 'children' in node;
export const opposite = (word: Word): Word => (word === 'and' ? 'or' : 'and');
export const newGroup = (word: Word = 'and', children: Node[] = []): Group => ({ key: ++keys, word, children });
export const criteriaOf = (node: Node): Criterion[] => (isGroup(node) ? node.children.flatMap(criteriaOf) : [node]);
export const heightOf = (node: Node): number => (isGroup(node) ? 1 + Math.max(0, ...node.children.map(heightOf)) : 0);

export const conditionOf = (configuration: Configuration, id: string | null) =>
  configuration.conditions.find(condition => condition.id === id);

export const newCriterion = (condition: Condition): Criterion =>
  ({ key: ++keys, conditionId: condition.id, input: fillIn(condition), errors: [], fresh: true });

export const amend = (criterion: Criterion, change: Partial<Criterion>) => Object.assign(criterion, change);

/** Joins a criterion to everything in the group. Under the other word, what was there becomes a group of its own. */
export function append(group: Group, word: Word, criterion: Criterion) {
  const before = group.word === word || group.children.length < 2 ? group.children : [newGroup(group.word, group.children)];
  Object.assign(group, { word, children: [...before, criterion] });
}

/** Takes a criterion out, along with any group that is left with one member. */
export function remove(group: Group, criterion: Criterion) {
  group.children = group.children.filter(child => child.key !== criterion.key).flatMap((child) => {
    if (!isGroup(child)) return [child];
    remove(child, criterion);
    return child.children.length < 2 ? child.children : [child];
  });
  const [only, second] = group.children;
  if (only && !second && isGroup(only)) Object.assign(group, { word: only.word, children: only.children });
}

export function toTree(blueprint: Blueprint, configuration: Configuration): Group {
  const fold = (items: Blueprint): Node => {
    const ranks = items.map(item => (item.type === 'conjunction' ? 2 * item.depth + Number(item.word === 'and') : Infinity));
    const loosest = Math.min(...ranks);
    const item = items[ranks.indexOf(loosest)]!;
    if (item.type === 'criterion') {
      const condition = conditionOf(configuration, item.condition_id);
      const input: Input = JSON.parse(JSON.stringify(item.input ?? {}));
      const shown = condition ? adopt(condition, input) : input;
      return { key: ++keys, conditionId: item.condition_id, input: shown, errors: [], fresh: false };
    }

    const ends = [-1, ...ranks.flatMap((rank, at) => (rank === loosest ? [at] : [])), items.length];
    return newGroup(item.word, ends.slice(1).map((end, at) => fold(items.slice(ends[at]! + 1, end))));
  };
  const top = blueprint.length > 0 ? fold(blueprint) : newGroup();
  return isGroup(top) ? top : newGroup('and', [top]);
}

export function toBlueprint(root: Group, configuration: Configuration): Blueprint {
  const write = (group: Group, depth: number): Blueprint => group.children.flatMap((child, at): Blueprint => {
    const before: Blueprint = at > 0 ? [{ type: 'conjunction', word: group.word, depth }] : [];
    if (isGroup(child)) {
      const bindsTighter = depth > 0 && group.word === 'or' && child.word === 'and';
      return [...before, ...write(child, bindsTighter ? depth : depth + 1)];
    }

    const condition = conditionOf(configuration, child.conditionId);
    const input = condition ? toSend(condition, child.input) : child.input;
    return [...before, { type: 'criterion', depth: Math.max(depth, 1), condition_id: child.conditionId, input }];
  });

  // A copy, so that a host can keep or change it.
  return JSON.parse(JSON.stringify(write(root, root.word === 'and' && heightOf(root) === 1 ? 1 : 0)));
}
