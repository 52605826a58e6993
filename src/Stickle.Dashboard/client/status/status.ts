export interface Loss {
  reason: string
  day: number
  week: number
  lastAt: string
  example: string | null
}

export interface Job {
  name: string
  /** In seconds. */
  every: number
  last: { startedAt: string, milliseconds: number, error: string | null } | null
}

export interface Parked {
  id: string
  listener: string
  model: string
  key: string
  segment: string
  entered: boolean
  at: string
  attempts: number
  error: string
}

export const reasons: Record<string, string | undefined> = {
  invalid: 'Malformed',
  too_large: 'Too large',
  too_many_names: 'Past the limit on distinct names',
  future_time: 'Dated too far in the future',
  erased: 'About someone who has been erased',
  expired: 'Older than retention keeps',
  unauthorized: 'Sent with no valid key or sign-in',
  overloaded: 'Turned away, to be sent again',
  queue_full: 'Lost, because the queue was full',
  database: 'Lost, because the database did not take it',
  shutdown: 'Lost as the app stopped',
}

export const jobTitles: Record<string, string | undefined> = {
  'export-segments': 'Export segments that are due',
  'prune': 'Apply retention',
  'record-statistics': 'Record daily statistics',
  'refresh-attributes': 'Refresh attributes',
}

/** Runs are saved twice a minute, and Hangfire starts a job at most once a minute. */
export const isLate = ({ every, last }: Job) => !!last && Date.now() - Date.parse(last.startedAt) > (2 * every + 180) * 1000
