/** The JSON of docs/refine-endpoints.md, and what the builder tells its host. */
export type Word = 'and' | 'or';
export type Input = Record<string, unknown>;

export type Blueprint = (
  | { type: 'criterion'; depth: number; condition_id: string; input: Input }
  | { type: 'conjunction'; depth: number; word: Word }
)[];

export interface Option {
  id: string;
  display: string;
  group?: string;
  description?: string;
}

export interface Field {
  name: string;
  type: 'text' | 'number' | 'integer' | 'date' | 'boolean' | 'choice' | 'option' | 'options';
  label: string;
  required: boolean;
  min?: number;
  max?: number;
  default?: unknown;
  choices?: Option[];
  only_when?: { input: string; values: string[] };
}

export interface Condition {
  id: string;
  display: string;
  meta: { group?: string; description?: string };
  inputs: Field[];
  clauses: { id: string; display: string; inputs: Field[] }[];
  refinements: Condition[];
  options?: Option[];
  deferred?: boolean;
  options_url?: string | null;
}

export interface Configuration {
  filter: string;
  default_condition_id: string | null;
  limits: { criteria: number; depth: number };
  conditions: Condition[];
}

export interface RefineError {
  index: number | null;
  condition_id: string | null;
  field: string | null;
  message: string;
}

export interface StoredFilter {
  id: string;
  name: string;
  blueprint: Blueprint;
}

/** Attaches a picker to a text box, calls `change` with each day as yyyy-MM-dd, and may return what detaches it. */
export type DatePicker = (input: HTMLInputElement, change: (day: string) => void) => (() => void) | void;

export interface Stabilized {
  /** Null for the blank filter. */
  stableId: string | null;
  filterName: string;
  blueprint: Blueprint;
  text: string;
  dependsOnViewer: boolean;
  /** `open` where the host gave this state; `typing` where the user went on typing in the field of the last one. */
  cause: 'open' | 'edit' | 'typing';
}

export interface Events {
  'blueprint-updated': [detail: { blueprint: Blueprint }];
  'filter-unstable': [detail: { blueprint: Blueprint }];
  'filter-stabilized': [detail: Stabilized];
  'filter-invalid': [detail: { blueprint: Blueprint; errors: RefineError[] }];
  'filter-stored': [detail: { storedFilterId: string; name: string }];
}
