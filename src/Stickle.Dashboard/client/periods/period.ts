export interface Period {
  first: string
  last: string
  /** A number of days, "all", or null for days that were picked. */
  preset: string | null
  /** The last day with data, where that is long ago. The presets then end on it. */
  dataEnd: string | null
  today: string
}
