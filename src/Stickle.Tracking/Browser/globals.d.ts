// What stickle.js adds to a page, and what it reads that the DOM's types lack.
interface Window {
  stickle?: {
    page(path?: string): void;
    track(name: string, properties?: object): void;
    flush(): Promise<void>;
  };
}

interface Document {
  readonly prerendering?: boolean;
}
