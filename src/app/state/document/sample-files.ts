// Every sample's files. They load together, on demand, for the first view needs only one sample.
export const SAMPLE_FILES: Readonly<Record<string, string>> = import.meta.glob<string>('../../../../samples/*.*', {
  query: '?raw',
  import: 'default',
  eager: true,
});
