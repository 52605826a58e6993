import type { Condition, Field, Input } from './types.ts';

export const isBlank = (value: unknown) =>
  value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0);

export const idsOf = (value: unknown) => (isBlank(value) ? [] : [value].flat().map(String));

export const refinementOf = (input: Input, refinement: Condition) => {
  const value = input[refinement.id];
  return value && typeof value === 'object' && Object.keys(value).length > 0 ? (value as Input) : undefined;
};

/** The fields that apply, given the clause and the other inputs. One that is not asked for cannot bring in another. */
export function askedFields(condition: Condition, input: Input): Field[] {
  const all = [...condition.inputs, ...condition.clauses.find(clause => clause.id === input.clause)?.inputs ?? []];
  const narrow = (fields: Field[]): Field[] => {
    const kept = fields.filter(({ only_when: when }) => !when || (when.values.includes(String(input[when.input]))
      && (when.input === 'clause' || fields.some(other => other.name === when.input))));
    return kept.length === fields.length ? kept : narrow(kept);
  };
  return narrow(all);
}

function fill(condition: Condition, input: Input, needs: (field: Field) => boolean): Input {
  const startOf = (field: Field) => field.default ?? (field.type === 'boolean' && field.required ? false : undefined);
  const next = askedFields(condition, input).find(field => input[field.name] === undefined && needs(field)
    && startOf(field) !== undefined);
  return next ? fill(condition, Object.assign(input, { [next.name]: startOf(next) }), needs) : input;
}

/** Gives the input a clause, and each field that has never had a value its default. */
export function fillIn(condition: Condition, input: Input = {}): Input {
  input.clause ??= condition.clauses[0]?.id;
  for (const { name, choices } of askedFields(condition, input)) {
    // Another clause may have had other choices under this name.
    if (choices && !isBlank(input[name]) && !choices.some(choice => choice.id === String(input[name]))) delete input[name];
  }

  return fill(condition, input, () => true);
}

/** What is sent. The input itself keeps what was typed under other clauses, for a user who changes back. */
export function toSend(condition: Condition, input: Input): Input {
  const asked = new Map(askedFields(condition, input).map(field => [field.name, field]));
  const known = [condition, ...condition.clauses].flatMap(owner => owner.inputs.map(field => field.name));
  return Object.fromEntries(Object.entries(input).flatMap(([name, value]) => {
    const refinement = condition.refinements.find(candidate => candidate.id === name);
    if (refinement) return refinementOf(input, refinement) ? [[name, toSend(refinement, value as Input)]] : [];
    if (isBlank(value) || (known.includes(name) && !asked.has(name))) return [];
    return [[name, asked.get(name)?.type === 'option' ? idsOf(value).slice(0, 1) : value]];
  }));
}

/** Spells out the short forms that the server also takes: a lone number or option as `value`, and a choice left out. */
export function adopt(condition: Condition, input: Input): Input {
  const names = askedFields(condition, fill(condition, input, field => field.type === 'choice' && field.required))
    .map(field => field.name);
  const meant = names.find(name => name === 'value1' || name === 'selected');
  if (meant && !names.includes('value') && isBlank(input[meant]) && !isBlank(input.value)) {
    input[meant] = meant === 'selected' ? idsOf(input.value) : input.value;
    delete input.value;
  }

  condition.refinements.forEach(refinement => adopt(refinement, refinementOf(input, refinement) ?? {}));
  return input;
}

/** The value that an error's field names, as in `date_refinement.days`. */
export const valueAt = (input: Input, field: string) =>
  field.split('.').reduce<unknown>((value, key) => (value as Input | undefined)?.[key], input);
